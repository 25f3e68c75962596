using EarRecognizer.Audio;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Steering;

namespace EarRecognizer.Cli;

/// <summary>The terminal's side of the record of words and codes that it shares with the studio.</summary>
internal static class CorpusWords
{
    /// <summary>Completes what the command line asks for with the corpora's words and their records.</summary>
    /// <param name="asked">Its words are those of --words, or none.</param>
    public static VocabularyPlan Plan(VocabularyPlan asked, IReadOnlyList<string> typed, IReadOnlyList<string> corpora, IReadOnlyList<Clip> clips, IWorkLog log)
    {
        foreach (string warning in corpora.SelectMany(Corpus.StrayWarnings))
        {
            log.Warn(warning);
        }

        CorpusRecord record = Merged(corpora, log);
        IReadOnlyList<string> words = asked.Words.Count > 0 ? asked.Words : WordsWithTakes(record, [.. clips.Select(clip => clip.Word).Distinct(WordNames.Comparer)], typed, log);
        return asked with { Words = [.. words, .. typed.Except(words, WordNames.Comparer)], IsOrdered = asked.Words.Count > 0, Record = record };
    }

    /// <summary>Keeps a training's codes for the studio and the next training. Only a user's own corpus gets a new record: a data set of many speakers is left as it is.</summary>
    public static void Remember(VocabularyPlan plan, IReadOnlyList<string> corpora, Model trained)
    {
        bool hasWishes = plan.IsOrdered || plan.Codes.Count > 0 || plan.StopWord is not null || plan.StillWords is not null;
        bool isOwn = trained.Recipe.Equals(nameof(Recipe.Personal), StringComparison.OrdinalIgnoreCase);
        if (corpora is not [var folder] || !((hasWishes && isOwn) || File.Exists(CorpusRecord.PathIn(folder))))
        {
            return;
        }

        // A typed word has no takes, and so is no word of the corpus.
        IReadOnlyList<string> folders = new TakeStore(folder).Words();
        CorpusRecord settled = plan.Settle();
        settled = settled with { Words = [.. settled.Words.Where(word => plan.Record.Find(word.Word) is not null || folders.Contains(word.Word, WordNames.Comparer))] };
        if (settled.Words.SequenceEqual(plan.Record.Words) && settled.StopCode == plan.Record.StopCode)
        {
            return;
        }

        try
        {
            settled.Write(folder);
            Terminal.Note($"Kept the words' codes in {CorpusRecord.PathIn(folder)}, for the studio and the next training.");
        }
        catch (UserException error)
        {
            Terminal.Warn($"The model is written, but its codes are not kept for the next training. {error.Message}");
        }
    }

    /// <summary>A model that lies in its corpus, as the studio's does, may be older than the tasks that were chosen there.</summary>
    public static void WarnIfOutdated(string modelPath, Model model)
    {
        string? folder = File.Exists(modelPath) ? Path.GetDirectoryName(Path.GetFullPath(modelPath)) : null;
        try
        {
            if (folder is null || CorpusRecord.Read(folder) is not { } record)
            {
                return;
            }

            string[] changed = [.. model.Words.Where((word, i) => record.Find(word) is { } known ? known.Code != model.Codes[i] : record.Removed.Contains(word, WordNames.Comparer))];
            if (changed.Length > 0)
            {
                Terminal.Warn($"This model does not have what {CorpusRecord.PathIn(folder)} now says for {string.Join(", ", changed)}. Train again for those changes to reach the robot.");
            }
        }
        catch (UserException error)
        {
            Terminal.Warn(error.Message);
        }
    }

    private static string[] WordsWithTakes(CorpusRecord record, string[] folders, IReadOnlyList<string> typed, IWorkLog log)
    {
        string[] words = record.WordsWith(folders);
        foreach (string word in folders.Except(words.Concat(typed), WordNames.Comparer))
        {
            log.Note($"Leaving out '{word}', which was removed in the studio. --words brings it back.");
        }

        string[] lacking = [.. words.Except(folders.Concat(typed), WordNames.Comparer)];
        foreach (string word in lacking)
        {
            log.Warn($"Leaving out '{word}', which has no takes. Record some with 'ear capture'.");
        }

        return [.. words.Except(lacking)];
    }

    private static CorpusRecord Merged(IReadOnlyList<string> corpora, IWorkLog log)
    {
        CorpusRecord? merged = null;
        foreach (string folder in corpora)
        {
            if (CorpusRecord.Read(folder) is not { } record)
            {
                continue;
            }

            log.Note($"Using the words and codes in {CorpusRecord.PathIn(folder)}. --codes chooses others.");
            CorpusRecord earlier = merged ?? record;
            RecordedWord[] words = [.. record.Words.Select(word => word.Code == record.StopCode ? word with { Code = earlier.StopCode } : word)];
            foreach (RecordedWord word in words.Where(word => earlier.Find(word.Word) is { } first && first.Code != word.Code))
            {
                log.Warn($"{folder} gives '{word.Word}' the code {word.Code}, and an earlier corpus gives it {earlier.Find(word.Word)!.Code}. The earlier one counts.");
            }

            merged = earlier with { Words = [.. earlier.Words.UnionBy(words, word => word.Word, WordNames.Comparer)], Removed = [.. earlier.Removed.Union(record.Removed)] };
        }

        return merged ?? CorpusRecord.Empty;
    }
}
