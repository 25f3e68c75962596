using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Advice;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Speech;
using EarRecognizer.Training.Words;

namespace EarRecognizer.Training.Recipes;

/// <summary>Picks the recipe for a request, and runs it.</summary>
internal static class Trainer
{
    /// <summary>Fewer voices than this do not teach a network what strangers sound like.</summary>
    public const int LeastCrowdSpeakers = 10;

    /// <param name="advises">False spares the seconds that it takes to try new words against the kept ones.</param>
    public static TrainingResult Train(TrainingRequest request, IWorkLog log, bool advises = true)
    {
        Check(request);
        request = request with { Vocabulary = RobotTexts.Given(request.Vocabulary, request.Sends, request.Basis) };
        TrainingResult result = Run(request, log, advises);
        return result with { Advice = [.. result.Advice, .. RobotTexts.Advice(request.Vocabulary)] };
    }

    /// <param name="words">Each with the number of takes in which it was found.</param>
    public static void RequireTakes(IEnumerable<(string Word, int Takes)> words, int least)
    {
        string[] lacking = [.. words.Where(word => word.Takes < least).Select(word => $"'{word.Word}' has {word.Takes}")];
        if (lacking.Length > 0)
        {
            throw new UserException(
                $"Each word needs at least {least} {(least == 1 ? "take" : "takes")} with speech in it, but {string.Join(", ", lacking)}. "
                + "Check the spelling of the words and their folders, or record more with 'ear capture'.");
        }
    }

    private static TrainingResult Run(TrainingRequest request, IWorkLog log, bool advises)
    {
        switch (request.Recipe ?? Choose(request, log))
        {
            case Recipe.Basic:
                return new TrainingResult(BasicRecipe.Train(request, log), []);
            case Recipe.Crowd when CrowdWords(request).Words.Count > 0:
                return TrainCrowd(request, log);
            case Recipe.Personal when request.FitsBasic && PersonalRecipe.IsNoSpeech(request):
                return new TrainingResult(
                    BasicRecipe.Train(request, log),
                    ["The takes do not sound like speech, so the basic recipe learnt them. It takes any sound for one of its words, and is slow on a stock board."]);
            case Recipe.Crowd when request.Epochs is not null:
                log.Note("--epochs has no effect here: words that are only typed go on the trunk as it is.");
                return PersonalRecipe.Train(request, log, advises).Result;
            default:
                return PersonalRecipe.Train(request, log, advises).Result;
        }
    }

    private static void Check(TrainingRequest request)
    {
        if ((request.Light || request.Epochs is not null) && request.Recipe is not (null or Recipe.Crowd))
        {
            throw new UsageException("--light and --epochs belong to the crowd recipe. Leave them out, or leave out --recipe.");
        }

        if (request.Recipe is Recipe.Basic && !request.FitsBasic)
        {
            throw new UsageException("The basic recipe has no --say, --from, --wake or --send. Leave them out, or leave out --recipe.");
        }

        if (request.KeepsWords && (request.Recipe is Recipe.Crowd || request.Light || request.Epochs is not null))
        {
            throw new UsageException("The crowd recipe, --light and --epochs train a network anew, and so cannot keep the words of --from. Leave them out, or leave out --from.");
        }

        if (request.Basis is { IsLight: true, Version: > 1 } && request.TypedWords.Except(request.Ground.Words, WordNames.Comparer).Any())
        {
            throw new UsageException($"'{request.Ground.Name}' is a light model, which is too small to learn a word from its spelling. Record the word, or train all the words with --light instead of --from.");
        }

        if (request.Vocabulary.Words.FirstOrDefault(word => word.IsWake) is { } wake && request.KeepsWords && Ground.Of(request.Ground).HasTrained(wake.Text))
        {
            throw new UsageException($"'{wake.Text}' was trained as a command, and cannot become the wake word. Add another word for that, as with --say computer --wake computer.");
        }
    }

    private static Recipe Choose(TrainingRequest request, IWorkLog log)
    {
        Take[] takes = [.. request.Words.SelectMany(request.TakesOf)];
        int speakers = takes.DistinctBy(take => take.Clip.Speaker).Count(), recordedWords = request.Words.Count(word => request.TakesOf(word).Any());
        bool isCrowd = request.Light || request.Epochs is not null || (speakers >= LeastCrowdSpeakers && takes.Length >= LeastCrowdSpeakers * recordedWords);
        Recipe recipe = isCrowd && !request.KeepsWords ? Recipe.Crowd : Recipe.Personal;
        if (takes.Length > 0)
        {
            log.Note($"Using the {recipe.ToString().ToLowerInvariant()} recipe for {takes.Length} takes by {speakers} {(speakers == 1 ? "speaker" : "speakers")}. --recipe chooses another.");
        }

        return recipe;
    }

    /// <summary>The words that the network learns. A word with no takes is typed on it afterwards, except on a light one, which is too small for that.</summary>
    private static Vocabulary CrowdWords(TrainingRequest request) =>
        request.Vocabulary with { Words = [.. request.Vocabulary.Words.Where(word => request.Light || !request.IsTyped(word.Text) || request.TakesOf(word.Text).Any())] };

    private static TrainingResult TrainCrowd(TrainingRequest request, IWorkLog log)
    {
        Vocabulary learnt = CrowdWords(request);
        var data = CrowdData.Gather(request, learnt, log);
        Ground ground = CrowdRecipe.Train(request, learnt, data, log);
        string[] typed = [.. request.Words.Where(word => !ground.Words.ContainsKey(word))];
        var spelling = Spelling.Of(typed, request.Words, data.SamplesFor(typed), request.Language, request.Seed, log);
        Composition composed = new Composer(new Voices(request, new Dictionary<string, Spoken[]>(), spelling)).Compose(ground, Recipe.Crowd, Model.MaxBytes);
        return new TrainingResult(composed.Model.Build(), [.. composed.Advice, .. LikenessAdvice.OnTyped(spelling.Pronunciations)]);
    }
}
