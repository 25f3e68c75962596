using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Text.Json.Nodes;
using EarRecognizer.Audio;
using EarRecognizer.BoardClient;
using EarRecognizer.Common;
using EarRecognizer.VirtualBoard.Demo;

namespace EarRecognizer.Cli.Tests;

public sealed class SimulateTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly string _speech;

    public SimulateTests() => File.WriteAllBytes(_speech = _folder.PathOf("söz.wav"), DemoSpeech.WavFile());

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("drive", 12, 0.3)]
    [InlineData("drive-light", 1.8, 10, "--stock", "--set", "robot-protocol=framed")]
    public void TheRobotGetsWhatRecognizeHears(string builtIn, double seconds, double longestDelay, params string[] options)
    {
        File.WriteAllBytes(_speech, WavWriter.ToBytes(DemoSpeech.Samples().Take((int)(seconds * AudioFile.SampleRate)).ToArray()));
        JsonNode[] events = Lines(Ear.Run(["simulate", "--audio", _speech, "--json", .. options]));
        JsonArray words = Lines(Ear.Run("recognize", _speech, "--model", builtIn, "--json")).Single()["utterances"]!.AsArray();

        Assert.Equal("""{"time":0,"event":"boot","code":5}""", events[0].ToJsonString());
        Assert.NotEmpty(words);
        Assert.Equal(
            words.Select(word => (bool)word!["accepted"]! ? ("command", (string?)word["best"]) : ("rejected", null)),
            events[1..].Select(sent => ((string)sent["event"]!, (string?)sent["word"])));
        Assert.All(words.Zip(events[1..]), pair => Assert.InRange((double)pair.Second["time"]! - (double)pair.First!["end"]!, 0, longestDelay));
    }

    [Fact]
    public void AStopThatNobodySaidHasItsReason()
    {
        JsonNode[] events = Lines(Ear.Run("simulate", "--audio", _speech, "--set", "motion-timeout=0.2,threshold=0", "--json"));
        JsonNode timeout = events.First(sent => (string)sent["event"]! == "timeout");
        Assert.Equal((5, null), ((int)timeout["code"]!, (string?)timeout["word"]));
    }

    [Theory]
    [InlineData(2, "--audio FILE")]
    [InlineData(2, "-17 to 30", "--serve", "--set", "gain=99")]
    [InlineData(1, "missing.wav", "--audio", "missing.wav")]
    public void WrongInputGetsItsRemedyAndExitCode(int exitCode, string remedy, params string[] options)
    {
        ProgramResult result = Ear.Run(["simulate", .. options]);
        Assert.Equal((exitCode, ""), (result.ExitCode, result.Output));
        Assert.Contains(remedy, result.Errors);
    }

    [Fact]
    public void AServedBoardTalksToAPcAndToAnotherRobot()
    {
        using Process server = Ear.Start(null, "simulate", "--serve", "--tcp", "--json");
        try
        {
            JsonNode ports = JsonNode.Parse(server.StandardOutput.ReadLine()!)!;
            Assert.Equal("ports", (string)ports["event"]!);
            using var pc = BoardConnection.Open((string)ports["pc"]!);
            Assert.NotNull(pc.ProbeRobot());

            // This robot takes the virtual one's place, and does not answer.
            using var robot = new TcpClient();
            robot.Connect(IPAddress.Loopback, new Uri((string)ports["robot"]!).Port);
            pc.ReadStatus();
            Assert.Null(pc.ProbeRobot());
            Assert.Equal(5, robot.GetStream().ReadByte());
        }
        finally
        {
            server.Kill();
        }
    }

    [Fact]
    public void TheDemoShowsWhatTheRobotReallyGot()
    {
        JsonNode[] events = Lines(Ear.Run("simulate", "--audio", _speech, "--json"));
        ProgramResult demo = Ear.Run("demo");
        string[][] rows = [.. demo.Output.Split('\n').Where(line => line.Contains("0x")).Select(line => line.Split('│', StringSplitOptions.TrimEntries))];

        Assert.Equal(0, demo.ExitCode);
        Assert.Equal(events.Select(sent => ((string)(sent["word"] ?? sent["event"])!, (int)sent["code"]!)), rows.Select(row => (row[2], Convert.ToInt32(row[5], 16))));
        Assert.All(rows[1..], row => Assert.Equal(Convert.ToInt32(row[5], 16), Convert.ToInt32(row[4][2..6].Replace('●', '1').Replace('○', '0'), 2)));
        Assert.Contains(demo.Output, mark => mark is > '\u2800' and <= '\u28FF');
    }

    private static JsonNode[] Lines(ProgramResult result)
    {
        Assert.True(result.ExitCode == 0, result.Errors);
        return [.. result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
    }
}
