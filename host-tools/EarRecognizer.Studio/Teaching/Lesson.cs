using System.Collections.Concurrent;
using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Words;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Studio.Teaching;

/// <param name="Takes">As training found them: one file may hold several.</param>
/// <param name="Confusion">Held-out takes by word said and word obeyed; the last column counts those that were not obeyed. Null with too few takes.</param>
/// <param name="Untested">The typed words, which have no part in the confusions.</param>
internal sealed record LessonReport(string[] Words, int Takes, int Bytes, IReadOnlyList<string> Advice, int[][]? Confusion, string[] Untested, bool RunsOnStock)
{
    /// <summary>False where the model went straight to a board or a file.</summary>
    public bool IsExamined { get; init; }

    /// <summary>Such a model is never examined, since takes hold single words and it hears phrases.</summary>
    public bool HasGrammar { get; init; }
}

/// <summary>Trains a model as `ear train` does, and has one of single words examined.</summary>
internal static class Lesson
{
    public const string ModelName = "my words";

    /// <param name="progress">Gets the share that is done.</param>
    /// <param name="examines">The examination takes three times as long as the training.</param>
    public static (Model Model, LessonReport Report) Train(Syllabus syllabus, bool examines, Action<double> progress)
    {
        if (syllabus.Grammar is { } draft)
        {
            return Train(draft.Sound, syllabus);
        }

        VocabularyPlan.CheckWords(syllabus.Record.WordsWith([]));
        var log = new Remarks();
        var request = new TrainingRequest(syllabus.Vocabulary, Corpus.Read(syllabus.Clips, log))
        {
            Recipe = Recipe.Personal,
            Name = ModelName,
            Basis = syllabus.Basis?.Model,
            TypedWords = syllabus.Record.TypedWords,
            Language = syllabus.Language,
        };
        var (model, advice) = Trainer.Train(request, log);

        // The basic recipe, which learns sounds that are no speech, takes each file for one take.
        Take[] takes = [.. request.Words.Select(request.TakesOf)
            .SelectMany(files => model.Version == 1 ? files : Takes.Of(files, PersonalRecipe.LeastTakes, IWorkLog.None).Select(found => found.Take))];
        var exam = new CrossValidation(request with { Takes = [.. takes, .. request.TakesOf(Corpus.OtherFolder)] }, syllabus.Basis);
        int[][]? confusion = examines ? exam.Confusion(progress) : null;
        return (model, new LessonReport(request.Words, takes.Length, model.Bytes.Length, [.. log.Messages, .. advice], confusion, exam.Untested, StockImage.Runs(model)) { IsExamined = examines });
    }

    private static (Model Model, LessonReport Report) Train(Grammar grammar, Syllabus syllabus)
    {
        var log = new Remarks();
        var request = new TrainingRequest(syllabus.Vocabulary, Corpus.Read(syllabus.Clips, log)) { Name = ModelName, Basis = syllabus.Basis?.Model, Language = syllabus.Language };
        Dictionary<string, int> counts = request.Words.Where(word => request.TakesOf(word).Any())
            .ToDictionary(word => word, word => Takes.Of(request.TakesOf(word), PersonalRecipe.LeastTakes, IWorkLog.None).Length);

        // As with any typed word, its spelling serves until it has enough takes.
        string[] tooFew = [.. counts.Where(word => word.Value < PersonalRecipe.LeastTakes && syllabus.Basis?.HasTrained(word.Key) != true).Select(word => word.Key)];
        Array.ForEach(tooFew, word => log.Warn($"The takes of '{word}' were not used, as it has fewer than {PersonalRecipe.LeastTakes}. Record more."));
        var (model, advice) = new GrammarRecipe(grammar, request with { Takes = [.. request.Takes.Except(tooFew.SelectMany(request.TakesOf))] }).Train(log);
        int takes = counts.ExceptBy(tooFew, word => word.Key).Sum(word => word.Value);
        return (model, new LessonReport(model.Words, takes, model.Bytes.Length, [.. grammar.Notes, .. log.Messages, .. advice], null, [], StockImage.Runs(model)) { HasGrammar = true });
    }

    private sealed class Remarks : IWorkLog
    {
        public ConcurrentQueue<string> Messages { get; } = new();

        public void Warn(string message) => Messages.Enqueue(message);

        public void Note(string message) => Messages.Enqueue(message);

        public void Progress(string stage, int done, int total)
        {
        }
    }
}
