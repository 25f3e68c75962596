using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using EarRecognizer.Common;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Steering;

namespace EarRecognizer.Recognition.Tests;

/// <summary>What the robot does must be what the user meant.</summary>
public sealed class SteeringTests : IDisposable
{
    private readonly TempFolder _corpus = new();

    public void Dispose() => _corpus.Dispose();

    [Theory]
    [InlineData("drive")]
    [InlineData("camera", "'pan' sends 6, for which the example robot drives forward.")]
    public void FoldersOfAShippedModelsWordsGetItsCodesAndOnlyPanAWarning(string name, params string[] warnings)
    {
        Vocabulary shipped = Vocabularies.Of(ModelFiles.Shipped(name));

        Vocabulary planned = new VocabularyPlan([.. shipped.Words.Select(word => word.Text).Order()]) { IsOrdered = false }.Resolve();

        Assert.Equal(shipped.Words.OrderBy(word => word.Text), planned.Words);
        Assert.Equal(warnings, SteeringWarning.On(planned).Select(warning => warning.Cause));
    }

    [Theory]
    [InlineData("DOWN,Stop", "2,5")]
    [InlineData("dur,geri,İLERİ,sağ,sol", "5,2,1,4,3")]
    [InlineData("forward,halt,stop,up", "1,5,5,1")]
    [InlineData("horn,left,lights,stop", "7,3,8,5")]
    [InlineData("go,pan,move,yes", "6,8,7,10")]
    [InlineData("links,stop,vor", "1,5,2")]
    public void WordsWithNoOrderDoWhatTheySayAndOthersBesideThemDoNotDrive(string words, string codes) =>
        Assert.Equal(codes, CodesOf(new VocabularyPlan(words.Split(',')) { IsOrdered = false }));

    [Fact]
    public void TheActionsAreThoseOfTheSketch()
    {
        string sketch = File.ReadAllText(Repository.PathOf("board/RobotReceiver/RobotReceiver.ino"));
        string[] names = Regex.Match(sketch, @"enum Word : uint8_t \{ (.*), Speed = 10").Groups[1].Value.Replace(" = 1", "", StringComparison.Ordinal).Split(", ");
        var byWheels = new Dictionary<string, string> { ["1, 1"] = "drives forward", ["-1, -1"] = "drives back", ["-1, 1"] = "turns left", ["1, -1"] = "turns right", [""] = "stops" };

        Assert.Equal(
            [.. names.Select(name => byWheels[Regex.Match(sketch, $@"case {name}:[^(]*drive\((.*)\)").Groups[1].Value]), "does nothing"],
            Enumerable.Range(1, names.Length + 1).Select(ExampleRobot.ActionOf));
    }

    [Theory]
    [InlineData("down,stop", "", "'down' sends 1, for which the example robot drives forward", "--codes down=2")]
    [InlineData("ileri,sol,dur", "", "'sol' sends 2, for which the example robot drives back", "--codes sol=3")]
    [InlineData("left,stop", "left=21", "does nothing", "--codes left=3")]
    [InlineData("halt,stop", "", "'halt' does not stop the robot", "--codes halt=5")]
    [InlineData("up,down", "", "no stop word", "--stop WORD")]
    [InlineData("up,stop", "stop=4", "the example robot turns right; it stops for 5", "--stop stop --codes stop=5")]
    [InlineData("a,b,stop", "a=8,b=8", "both send 8", "--codes b=N")]
    [InlineData("up,forward,ahead,stop", "up=1,forward=1,ahead=1", "'up', 'forward' and 'ahead' all send 1", "--codes ahead=N")]
    [InlineData("lights,stop", "lights=5,stop=5", "'lights' and 'stop' both send 5", "--codes lights=N")]
    public void AContradictionIsNamedWithItsRemedy(string words, string codes, string cause, string option)
    {
        SteeringWarning warning = Assert.Single(SteeringWarning.On(new VocabularyPlan(words.Split(',')) { Codes = Pairs(codes) }.Resolve()));

        Assert.Contains(cause, warning.Cause);
        Assert.Equal(option, warning.Option);
    }

    [Fact]
    public void ASecondStopWordSharesTheStopCode() => Assert.Equal("5,5", CodesOf(new VocabularyPlan(["halt", "stop"]) { Codes = Pairs("halt=5") }));

    [Fact]
    public void AStillWordThatDrivesIsWarnedOf() =>
        Assert.Contains("no timeout", Assert.Single(SteeringWarning.On(new VocabularyPlan(["lights", "stop"]) { StillWords = ["lights"] }.Resolve())).Cause);

