using System.Globalization;
using EarRecognizer.Audio;
using EarRecognizer.Training;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Steering;

namespace EarRecognizer.Studio.Teaching;

/// <summary>All that the page shows of what is to be trained.</summary>
/// <param name="Others">Recordings that are no command.</param>
/// <param name="Grammar">If there is one, it names the words in the record's place, and says what they do.</param>
internal sealed record Syllabus(CorpusRecord Record, Basis? Basis, IReadOnlyList<Clip> AllClips, IReadOnlyList<Clip> Others, GrammarDraft? Grammar)
{
    public Vocabulary Vocabulary { get; } = Grammar?.SpokenWords ?? Record.VocabularyOf(Record.WordsWith([]));

    public string Language => Record.Language ?? CorpusRecord.DefaultLanguage;

    /// <summary>What training hears: the recordings of its words, and those that are no command.</summary>
    public IEnumerable<Clip> Clips
    {
        get
        {
            HashSet<string> words = new(Vocabulary.Words.Select(word => word.Text), WordNames.Comparer);
            return AllClips.Where(clip => words.Contains(clip.Word)).Concat(Others);
        }
    }

    /// <summary>Changes with the basis, the grammar, the typed words and their language.</summary>
    public string Method => Grammar is not null
        ? Hash([Basis?.Model.Crc, Language, Grammar.Text, Record.WakeWord, Vocabulary.Words.ElementAtOrDefault(Vocabulary.StopWord)?.Text])
        : Hash([Basis?.Model.Crc, Record.TypedWords is [] ? null : Language, .. Record.TypedWords]);

    /// <summary>Changes with the <see cref="Method"/> and with any take.</summary>
    public string Sources => Hash([Method, .. Clips.Select(clip => $"{clip.Word}/{Path.GetFileName(clip.Path)} {File.GetLastWriteTimeUtc(clip.Path).Ticks}")]);

    private static string Hash(object?[] parts) => StableHash.Of(string.Join('\n', parts)).ToString("x8", CultureInfo.InvariantCulture);
}
