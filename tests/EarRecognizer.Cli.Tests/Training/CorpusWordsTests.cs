using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Steering;

namespace EarRecognizer.Cli.Tests.Training;

/// <summary>What one training's choices mean for the next, without the trainings.</summary>
public sealed class CorpusWordsTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly List<string> _recorded = [];

    private string Corpus => _folder.PathOf("corpus");

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TheSecondVersionOpensWholeAndIsWrittenAsItWas()
    {
        string fixture = Repository.PathOf("tests/fixtures/v2/studio");

        CorpusRecord record = CorpusRecord.Read(fixture)!;

        Assert.Equal(("drive", "tr", "bilgisayar", "bilgisayar"), (record.From, record.Language, record.WakeWord, record.TypedWords.Single()));
        Assert.Equal(File.ReadAllText(CorpusRecord.PathIn(fixture)), record.ToJson().ReplaceLineEndings("\n"));
    }

    [Fact]
    public void OnlyARecordThatTheFirstReleaseWouldMisreadIsOfTheSecondVersion()
    {
        _recorded.AddRange(["left", "stop", "robot"]);

        Assert.Equal(("left=3 stop=5 robot=0", 2), (Train(wake: "robot"), CorpusRecord.Read(Corpus)!.Version));
        Assert.Equal("left=3 stop=5 robot=0", Train());
        Assert.Equal(("left=3 stop=5 robot=7", 1), (Train(wake: "none"), CorpusRecord.Read(Corpus)!.Version));
    }

    [Fact]
    public void AFormerWakeWordDrivesOnlyWhenItIsToldTo()
    {
        _recorded.AddRange(["ida", "alto", "robot"]);
        Train(wake: "robot");

        Assert.Equal("ida=0 alto=2 robot=7", Train(wake: "ida"));
        Assert.Equal("ida=4 alto=2 robot=7", Train(codes: new() { ["ida"] = 4 }));
    }

    [Fact]
    public void TypedWordsAndTheirLanguageLastUntilOthersAreTyped()
    {
        _recorded.AddRange(["sol", "dur"]);
        Train(typed: ["geri", "ışık"], language: "tr");

        TrainingRequest again = Request(Plan());
        Assert.Equal(["geri", "ışık"], again.TypedWords);
        Assert.Equal("tr", again.Language);

        var log = new RecordingLog();
        Assert.Equal(["sol", "dur", "geri"], Request(Plan(typed: ["geri"], log: log)).Words);
        Assert.Contains(log.Warnings, warning => warning.StartsWith("Leaving out 'ışık', which was typed before", StringComparison.Ordinal));
    }

    [Fact]
    public void ABasisOutlastsItsFileKeepsLaterCodesAndTakesItsWordsWhenItGoes()
    {
        _recorded.AddRange(["i", "horn"]);
        string file = _folder.PathOf("tones.earmodel");
        File.WriteAllBytes(file, ToneModels.Full.Bytes);

        Assert.Equal("a=1 i=2 e=20 u=5 horn=3", Train(from: file));
        File.Delete(file);
        Train(codes: new() { ["a"] = 30 });
        Assert.Equal("a=30 i=2 e=20 u=5 horn=3", Train());
        Assert.Equal(ToneModels.Full.Bytes, Request(Plan()).Basis!.Bytes);

        Assert.Equal("i=2 horn=3", Train(from: "none"));
        Assert.Null(Request(Plan()).Basis);
    }

    [Theory]
    [InlineData("robot", "a=1 i=2 e=20 u=5 robot=0")]
    [InlineData("none", "a=1 i=2 e=20 u=5 robot=3")]
    public void ABasissWakeWordStaysAwayUntilItIsAskedFor(string wake, string words)
    {
        _recorded.Add("robot");
        string file = _folder.PathOf("waking.earmodel");
        File.WriteAllBytes(file, ToneModels.Waking.Bytes);

        Assert.Equal(words, Train(from: file, wake: wake));
        Assert.Equal(words, Train());
        Assert.Contains($" {ToneModels.WakeWord}=0 ", Train(wake: ToneModels.WakeWord));
    }

    [Fact]
    public void ABasisThatIsGoneIsNamedAndCanBeLeft()
    {
        _recorded.AddRange(["left", "stop"]);
        (CorpusRecord.Empty with { From = "_from/gone.earmodel" }).Write(Corpus);

        Assert.Matches("Choose another .*--from.*gone.earmodel", Assert.Throws<UserException>(() => Plan()).Message);
        Assert.Equal("left=3 stop=5", Train(from: "none"));
    }

    [Fact]
    public void APhraseSteersAsItSays()
    {
        _recorded.AddRange(["go back", "slow down", "sola dön", "stop now", "turn_right"]);

        Assert.Equal("go back=2 slow down=7 sola dön=3 stop now=5 turn_right=4", Train());
    }

    [Theory]
    [InlineData("""{"version":3,"words":7}""", "later release")]
    [InlineData("""{"version":2,"words":[{"word":"a","code":0},{"word":"b","code":0}],"removed":[]}""", "more than one wake word")]
    [InlineData("""{"version":2,"words":[],"removed":[],"from":""}""", "names no model")]
    public void ARecordThatCannotBeUsedSaysWhy(string text, string cause)
    {
        AtomicFile.WriteText(CorpusRecord.PathIn(Corpus), text);

        Assert.Contains(cause, Assert.Throws<UserException>(() => Plan()).Message);
    }

    private static TrainingRequest Request(CorpusWords words) => words.Complete(new TrainingRequest(words.Plan.Resolve(), []));

    private CorpusWords Plan(string? from = null, string? wake = null, string[]? typed = null, string? language = null, Dictionary<string, int>? codes = null, IWorkLog? log = null)
    {
        Directory.CreateDirectory(Corpus);
        var wishes = new WordWishes(new VocabularyPlan([]) { WakeWord = wake, Codes = codes ?? [] }, typed, from, language);
        return CorpusWords.Of(wishes, [Corpus], [.. _recorded.Select(word => new Clip("", word, "ann"))], log ?? IWorkLog.None);
    }

    private string Train(string? from = null, string? wake = null, string[]? typed = null, string? language = null, Dictionary<string, int>? codes = null)
    {
        CorpusWords words = Plan(from, wake, typed, language, codes);
        TrainingRequest request = Request(words);
        words.Remember([Corpus], request, ModelFiles.Load(Repository.PathOf("tests/fixtures/v1/personal.earmodel")));
        return string.Join(' ', request.Vocabulary.Words.Select(word => $"{word.Text}={word.Code}"));
    }
}
