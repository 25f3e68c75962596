using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using EarRecognizer.Audio;
using EarRecognizer.Cli.Tests.Boards;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.VirtualBoard.Demo;
using EarRecognizer.VirtualBoard.Timing;

namespace EarRecognizer.Cli.Tests.Training;

/// <summary>From `ear train --grammar` to what is reported, with the shipped trunk and a synthesized voice.</summary>
public sealed class GrammarTests : IDisposable
{
    private const int UnheardTake = 10;

    private readonly Desk _desk = new();

    private string Out => _desk.PathOf("m.earmodel");

    public void Dispose() => _desk.Dispose();

    [Fact]
    public void RoverGivesItsTextAmountAndMode()
    {
        string audio = Recording("left ninety", "camera", "left", "stop");
        (string?, string?, string?, string?)[] expected = [("left ninety", "3", "90", "drive"), ("camera", "0", null, "camera"), ("left", "23", null, "camera"), ("stop", "5", null, "camera")];
        static (string?, string?, string?, string?) Fields(JsonNode? line) => (line!.Text("text"), line!.Text("code"), line!.Text("amount"), line!.Text("mode"));

        Assert.Equal(expected, _desk.Json("recognize", "--model", "rover", audio).Single()["utterances"]!.AsArray().Select(Fields));
        Assert.Equal(
            expected.Where(each => each.Item2 != "0"),
            _desk.Json("simulate", "--model", "rover", "--audio", audio, "--set", "robot-protocol=framed").Events("command").Select(Fields));
    }

    [Fact]
    public void APhraseThatCouldGoOnIsAnsweredAtTheVeryEndOfARecording()
    {
        string tight = Repository.PathOf("tests/fixtures/speech/left.wav");
        var ear = new VoiceRecognizer(VoiceModel.Shipped("rover"), AudioFile.SampleRate);

        Assert.Equal("left", Assert.Single(_desk.Json("recognize", "--model", "rover", tight).Single()["utterances"]!.AsArray())!.Text("text"));
        Assert.Equal("left", Assert.Single(_desk.Json("simulate", "--model", "rover", "--audio", tight).Events("command")).Text("word"));
        Assert.Equal("left", Assert.Single(ear.Push(AudioFile.Read(tight)).Concat(ear.Flush())).Text);
    }

    [Fact]
    public void TheForecastDelayIncludesTheWaitForAnAmount() =>
        Assert.Equal(0.36, (DelayForecast.Of(ModelFiles.Shipped("rover"), stock: false) - DelayForecast.Of(ModelFiles.Shipped("drive"), stock: false))!.Value.TotalSeconds, tolerance: 0.08);

    [Fact]
    public void TheLibraryGivesTheAmountAndFollowsTheMode()
    {
        var ear = new VoiceRecognizer(VoiceModel.Shipped("rover"), AudioFile.SampleRate);

        VoiceCommand turn = Assert.Single(ear.Push(AudioFile.Read(Recording("left ninety", "camera"))));

        Assert.Equal(("left", "left ninety", 90, "drive", "camera"), (turn.Word, turn.Text, turn.Amount, turn.Mode, ear.Mode));
    }

    [Fact]
    public void TheShippedRoverAndTheManualHaveTheShippedGrammar()
    {
        string text = File.ReadAllText(Repository.PathOf("firmware/EarRecognizer.Models/rover.jsgf"));

        Assert.Equal(new Grammar(text).Vocabulary.Words, Vocabulary.Of(ModelFiles.Shipped("rover")).Words);
        Assert.Contains(text, File.ReadAllText(Repository.PathOf("docs/grammars.md")), StringComparison.Ordinal);
        Assert.True(ModelFiles.Shipped("rover").FitsBoard);
    }

