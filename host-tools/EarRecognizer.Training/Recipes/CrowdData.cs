using EarRecognizer.Audio;
using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Common;
using EarRecognizer.Training.Augmentation;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Recipes;

/// <summary>The voices that a crowd model learns from, labelled by the trunk.</summary>
/// <param name="Talk">Sentences.</param>
/// <param name="Recorded">Single words, commands or not.</param>
internal sealed record CrowdData(CastingSheet Sheet, Spoken[] Talk, Spoken[] Recorded, Spoken[] Synthesized)
{
    /// <summary>Speech that lasts longer, 1.2 s, and is no command is taken for several words.</summary>
    private const int LongestWordHops = 80;

    private const int MostSamplesPerWord = 60;
    private const int MostBabbledPerWord = 20;

    /// <param name="words">The commands to learn.</param>
    public static CrowdData Gather(TrainingRequest request, Vocabulary words, IWorkLog log)
    {
        const string stage = "Listening to the recordings";
        log.Progress(stage, 0, 2);
        CausalNetwork trunk = NetworkImporter.Import(Trunk.Of(request.Ground), wordCount: 0, new Random(request.Seed));
        string[] texts = [.. words.Words.Select(word => CastingSheet.TextOf(word.Text))];
        Dictionary<string, byte[]> lexicon = request.Talk.Count == 0 && request.TypedWords.Count == 0
            ? []
            : Transcript.Pronounce(request.Talk.SelectMany(sentence => sentence.Words).Concat(request.Takes.Select(take => CastingSheet.TextOf(take.Clip.Word))).Concat(texts), request.Language);
        Spoken[] talk = request.Talk.Count == 0 ? [] : new Aligner(request.Talk, lexicon).Align(trunk);
        log.Progress(stage, 1, 2);

        using var finder = new WordFinder(trunk);
        var sheet = new CastingSheet(texts, words.StopWord, lexicon);
        Spoken[] Listen(IReadOnlyList<Take> takes) => [.. InParallel.Map(takes, take => finder.Listen(take, CastingSheet.TextOf(take.Clip.Word))).Where(take => take.Words.Length > 0)];
        ILookup<bool, Spoken> isTalk = Listen(request.Takes).ToLookup(take => !texts.Contains(take.Words[0].Text) && take.Words[^1].End - take.Words[0].Start > LongestWordHops);
        Spoken[] synthesized = request.TypedWords.Count == 0 ? [] : Listen(TypedVoices.Say(sheet, request.Language, request.Seed, log));
        log.Progress(stage, 2, 2);

        var data = new CrowdData(sheet, [.. talk, .. isTalk[true].Select(sentence => sentence.InPieces())], [.. isTalk[false].SelectMany(take => take.EachWord())], [.. synthesized.SelectMany(take => take.EachWord())]);
        Trainer.RequireTakes(words.Words.Zip(texts, (word, text) => (word.Text, data.Recorded.Concat(data.Synthesized).Count(take => take.Words[0].Text == text))), least: 1);
        return data;
    }

    /// <summary>Real takes for typed words to be polished on: each time that the talk says one, and a few of every recorded word.</summary>
    public IEnumerable<Spoken> SamplesFor(string[] typed) => typed is [] ? [] :
    [
        .. typed.SelectMany(text => Runs.Thinned(
            [.. Talk.Where(sentence => sentence.Words.Any(word => word.Text == CastingSheet.TextOf(text))).SelectMany(sentence => sentence.EachWord()).Where(take => take.Words is [var word] && word.Text == CastingSheet.TextOf(text))],
            MostSamplesPerWord).Select(take => take with { Words = [take.Words[0] with { Text = text }] })),
        .. Recorded.GroupBy(take => take.Words[0].Text).SelectMany(takes => Runs.Thinned([.. takes], MostSamplesPerWord)),
    ];

    public ExampleMaker Maker(TrainingRequest request, NetworkShape shape)
    {
        Spoken[] others = [.. Recorded.Where(take => !Sheet.Words.Contains(take.Words[0].Text))];
        Cast cast = Sheet.Cast(Talk, Recorded, Synthesized, request.Noises);
        Spoken[] babbled = [.. others.GroupBy(take => take.Words[0].Text).SelectMany(takes => takes.Take(MostBabbledPerWord))];
        var surroundings = Surroundings.Of(request.Noises, request.Rooms, Talk.Length > 0 ? Talk : others, request.Seed, singleWords: babbled, babbleWeight: shape.IsLight ? 1 : 3);

        if (!shape.IsLight)
        {
            return new ExampleMaker(cast, surroundings, Sheet.Labeller(), shape);
        }

        // A small network learns its words best in a milder world. It cannot reject every near word, so it is given most of the common ones, such as "no" beside "go".
        IEnumerable<IReadOnlyList<Spoken>> commonAndNear = cast.Words.Where(takes => takes.DistinctBy(take => take.Words[0].Text).Count() == 1 && Sheet.DistanceOf(takes[0].Words[0].Text) <= 2);
        IReadOnlyList<Spoken>[] words = [.. cast.Words, .. commonAndNear.SelectMany(takes => Enumerable.Repeat(takes, 4))];
        return new ExampleMaker(cast with { Words = words, CommandWeight = 110, NearMissShare = 0.4, ChildChance = 0.06 }, surroundings with { Harshness = 0.3 }, Sheet.Labeller(), shape);
    }
}
