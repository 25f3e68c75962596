using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Training.Recipes;

internal static class Trainer
{
    /// <summary>Fewer voices than this do not teach a network what strangers sound like.</summary>
    private const int LeastCrowdSpeakers = 10;

    public static TrainingResult Train(TrainingRequest request, IWorkLog log)
    {
        bool asksForCrowd = request.TypedWords.Count > 0 || request.Light || request.Epochs is not null;
        if (asksForCrowd && request.Recipe is not (null or Recipe.Crowd))
        {
            throw new UsageException("--say, --light and --epochs belong to the crowd recipe. Leave them out, or leave out --recipe.");
        }

        return (request.Recipe ?? Choose(request, asksForCrowd, log)) switch
        {
            Recipe.Basic => new TrainingResult(BasicRecipe.Train(request, log), []),
            Recipe.Crowd => new TrainingResult(CrowdRecipe.Train(request, request.Vocabulary, log).Build(), []),
            _ => TrainPersonal(request, log),
        };
    }

    /// <summary>For each word, the takes in which the endpointer finds it.</summary>
    public static Take[][] TakesWithSpeech(TrainingRequest request, WordCutter cutter, int least)
    {
        Take[][] takes = [.. request.Words.Select(word =>
            InParallel.Map([.. request.TakesOf(word)], take => cutter.CutLoudest(take.Samples) is null ? null : take).OfType<Take>().ToArray())];
        RequireTakes(request.Words, [.. takes.Select(ofWord => ofWord.Length)], least);
        return takes;
    }

    /// <param name="usable">For each word, the takes in which the endpointer found it.</param>
    public static void RequireTakes(string[] words, int[] usable, int least)
    {
        string[] lacking = [.. words.Select((word, i) => usable[i] < least ? $"'{word}' has {usable[i]}" : null).OfType<string>()];
        if (lacking.Length > 0)
        {
            throw new UserException(
                $"Each word needs at least {least} {(least == 1 ? "take" : "takes")} with speech in it, but {string.Join(", ", lacking)}. "
                + "Check the spelling of the words and their folders, or record more with 'ear capture'.");
        }
    }

    private static Recipe Choose(TrainingRequest request, bool asksForCrowd, IWorkLog log)
    {
        Take[] takes = [.. request.Words.SelectMany(request.TakesOf)];
        int speakers = takes.DistinctBy(take => take.Clip.Speaker).Count();
        Recipe recipe = asksForCrowd || (speakers >= LeastCrowdSpeakers && takes.Length >= LeastCrowdSpeakers * request.Words.Length) ? Recipe.Crowd : Recipe.Personal;
        string reason = request.TypedWords.Count > 0 ? "typed words" : $"{takes.Length} takes by {speakers} {(speakers == 1 ? "speaker" : "speakers")}";
        log.Note($"Using the {recipe.ToString().ToLowerInvariant()} recipe for {reason}. --recipe chooses another.");
        return recipe;
    }

    private static TrainingResult TrainPersonal(TrainingRequest request, IWorkLog log)
    {
        return new TrainingResult(PersonalRecipe.Train(request, log), []);
    }
}
