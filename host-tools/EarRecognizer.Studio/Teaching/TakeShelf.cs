using EarRecognizer.Audio;
using EarRecognizer.Common;

namespace EarRecognizer.Studio.Teaching;

/// <summary>The corpus as the page sees it. A take's id is only ever compared with those found here, never used as a path.</summary>
internal sealed class TakeShelf(string folder)
{
    public TakeStore Store { get; } = new(folder);

    public IReadOnlyList<Clip> Clips() => Store.Words().Any(HasRecordings) ? Corpus.Scan(folder) : [];

    public IEnumerable<string> StrayWarnings() => Directory.Exists(folder) ? Corpus.StrayWarnings(folder) : [];

    public string IdOf(Clip clip) => Path.GetRelativePath(folder, clip.Path).Replace(Path.DirectorySeparatorChar, '/');

    public Clip Find(string id) => Clips().FirstOrDefault(clip => IdOf(clip) == id) ?? throw new UserException($"There is no take '{id}' in {folder}. Reload the page.");

    public short[] Read(string id) => AudioFile.Read(Find(id).Path);

    /// <summary>Keeps an imported recording as a take. False if the word has that very take, as when a folder is imported twice.</summary>
    public bool Import(string word, string speaker, short[] samples)
    {
        byte[] wav = WavWriter.ToBytes(samples);
        if (Store.List(word).Any(take => new FileInfo(take.Path).Length == wav.Length && File.ReadAllBytes(take.Path).AsSpan().SequenceEqual(wav)))
        {
            return false;
        }

        Store.Save(word, speaker, samples);
        return true;
    }

    /// <summary>Moves the take out of the corpus, from where it can be moved back.</summary>
    public void Discard(Clip clip)
    {
        string place = Directory.CreateDirectory(Path.Combine(folder, Corpus.DiscardFolder, clip.Word)).FullName;
        string target = Path.Combine(place, Path.GetFileName(clip.Path));
        for (int copy = 2; File.Exists(target); copy++)
        {
            target = Path.Combine(place, $"{Path.GetFileNameWithoutExtension(clip.Path)}-{copy}{Path.GetExtension(clip.Path)}");
        }

        File.Move(clip.Path, target);
    }

    // A folder whose name is decomposed is not found by its word, and the scan will tell.
    private bool HasRecordings(string word) => Path.Combine(folder, word) is var path && (!Directory.Exists(path) || AudioFile.Find(path).Count > 0);
}
