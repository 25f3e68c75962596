using System.Text.Json.Nodes;
using EarRecognizer.Common;

namespace EarRecognizer.Cli.Tests.Boards;

/// <summary>What `ear` shows of a wake word, of halt-on-voice and of a model's delay.</summary>
public sealed class WakeAndHaltTests : IDisposable
{
    private readonly Desk _desk = new();
    private readonly string _model;
    private readonly string _speech;

    public WakeAndHaltTests()
    {
        File.WriteAllBytes(_model = _desk.PathOf("waking.earmodel"), ToneModels.Waking.Bytes);
        _speech = _desk.Recording(new[] { "i", ToneModels.WakeWord, "a", "e" }.Select(word => (short[])[.. ToneWords.Say(word, 100), .. new short[4000]]));
    }

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData]
    [InlineData("--stock")]
    public void SimulateTellsOfTheWakeWordAndOfAVoiceThatHalts(params string[] options)
    {
        JsonNode[] events = _desk.Json(["simulate", "--model", _model, "--audio", _speech, "--set", "halt-on-voice=on", .. options]);
        Assert.Equal(["boot 5", "wake ", "command 1", "voice 5", "command 20"], events.Select(line => $"{line.Text("event")} {line.Text("code")}"));
        Assert.Equal(["time", "event"], events[1].AsObject().Select(field => field.Key));
        Assert.InRange((double)events[1]["time"]!, 2.2, 3.5);
    }

    [Fact]
    public void FlashShowsTheWakeWordAndTheDelayAndMonitorTheWaking()
    {
        ProgramResult flashed = _desk.Run("flash", _model, "--port", "virtual");
        Assert.Matches($@"{ToneModels.WakeWord} +│ +│ wakes the board", flashed.Output);
        Assert.Matches(@"Expect an answer about 0\.[12]\d s after a word ends \(modelled\)", _desk.Run("flash", "camera", "--port", "virtual").Output);
        Assert.DoesNotContain("about -", flashed.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("example robot does nothing", flashed.Errors, StringComparison.Ordinal);
        Assert.InRange((double)_desk.Json("flash", "--factory", "--port", "virtual").Single()["modelledDelay"]!, 0.05, 0.35);

        _desk.Json("flash", _model, "--port", "virtual");
        JsonNode[] heard = [.. _desk.Json("monitor", "--port", "virtual", "--audio", _speech).Where(line => line.Text("event") != "status")];
        Assert.Equal(["rejected false", "wake ", "command true", "command true"], heard.Select(line => $"{line.Text("event")} {line.Text("sent")}"));
    }

    [Fact]
    public void InspectGivesEachFilesOwnVersionAndItsWakeWord()
    {
        JsonNode waking = _desk.Json("inspect", _model).Single(), first = _desk.Json("inspect", Repository.PathOf("tests/fixtures/v1/drive.earmodel")).Single();
        Assert.Equal(("2", ToneModels.WakeWord, "true"), (waking.Text("formatVersion"), waking.Text("wakeWord"), waking["words"]![4]!.Text("wake")));
        Assert.Equal(("1", null, "8"), (first.Text("formatVersion"), first.Text("wakeWord"), first.Text("states")));
    }

    [Fact]
    public void AModelThatScoresEveryFrameIsRefusedForTheStockImageWithTheRemedy()
    {
        File.WriteAllBytes(_model, ToneModels.Full.Bytes);
        Desk.AssertFails(_desk.Run("simulate", "--stock", "--model", _model, "--audio", _speech), ExitCode.Failed, "it scores every frame, which takes the C kernel");
    }
}
