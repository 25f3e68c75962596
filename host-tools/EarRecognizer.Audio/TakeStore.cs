using System.Globalization;
using System.Text.RegularExpressions;
using EarRecognizer.Common;

namespace EarRecognizer.Audio;

internal sealed record StoredTake(string Path, string Word, string Speaker, int Number);

/// <summary>
/// Keeps takes in a corpus, as left/ann_003_2026-05-17.wav. None is ever overwritten, however many programs write.
/// Names are checked by <see cref="TakeNames"/>, and those that differ only in case are one name on every system.
/// </summary>
internal sealed partial class TakeStore(string folder)
{
    /// <summary>How many takes of a word are recorded unless the user asks for another number, and the most that can be asked for.</summary>
    public const int UsualTakes = 5;
    public const int MaxTakesAtOnce = 1000;

    private const int MaxClaimAttempts = 1000;

    public string Folder { get; } = string.IsNullOrWhiteSpace(folder) ? throw new UserException("Name a folder for the takes.") : folder;

    /// <summary>The words that have a folder, in ordinal order.</summary>
    public IReadOnlyList<string> Words() => [.. WordFolders().Select(name => Corpus.Composed(name))];

    /// <summary>The takes of a word, by speaker and number. Recordings that are named otherwise are not listed.</summary>
    public IReadOnlyList<StoredTake> List(string word, string? speaker = null)
    {
        string? wanted = speaker is null ? null : TakeNames.Speaker(speaker);
        string wordFolder = FolderOf(word);
        return !Directory.Exists(wordFolder) ? [] : [.. AudioFolder.Entries(wordFolder).OfType<FileInfo>()
            .Select(file => TakeName().Match(file.Name))
            .Where(match => match.Success)
            .Select(match => new StoredTake(
                Path.Combine(wordFolder, match.Value),
                Corpus.Composed(Path.GetFileName(wordFolder)),
                Corpus.Composed(match.Groups["speaker"].Value),
                int.Parse(match.Groups["number"].Value, CultureInfo.InvariantCulture)))
            .Where(take => wanted is null || SameName(take.Speaker, wanted))
            .OrderBy(take => take.Speaker, StringComparer.Ordinal).ThenBy(take => take.Number)];
    }

    /// <summary>Writes 8 kHz samples as the speaker's next take of the word, dated today unless told otherwise.</summary>
    public StoredTake Save(string word, string speaker, short[] samples, DateOnly? date = null)
    {
        string wordFolder = FolderOf(word);
        IReadOnlyList<StoredTake> earlier = List(word, speaker);
        string name = earlier.Count > 0 ? earlier[0].Speaker : TakeNames.Speaker(speaker);
        int first = earlier.Select(take => take.Number).DefaultIfEmpty().Max() + 1;
        DateOnly day = date ?? DateOnly.FromDateTime(DateTime.Now);
        for (int number = first; number < first + MaxClaimAttempts; number++)
        {
            using FileStream? claim = TryClaim(wordFolder, number);
            if (claim is not null && List(word, speaker).All(take => take.Number != number))
            {
                string path = Path.Combine(wordFolder, FormattableString.Invariant($"{name}_{number:000}_{day:yyyy-MM-dd}.wav"));
                AtomicFile.WriteBytes(path, WavWriter.ToBytes(samples), overwrite: false);
                return new StoredTake(path, Corpus.Composed(Path.GetFileName(wordFolder)), name, number);
            }
        }

        CheckWritable(word);
        throw new UserException($"Cannot add a take to {wordFolder}. Delete the hidden .claim files there.");
    }

    /// <summary>Makes the word's folder, and fails now if a take could not be saved there.</summary>
    public void CheckWritable(string word) => AtomicFile.CheckWritable(Path.Combine(FolderOf(word), "take.wav"));

    /// <summary>False if there was no such take.</summary>
    public bool Delete(string word, string speaker, int number)
    {
        StoredTake? take = List(word, speaker).FirstOrDefault(take => take.Number == number);
        if (take is null)
        {
            return false;
        }

        try
        {
            File.Delete(take.Path);
            return true;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new UserException($"Cannot delete {take.Path}: {error.Message.TrimEnd('.')}. Check its permissions.", error);
        }
    }

    private static bool SameName(string one, string other) => AnyCase.Comparer.Equals(one, other);

    // On Unix a move looks for its target and then renames, so two writers could both win. Creating a file is one step.
    private static FileStream? TryClaim(string wordFolder, int number)
    {
        try
        {
            Directory.CreateDirectory(wordFolder);
            string path = Path.Combine(wordFolder, FormattableString.Invariant($".take-{number}.claim"));
            return new FileStream(path, FileMode.CreateNew, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }

    [GeneratedRegex(@"^(?<speaker>[^_]+)_(?<number>[0-9]{1,9})_[0-9]{4}-[0-9]{2}-[0-9]{2}\.wav$")]
    private static partial Regex TakeName();

    private IEnumerable<string> WordFolders() => !Directory.Exists(Folder)
        ? []
        : AudioFolder.Entries(Folder).OfType<DirectoryInfo>().Select(entry => entry.Name).Where(name => !name.StartsWith('_'));

    private string FolderOf(string word)
    {
        string name = TakeNames.Word(word);
        return Path.Combine(Folder, WordFolders().FirstOrDefault(known => SameName(Corpus.Composed(known), name)) ?? name);
    }
}
