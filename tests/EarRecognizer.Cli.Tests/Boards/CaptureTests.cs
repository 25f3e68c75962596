using System.Diagnostics;
using System.Text.Json.Nodes;
using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.BoardClient;
using EarRecognizer.Cli.Capturing;
using EarRecognizer.Common;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Cli.Tests.Boards;

public sealed class CaptureTests : IDisposable
{
    private static readonly short[] Good = ToneWords.Say("a", 1);

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public void FlaggedTakesAreLeftOutAndItEndsWithTheRecording()
    {
        // Nine syllables outlast the longest word, and what is left of them is a take of its own.
        string speech = _desk.Recording(Desk.Scaled(Good, 0.01), Desk.Scaled(Good, 8), Good, ToneWords.Say("aiaiaiaia", 1));

        ProgramResult result = _desk.Run("capture", _desk.Takes, "--words", "go,stop", "--takes", "3", "--port", "virtual", "--audio", speech, "--json");

        JsonNode[] lines = Desk.Lines(result);
        JsonNode[] takes = lines.Events("take");
        Assert.Equal(["quiet", "clipped", "", "cut-off"], takes.Take(4).Select(take => string.Join(',', take["flags"]!.AsArray())));
        Assert.Equal([false, false, true, false], takes.Take(4).Select(take => (bool)take["kept"]!));
        Assert.Equal(takes.Select(take => take.Text("file")).OfType<string>(), Corpus.Scan(_desk.Takes).Select(clip => clip.Path));
        Assert.True(AudioFile.Read(takes[2].Text("file")!).AsSpan().IndexOf(Good) > 0, "The take holds the word, sample for sample.");
        Assert.False((bool)lines[^1]["complete"]!);
        Assert.Contains("missing of go, stop", result.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public void ItEndsWhenNothingIsSaid()
    {
        using var board = new ServedBoard(new BoardOptions());

        Desk.AssertFails(_desk.Run("capture", _desk.Takes, "--words", "go", "--wait", "0.5", "--port", board.Port), ExitCode.Failed, "Nothing was said for 0.5 s");
    }

    [Fact]
    public void ABoardWithNoCodecIsNamedAsTheCause()
    {
        using var board = new ServedBoard(new BoardOptions(), broken => broken.Microphone.IsPresent = false);

        Desk.AssertFails(_desk.Run("capture", _desk.Takes, "--words", "go", "--port", board.Port), ExitCode.Failed, "The codec does not answer");
    }

    [SkippableFact]
    public void AnInterruptedRunKeepsItsTakesAndLeavesRunModeAndTheNextGoesOn()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no signal to send.");
        string speech = _desk.Recording(Good);
        string port = _desk.Serve("--audio", speech).Port;
        Process capture = _desk.Start("capture", _desk.Takes, "--words", "go", "--wait", "1000", "--port", port);
        string first = Desk.Await(capture, "take").Text("file")!;
        byte[] bytes = File.ReadAllBytes(first);

        Desk.Terminate(capture);

        Assert.Equal((0, 1), (capture.ExitCode, (int)Desk.Await(capture, "done")["kept"]!));
        using (var board = BoardConnection.Open(port))
        {
            Assert.Equal(BoardMode.Run, board.ReadStatus().Mode);
        }

        Assert.Equal(2, (int)_desk.Json("capture", _desk.Takes, "--takes", "1", "--port", port)[0]["take"]!);
        Assert.Equal(bytes, File.ReadAllBytes(first));
    }

    [Theory]
    [InlineData(ExitCode.Failed, "cannot name a word", "--words", "../up")]
    [InlineData(ExitCode.Failed, "There is no audio to record", "--words", "go")]
    [InlineData(ExitCode.WrongUsage, "named twice", "--words", "go,Go")]
    [InlineData(ExitCode.WrongUsage, "--takes takes", "--words", "go", "--takes", "0")]
    public void BadOptionsAreRefusedBeforeAnythingIsWritten(int exitCode, string message, params string[] options)
    {
        Desk.AssertFails(_desk.Run(["capture", _desk.Takes, "--port", "virtual", .. options]), exitCode, message);
        Assert.Empty(Directory.GetFileSystemEntries(_desk.PathOf()));
    }

    [Theory]
    [InlineData(2, 1, true, "stop", 1)]
    [InlineData(2, 2, true, "go", 0)]
    [InlineData(4, 2, true, "stop", 0)]
    [InlineData(2, 1, false, "go", 0)]
    public void AtATerminalAnUnfinishedRoundIsResumed(int ofGo, int ofStop, bool atTerminal, string word, int count)
    {
        var store = new TakeStore(_desk.Takes);
        foreach (string said in Enumerable.Repeat("go", ofGo).Concat(Enumerable.Repeat("stop", ofStop)))
        {
            store.Save(said, "ann", Good);
        }

        var plan = new CapturePlan(store, ["go", "stop"], "ann", takes: 2, resumes: atTerminal);

        Assert.Equal((word, count), (plan.Word, plan.Count));
    }

    [Fact]
    public void ATakeIsCutOffByItsSpeechAndNotByNoise()
    {
        short[] whole = [.. new short[1200], .. Good, .. new short[1200]];
        var random = new Random(1);

        Assert.False(TakeFaults.IsCutOff(whole));
        Assert.False(TakeFaults.IsCutOff([.. whole.Select(sample => (short)(sample + random.Next(-3000, 3000)))]));
        Assert.True(TakeFaults.IsCutOff(whole[..(whole.Length / 2)]));
        Assert.True(TakeFaults.IsCutOff(whole[(whole.Length / 2)..]));
    }
}
