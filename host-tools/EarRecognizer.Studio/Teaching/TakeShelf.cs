using System.Globalization;
using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Training.Words;

namespace EarRecognizer.Studio.Teaching;

/// <param name="Part">Which of the several takes in the file it is, from 0. Null for the whole file.</param>
internal sealed record ShelvedTake(Clip File, int? Part = null);

/// <summary>
/// The corpus as the page sees it. A file's id is only ever compared with those found here, never used as a path.
/// With "#2" after it, it names the second of the takes in that file.
/// </summary>
internal sealed class TakeShelf(string folder)
{
    public TakeStore Store { get; } = new(folder);

    public static bool HoldsWord(short[] samples) => Takes.In(new Take(new Clip("", "", ""), samples)).Length > 0;

    public static string FreePath(string place, string stem, string extension) =>
        Enumerable.InfiniteSequence(1, 1).Select(copy => Path.Combine(place, copy == 1 ? stem + extension : $"{stem}-{copy}{extension}")).First(path => !File.Exists(path));

    public IReadOnlyList<Clip> Clips() => Store.Words().Any(HasRecordings) ? Corpus.Scan(folder) : [];

    /// <summary>The recordings that are no command.</summary>
    public IReadOnlyList<Clip> Others() => Corpus.Others(folder);

    public IEnumerable<string> StrayWarnings() => Directory.Exists(folder) ? Corpus.StrayWarnings(folder) : [];

    public string IdOf(Clip clip) => Path.GetRelativePath(folder, clip.Path).Replace(Path.DirectorySeparatorChar, '/');

    public ShelvedTake Find(string id)
    {
        Clip? FileOf(string wanted) => Clips().Concat(Others()).FirstOrDefault(clip => IdOf(clip) == wanted);
        int mark = id.LastIndexOf('#');
        return FileOf(id) is { } whole ? new ShelvedTake(whole)
            : mark > 0 && FileOf(id[..mark]) is { } file && int.TryParse(id.AsSpan(mark + 1), CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= PartsOf(file).Length
            ? new ShelvedTake(file, number - 1)
            : throw new UserException($"There is no take '{id}' in {folder}. Reload the page.");
    }

    public short[] Read(string id) => Find(id) is var take && take.Part is { } part ? PartsOf(take.File)[part] : AudioFile.Read(take.File.Path);

    /// <summary>Keeps an imported recording as a take. False if the word has that very take, as when a folder is imported twice.</summary>
    public bool Import(string word, string speaker, short[] samples)
    {
        byte[] wav = WavWriter.ToBytes(samples);
        IEnumerable<string> known = word == Corpus.OtherFolder ? Others().Select(clip => clip.Path) : Store.List(word).Select(take => take.Path);
        if (known.Any(path => new FileInfo(path).Length == wav.Length && File.ReadAllBytes(path).AsSpan().SequenceEqual(wav)))
        {
            return false;
        }

        Save(word, speaker, samples);
        return true;
    }

    /// <param name="word">One of the words, or <see cref="Corpus.OtherFolder"/>.</param>
    public Clip Save(string word, string speaker, short[] samples)
    {
        if (word != Corpus.OtherFolder)
        {
            return new Clip(Store.Save(word, speaker, samples).Path, word, speaker);
        }

        string path = FreePath(Path.Combine(folder, word), FormattableString.Invariant($"{speaker}_{DateTime.Now:yyyy-MM-dd_HH-mm-ss}"), ".wav");
        AtomicFile.WriteBytes(path, WavWriter.ToBytes(samples), overwrite: false);
        return new Clip(path, word, speaker);
    }

    /// <summary>Moves its file out of the corpus, from where it can be moved back. The file's other takes stay, each as a file of its own.</summary>
    public void Discard(ShelvedTake take)
    {
        (string path, string stem) = (take.File.Path, Path.GetFileNameWithoutExtension(take.File.Path));
        string place = Directory.CreateDirectory(Path.Combine(folder, Corpus.DiscardFolder, take.File.Word)).FullName;
        foreach (var (part, samples) in (take.Part is null ? [] : PartsOf(take.File)).Index().Where(other => other.Index != take.Part))
        {
            AtomicFile.WriteBytes(FreePath(Path.GetDirectoryName(path)!, $"{stem}-take{part + 1}", ".wav"), WavWriter.ToBytes(samples), overwrite: false);
        }

        File.Move(path, FreePath(place, stem, Path.GetExtension(path)));
    }

    private static short[][] PartsOf(Clip file) => [.. Takes.In(new Take(file, AudioFile.Read(file.Path))).Select(part => part.Take.Samples)];

    // A folder whose name is decomposed is not found by its word, and the scan will tell.
    private bool HasRecordings(string word) => Path.Combine(folder, word) is var path && (!Directory.Exists(path) || AudioFile.Find(path).Count > 0);
}
