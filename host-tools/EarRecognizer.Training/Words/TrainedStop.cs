using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Steering;
using MathNet.Numerics.Statistics;

namespace EarRecognizer.Training.Words;

/// <summary>
/// The "stop" that a trunk learnt from many voices, in a model of one's own words, so that a bystander can stop the robot.
/// The network stays as it is, for the taught words' sake: one's own takes only lower the threshold.
/// </summary>
internal static class TrainedStop
{
    /// <summary>Each bit of head start brings more false stops. Takes that need more than this are another word to the trunk.</summary>
    private const double MostHeadStartBits = 2.5;

    // Of the takes' rehearsals, some in much noise, it should miss no more than the first share, and must miss no more than the second.
    private const double WishedMisses = 0.05;
    private const double MostMisses = 0.2;

    /// <summary>The share of another word's rehearsals that it may take for itself.</summary>
    private const double TakenShare = 0.25;

    /// <summary>The ground with the trunk's stop word, if the vocabulary's is spelt like it, and is typed in English or has takes to try it on.</summary>
    public static Ground Offer(Ground ground, TrainingRequest request, Func<string, bool> isTaught)
    {
        if (request.Ground.Recipe != Trunk.RecipeName || Vocabulary.Of(request.Ground) is not { StopWord: >= 0 } own)
        {
            return ground;
        }

        WordHmm hmm = ((RowHmms)ModelReader.Read(request.Ground).Hmms).Words[own.StopWord];
        bool isEnglish = request.Language.Split('-', '_')[0].Equals("en", StringComparison.OrdinalIgnoreCase);
        CommandWord? stop = request.Vocabulary.Words.FirstOrDefault(word => request.Vocabulary.RoleOf(word) == Role.Stop
            && WordNames.Comparer.Equals(ExampleRobot.Unpunctuated(word.Text), own.Words[own.StopWord].Text) && (isTaught(word.Text) || (isEnglish && request.IsTyped(word.Text))));
        return hmm.Background != 0 || stop is null ? ground : ground with { Words = new Dictionary<string, WordHmm>(WordNames.Comparer) { [stop.Text] = hmm } };
    }

    /// <summary>The word with the head start that its takes need, as far as it may have one, and whether it then serves their speaker.</summary>
    /// <param name="otherWords">The hearings of each of the speaker's other words.</param>
    public static (WordHmm Hmm, bool Serves) Fit(Trunk trunk, WordHmm hmm, Role role, Hearing[] own, IEnumerable<Hearing[]> otherWords)
    {
        var audition = new Audition(trunk, hmm, role);
        double[] leads = audition.Leads(own);
        double given = Math.Clamp(-leads.Quantile(WishedMisses), 0, MostHeadStartBits);
        WordHmm favoured = hmm.Favoured(given * Audition.NatsPerBit(trunk));
        return (favoured, leads.Quantile(MostMisses) + given >= 0 && !TakesOthers(trunk, favoured, role, otherWords));
    }

    public static bool TakesOthers(Trunk trunk, WordHmm hmm, Role role, IEnumerable<Hearing[]> otherWords)
    {
        var audition = new Audition(trunk, hmm, role);
        return otherWords.Any(word => audition.Leads(word).Count(lead => lead >= 0) > TakenShare * word.Length);
    }
}
