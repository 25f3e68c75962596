using System.Diagnostics;
using System.Text.Json.Nodes;
using EarRecognizer.Audio;
using EarRecognizer.Cli.Tests.Boards;
using EarRecognizer.Cli.Tests.Listening.Rigs;
using EarRecognizer.Common;
using EarRecognizer.Live.Input;

namespace EarRecognizer.Cli.Tests.Listening;

/// <summary>Through a real sound server. Its source says one word over and over, so a busy machine may miss some.</summary>
public sealed class MicrophoneTests : IDisposable
{
    private const int Rate = 48_000;

    private static readonly MicrophoneName[] Three = [new(1, "USB Audio", false), new(2, "USB Audio 2", true), new(3, "Webcam", false)];

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [SkippableFact]
    public void ListenHearsItAndHearsItAgainAfterItWasUnplugged()
    {
        using SoundServer server = Server();
        Desk.AssertFails(Ear.Run(server.Environment, "listen"), ExitCode.Failed, "No microphone was found. Plug one in. Or pipe sound in");

        Process ear;
        using (Saying("a", server))
        {
            JsonNode listed = Desk.Lines(Ear.Run(server.Environment, "listen", "--list", "--json")).Single();
            Assert.Equal($$"""{"number":1,"name":"{{SoundServer.SourceName}}","default":true}""", listed.ToJsonString());
            ear = _desk.Start(server.Environment, "listen", "--model", _desk.Saved(ToneModels.Full));
            Assert.Equal("a", Desk.Await(ear, "command").Text("word"));
        }

        server.Unplug();
        Assert.Contains(SoundServer.SourceName, Desk.Await(ear, "fault").Text("problem"), StringComparison.Ordinal);
        using (Saying("i", server))
        {
            while (Desk.Await(ear, "command").Text("word") != "i")
            {
            }

            Desk.Terminate(ear);
        }

        Assert.Equal(ExitCode.Done, ear.ExitCode);
    }

    [SkippableFact]
    public void CaptureRecordsFromIt()
    {
        using SoundServer server = Server();
        using Speaker speaker = Saying("a", server);

        JsonNode[] lines = Desk.Lines(Ear.Run(server.Environment, "capture", _desk.Takes, "--words", "go", "--takes", "1", "--input", "head", "--json"));

        Assert.True((bool)lines[^1]["complete"]!);
        Assert.InRange(AudioFile.Read(Corpus.Scan(_desk.Takes).Single().Path).Max() / (double)ToneWords.Say("a", 100).Max(), 0.7, 1.3);
    }

    [SkippableFact]
    public void WithNoSoundCardOrServerItSaysSoInOneLine()
    {
        Skip.If(!OperatingSystem.IsLinux() || Directory.Exists("/dev/snd"), "This computer may have a microphone.");

        ProgramResult result = Ear.Run(new Dictionary<string, string> { ["PULSE_SERVER"] = "unix:/nonexistent" }, "listen");

        Assert.Equal((ExitCode.Failed, $"error: {SoundSystem.NoMicrophone}\n"), (result.ExitCode, result.Errors));
    }

    [Theory]
    [InlineData("default", 2)]
    [InlineData("3", 3)]
    [InlineData("usb audio", 1)]
    [InlineData("cam", 3)]
    public void OneIsChosenByNumberNameOrPart(string wanted, int number) => Assert.Equal(number, SoundSystem.Choose(Three, wanted).Number);

    [Theory]
    [InlineData("usb", "Several microphones are called 'usb'. Choose with --input from: 1 (USB Audio), 2 (USB Audio 2).")]
    [InlineData("7", "No microphone is called '7'. Choose with --input from: 1 (USB Audio), 2 (USB Audio 2), 3 (Webcam).")]
    public void AnUnclearChoiceGetsTheList(string wanted, string message) => Assert.Equal(message, Assert.Throws<UserException>(() => SoundSystem.Choose(Three, wanted)).Message);

    private static SoundServer Server()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "Elsewhere ear does not listen through PulseAudio.");
        Needs.Tool("pulseaudio");
        Needs.Tool("pactl");
        return new SoundServer(Rate);
    }

    private static Speaker Saying(string vowel, SoundServer server) => new(server.PlugIn(), ToneTalk.At(Rate, ToneTalk.Say(vowel)), Rate);
}
