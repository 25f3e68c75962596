using System.Text;
using EarRecognizer.Common;

namespace EarRecognizer.Audio.Tests;

public sealed class CorpusTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void WordsAndSpeakersComeFromNamesAndStraysAreLeftOut()
    {
        Add("sag\u0306/Ayşe_1.WAV", "go/b_nohash_0.Mp3", "go/more/take 1.ogg", "go/._b_1.wav", "go/.DS_Store", "go/notes.txt", "go/.cache/c_1.wav");
        Add("_background_noise_/hum.wav", ".git/a_1.wav", "loose.wav");
        Assert.Equal(
            [("go", "b"), ("go", Corpus.DefaultSpeaker), ("sağ", "Ayşe")],
            Corpus.Scan(_folder.Root).Select(clip => (clip.Word, clip.Speaker)));
    }

    [Fact]
    public void NoRecordingIsPassedOverInSilence()
    {
        Add("go/a.3gp", "go/memo", "go/b.wav.bak", "loose.m4a", "_old/go/a_1.wav", "_discarded/go/a_1.wav");
        File.WriteAllBytes(_folder.PathOf("go", "photo.heic"), [0, 0, 0, 24, .. "ftypheic"u8]);
        File.WriteAllText(_folder.PathOf("go", "notes.txt"), "go go", Encoding.Unicode);
        var log = new RecordingLog();

        Assert.Equal(["a.3gp", "b.wav.bak", "memo"], Corpus.Scan(_folder.Root, log).Select(clip => Path.GetFileName(clip.Path)));
        Assert.Collection(log.Warnings, warning => Assert.Contains("loose.m4a", warning), warning => Assert.Contains("_old", warning));
    }

    [SkippableFact]
    public void LinksAreFollowedButNotInLoops()
    {
        Skip.If(OperatingSystem.IsWindows(), "Making links needs a privilege on Windows.");
        Add("corpus/go/a_1.wav", "corpus/up/a_2.wav", "elsewhere/b_1.wav");
        Directory.CreateSymbolicLink(_folder.PathOf("corpus", "go", "parent"), "..");
        Directory.CreateSymbolicLink(_folder.PathOf("corpus", "go", "more"), _folder.PathOf("elsewhere"));
        Directory.CreateSymbolicLink(_folder.PathOf("elsewhere", "back"), _folder.PathOf("corpus", "go"));
        Directory.CreateSymbolicLink(_folder.PathOf("elsewhere", "self"), "self");
        Assert.Equal(["go a_1.wav", "go b_1.wav", "up a_2.wav"], Corpus.Scan(_folder.PathOf("corpus")).Select(clip => $"{clip.Word} {Path.GetFileName(clip.Path)}"));
    }

    [Theory]
    [InlineData("missing", "There is no folder")]
    [InlineData("flat/a_1.wav", "is a file")]
    [InlineData("flat", "no word folders")]
    [InlineData("bare", "has no recordings")]
    public void AFolderThatIsNoCorpusIsExplained(string name, string cause)
    {
        Add("flat/a_1.wav", "bare/go/notes.txt");
        Assert.Contains(cause, Assert.Throws<UserException>(() => Corpus.Scan(_folder.PathOf(name))).Message);
    }

    [Fact]
    public void ABadFileIsAWarningAndTheOthersKeepTheirOrder()
    {
        Add([.. Enumerable.Range(10, 40).Select(take => $"go/a_{take}.wav")]);
        File.WriteAllBytes(_folder.PathOf("go", "a_12.wav"), []);
        var log = new RecordingLog();
        IReadOnlyList<Take> takes = Corpus.Read(Corpus.Scan(_folder.Root), log);
        Assert.Equal(Enumerable.Range(0, 40).Where(index => index != 2), takes.Select(take => (int)take.Samples[0]));
        Assert.Contains("a_12.wav", Assert.Single(log.Warnings));
    }

    [Theory]
    [InlineData("utf-8", false, "\n")]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\r\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-16BE", false, "\n")]
    [InlineData("utf-32", true, "\n")]
    public void HeldOutListsReadInAnyEncoding(string encodingName, bool mark, string lineEnd)
    {
        Add("go/a_1.wav", "go/b_1.wav", "sağ/c_1.wav");
        var encoding = Encoding.GetEncoding(encodingName);
        File.WriteAllBytes(_folder.PathOf("testing_list.txt"), [.. mark ? encoding.Preamble : [], .. encoding.GetBytes(string.Join(lineEnd, "go/b_1.wav", "", " sag\u0306\\c_1.wav", "go/gone.wav"))]);
        HeldOutClips lists = Corpus.HeldOutLists(_folder.Root);
        Assert.Empty(lists.Validation);
        Assert.Equal(Corpus.Scan(_folder.Root).Skip(1), lists.Testing);
    }

    [Fact]
    public void TooMuchSoundIsRefused()
    {
        Add("go/a_1.wav", "go/a_2.wav", "go/a_3.wav");
        const double SampleHours = 1.0 / 3600 / AudioFile.SampleRate;
        Assert.Equal(3, Corpus.Read(Corpus.Scan(_folder.Root), IWorkLog.None, 3.5 * SampleHours).Count);
        Assert.Contains("hours in all", Assert.Throws<UserException>(() => Corpus.Read(Corpus.Scan(_folder.Root), IWorkLog.None, 2.5 * SampleHours)).Message);
    }

    [Fact]
    public void TextInALegacyCodePageIsNotGuessedAt()
    {
        File.WriteAllBytes(_folder.PathOf("words.txt"), Encoding.Latin1.GetBytes("zurück"));
        Assert.Contains("Save it as UTF-8", Assert.Throws<UserException>(() => TextFile.Read(_folder.PathOf("words.txt"))).Message);
    }

    private void Add(params string[] paths)
    {
        foreach (var (index, path) in paths.Index())
        {
            AtomicFile.WriteBytes(_folder.PathOf(path.Split('/')), path.EndsWith(".txt", StringComparison.Ordinal) ? "notes"u8.ToArray() : WavWriter.ToBytes([(short)index]));
        }
    }
}