    [SkippableFact]
    public void AWordComesFromTheBasisFromTakesOrFromItsSpelling()
    {
        Needs.Tool("espeak-ng");
        FliteWords.WriteCorpus(_desk.Takes, ["ileri"], firstTake: 0, takes: 3);

        ProgramResult trained = Train("public <a> = left {code=3} | ileri {code=1} | computer {kind=machine};", _desk.Takes, "--from", "drive");

        JsonNode?[] heard = [.. _desk.Json("recognize", "--model", Out, Recording("left", "ileri", "computer", "down")).Single()["utterances"]!.AsArray()];
        string freeCode = Regex.Match(trained.Errors, @"'computer' on line 1 has no code, and gets (\d+)").Groups[1].Value;
        Assert.Equal(["3", "1", freeCode, "9"], heard.Select(each => each!.Text("code")));
        Assert.Equal("machine", heard[2]!["tags"]!.Text("kind"));
    }

    [Fact]
    public void TheStockImageKeepsSingleWordsAndGainsModes()
    {
        ProgramResult trained = Train("public <a> = left {code=3} | down {mode=b}; public <b> = left {code=23} {still} | up {mode=a};", "--from", "drive-light", "--json");
        string said = _desk.Recording(DemoSpeech.Clip("left"), DemoSpeech.Clip("down"), DemoSpeech.Clip("left"));

        Assert.True((bool)Desk.Lines(trained).Single()["runsOnStock"]!);
        Assert.Equal(["3", "23"], _desk.Json("simulate", "--stock", "--model", Out, "--audio", said).Events("command").Select(line => line.Text("code")));
    }

    [Fact]
    public void AMistakeIsNamedWithItsFileAndPlaceAndNothingIsWritten()
    {
        Desk.AssertFails(Train("public <a> = left\n  | <rihgt>;\n<right> = right;"), ExitCode.Failed, "robot.jsgf, line 2, column 5: The rule <rihgt> is not defined.");
        Desk.AssertFails(Train("public <a> = left;", "--words", "left"), ExitCode.WrongUsage, "Leave out --words");
        Desk.AssertFails(_desk.Run("train", "--from", "rover", "--say", "banana", "--out", Out), ExitCode.Failed, "has a grammar");
        Assert.False(File.Exists(Out));
    }

    [SkippableFact]
    public void PhrasesThatSoundAlikeAreRefused()
    {
        Needs.Tool("espeak-ng");

        Desk.AssertFails(Train("public <a> = right {code=4}\n | write {code=20};"), ExitCode.Failed, "line 2, column 4: 'write' sounds the same as 'right'");
    }

    [SkippableFact]
    public void AGrammarTooLargeForTheBoardSaysSoAndRunsOnAComputer()
    {
        Needs.Tool("espeak-ng");
        string[] fruits = ["apple", "cherry", "lemon", "orange", "peach", "walnut"];
        string phrases = string.Concat(fruits.SelectMany(_ => fruits, (first, second) => $"{first} {second}").Select((phrase, index) => $" | {phrase} {{code={20 + index}}}"));

        ProgramResult trained = Train($"public <a> = left {{code=3}}{phrases};", "--from", "drive");

        Assert.Contains($"too large for the board: it has 38 commands, where a board takes {Model.MaxWords}", trained.Errors, StringComparison.Ordinal);
        Assert.Equal("left", _desk.Json("recognize", "--model", Out, Recording("left")).Single()["utterances"]![0]!.Text("text"));
        Desk.AssertFails(_desk.Run("simulate", "--model", Out, "--audio", Recording("left")), ExitCode.Failed, "too large for");
    }

    private ProgramResult Train(string grammar, params string[] options)
    {
        File.WriteAllText(_desk.PathOf("robot.jsgf"), grammar);
        return _desk.Run(["train", "--grammar", _desk.PathOf("robot.jsgf"), "--out", Out, .. options]);
    }

    private string Recording(params string[] said) => _desk.Recording(said.Select(text => (short[])[.. FliteWords.Say(text, UnheardTake), .. new short[AudioFile.SampleRate / 2]]));
}
