using System.Collections.Concurrent;
using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Evaluation;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;

namespace EarRecognizer.Studio.Teaching;

/// <param name="Confusion">Held-out takes by word said and word obeyed; the last column counts those that were not obeyed. Null with too few takes.</param>
internal sealed record LessonReport(string[] Words, int Takes, int Bytes, IReadOnlyList<string> Advice, int[][]? Confusion);

/// <summary>Trains a personal model, and tests the recipe on takes that it has not heard.</summary>
internal static class Lesson
{
    public const string ModelName = "my words";

    private const int LeastFolds = 3;

    /// <param name="progress">Gets the share that is done.</param>
    public static (Model Model, LessonReport Report) Train(Vocabulary vocabulary, IReadOnlyList<Clip> clips, Action<double> progress)
    {
        string[] words = [.. vocabulary.Words.Select(word => word.Text)];
        VocabularyPlan.CheckWords(words);
        var log = new Warnings();
        IReadOnlyList<Take> takes = Corpus.Read(clips.Where(clip => words.Contains(clip.Word, WordNames.Comparer)), log);
        var request = new TrainingRequest(vocabulary, takes) { Recipe = Recipe.Personal, Name = ModelName };
        TrainingResult trained = Trainer.Train(request, log);
        return (trained.Model, new LessonReport(request.Words, takes.Count, trained.Model.Bytes.Length, [.. log.Messages, .. trained.Advice], CrossValidate(request, progress)));
    }

    /// <summary>Each take is judged by a model that was trained from scratch without it.</summary>
    private static int[][]? CrossValidate(TrainingRequest request, Action<double> progress)
    {
        Take[][] takes = [.. request.Words.Select(word => request.TakesOf(word).ToArray())];
        int spare = takes.Min(ofWord => ofWord.Length) - PersonalRecipe.LeastTakes;
        int folds = spare > 1 ? LeastFolds : PersonalRecipe.LeastTakes + 1;
        int[][] counts = [.. takes.Select(_ => new int[takes.Length + 1])];
        for (int fold = 0; fold < folds; fold++)
        {
            progress((fold + 1.0) / (folds + 1));
            Take[] heldOut = [.. takes.SelectMany(ofWord => ofWord.Where((_, index) => index % folds == fold))];
            if (TryTrain(request with { Takes = [.. request.Takes.Except(heldOut)] }) is not { } model)
            {
                return null;
            }

            Scorecard card = new Evaluator(model).Evaluate(heldOut);
            foreach (ClipResult result in card.Commands)
            {
                // A wrong command is never hidden behind a right one.
                int[] obeyed = [.. card.Accepted(result).Select(utterance => utterance.BestWord)];
                counts[result.Word][obeyed.OrderBy(word => word == result.Word).FirstOrDefault(takes.Length)]++;
            }
        }

        return counts;
    }

    private static Model? TryTrain(TrainingRequest request)
    {
        try
        {
            return Trainer.Train(request, IWorkLog.None).Model;
        }
        catch (UserException)
        {
            // Too few takes with speech are left.
            return null;
        }
    }

    private sealed class Warnings : IWorkLog
    {
        public ConcurrentQueue<string> Messages { get; } = new();

        public void Warn(string message) => Messages.Enqueue(message);

        public void Note(string message)
        {
        }

        public void Progress(string stage, int done, int total)
        {
        }
    }
}