    [Fact]
    public void TheManualsExamplesSteerAsTheirWordsSay()
    {
        string[] examples = [.. File.ReadLines(Repository.PathOf("docs/teaching-words.md")).Where(line => line.StartsWith("ear train", StringComparison.Ordinal) && !line.Contains("--from", StringComparison.Ordinal))];
        VocabularyPlan[] plans = [.. examples.Select(line =>
        {
            string? Option(string name) => Regex.Match(line, $@"--{name} (\S+)") is { Success: true } given ? given.Groups[1].Value : null;
            string? words = Option("words") ?? Option("say") ?? (Option("codes") is { } codes ? $"{codes},{Option("stop")}" : null);
            return words is null ? null : new VocabularyPlan([.. words.Split(',').Select(word => word.Split('=')[0])])
            {
                IsOrdered = Option("words") is not null,
                Codes = Pairs(Option("codes") ?? ""),
                StopWord = Option("stop"),
            };
        }).OfType<VocabularyPlan>()];

        Assert.Contains(plans, plan => plan.Words.Contains("sağ"));
        Assert.All(plans, plan => Assert.Empty(SteeringWarning.On(plan.Resolve())));
    }

    [Fact]
    public void ChoicesOutlastATrainingAndAnOrderGivesWayToTheNext()
    {
        new VocabularyPlan(["a", "b", "c", "d"]) { Codes = Pairs("c=40,d=200"), StopWord = "d", StillWords = ["c"] }.Settle().Write(_corpus.Root);
        var next = new VocabularyPlan(["b", "a", "c", "d"]) { Record = CorpusRecord.Read(_corpus.Root)! };

        Assert.Equal([new("b", 2, true), new("a", 1, true), new("c", 40, false), new CommandWord("d", 200, false)], (next with { IsOrdered = false }).Resolve().Words);
        Assert.Equal("1,2,40,200", CodesOf(next));
        Assert.Equal("1,2,40,200", CodesOf(next with { IsOrdered = false, Codes = Pairs("b=1") }));
        Assert.Equal("2,1,40,30", CodesOf(next with { IsOrdered = false, Codes = Pairs("d=30") }));
        Assert.Equal("5,1,40,2", CodesOf(next with { IsOrdered = false, StopWord = "b" }));
        Assert.True((next with { StillWords = [] }).Resolve().Words[2].IsMotion);
    }

    [Fact]
    public void AWordSpeltStopThatWasGivenAnotherTaskLeavesTheStopCodeAlone()
    {
        Vocabulary vocabulary = new VocabularyPlan(["stop", "x"]) { Record = CorpusRecord.Empty with { Words = [new("stop", 4)] } }.Resolve();

        Assert.Equal((new CommandWord("stop", 4, true), 5), (vocabulary.Words[0], (int)vocabulary.StopCode));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    public void TheFirstReleasesRecordOpensAfterAnEditorHasSavedIt(string encoding)
    {
        string text = File.ReadAllText(Repository.PathOf("tests/fixtures/v1/studio/studio.json")).ReplaceLineEndings("\r\n").Replace(@"\u011F", @"g\u0306", StringComparison.Ordinal);
        File.WriteAllText(_corpus.PathOf("studio.json"), text, Encoding.GetEncoding(encoding));

        CorpusRecord record = CorpusRecord.Read(_corpus.Root)!;

        Assert.Equal([new("dur", 5), new("ileri", 21), new RecordedWord("sağ", 4)], record.Words);
        Assert.Equal(["dur", "ileri", "sağ", "sol"], record.WordsWith(["geri", "sol", "DUR"]));
    }

    [Theory]
    [InlineData("""{"version":3,"vocabulary":7}""", "later release")]
    [InlineData("", "line 1")]
    [InlineData("null", "line 1")]
    [InlineData("""{"version":1,"words":[null],"removed":[]}""", "no name")]
    [InlineData("""{"version":1,"words":[{"word":"a","code":256}],"removed":[]}""", "'a' has the code 256")]
    [InlineData("""{"version":1,"words":[],"removed":[],"stopCode":9}""", "stop code is 9")]
    [InlineData("""{"version":1,"words":[{"word":"a","code":1},{"word":"A","code":2}],"removed":[]}""", "twice")]
    public void ARecordThatCannotBeUsedSaysWhy(string text, string cause)
    {
        File.WriteAllText(_corpus.PathOf("studio.json"), text);

        Assert.Contains(cause, Assert.Throws<UserException>(() => CorpusRecord.Read(_corpus.Root)).Message);
    }

    private static string CodesOf(VocabularyPlan plan) => string.Join(',', plan.Resolve().Words.Select(word => word.Code));

    private static Dictionary<string, int> Pairs(string codes) => codes.Split(',', StringSplitOptions.RemoveEmptyEntries)
        .Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => int.Parse(pair[1], CultureInfo.InvariantCulture));
}
