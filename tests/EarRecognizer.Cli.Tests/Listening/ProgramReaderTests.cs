using System.Diagnostics;
using System.Text.Json.Nodes;
using EarRecognizer.Cli.Tests.Boards;
using EarRecognizer.Cli.Tests.Listening.Rigs;
using EarRecognizer.Common;
using EarRecognizer.Live;

namespace EarRecognizer.Cli.Tests.Listening;

/// <summary>A program that reads the events in a robot's place.</summary>
public class ProgramReaderTests
{
    [Fact]
    public void HeartbeatsTellThePresentMotionAndModeAlsoWhileNoSoundComes()
    {
        var time = new Timeline();
        using var pipe = new TimedPipe(ToneTalk.Say("a", "ie", "o", "a", ".", ".", "."), time);
        time.Between(8, 10, isOn => pipe.IsHeld = isOn);
        List<(double Time, LiveEvent Event)> events = [];
        using var loop = new ListeningLoop(ToneGrammar.Driving, ComputerSettings.Parse(["motion-timeout=3.5"]), null, happened => events.Add((time.Seconds, happened)), time) { Heartbeat = TimeSpan.FromSeconds(0.2) };

        loop.Run(pipe, CancellationToken.None);

        (double Time, LiveEvent Event)[] beats = [.. events.Where(each => each.Event.Name == "heartbeat")];
        string[] states = [.. beats.Select(beat => $"{beat.Event.IsMoving} {beat.Event.Code} {beat.Event.Said.After(beat.Event.Word)}/{beat.Event.Said.Mode}")];
        Assert.Equal(["False 5 /drive", "True 1 a/drive", "True 2 i 2/drive", "True 2 i 2/camera", "False 5 /camera"], states.Where((state, at) => at == 0 || state != states[at - 1]));
        Assert.All(beats.Zip(beats.Skip(1)), pair => Assert.InRange(pair.Second.Time - pair.First.Time, 0.17, 0.21));
        Assert.Equal("boot command command mode command timeout fault fault recovered exit", string.Join(' ', events.Except(beats).Select(each => each.Event.Name)));
    }

    [SkippableFact]
    public void AfterASignalTheLastLineIsAStop()
    {
        Skip.If(OperatingSystem.IsWindows());
        using var desk = new Desk();
        Process ear = desk.Listen("--rate", "8000", "--heartbeat", "0.05", "--set", "max-delay=off");
        ear.Send(ListenDesk.Raw(ToneTalk.Say("a")));
        JsonNode command = Desk.Await(ear, "command");
        Assert.True((bool)command["moving"]!);
        Assert.Equal(DateTimeOffset.UtcNow.ToUnixTimeSeconds(), (double)command["unixTime"]!, tolerance: Desk.Patience.TotalSeconds);
        Desk.Await(ear, "heartbeat");

        Desk.Terminate(ear);

        JsonNode last = JsonNode.Parse(ear.StandardOutput.ReadToEnd().TrimEnd().Split('\n')[^1])!;
        Assert.Equal(("exit", 5, false), (last.Text("event"), (int)last["code"]!, (bool)last["moving"]!));
    }

    [SkippableFact]
    public void ThePythonExampleDrivesByTheRealLinesAndHaltsWhenTheyEnd()
    {
        Skip.If(OperatingSystem.IsWindows());
        using var desk = new Desk();
        string python = Needs.Tool("python3");
        Process ear = desk.Listen("--rate", "8000", "--heartbeat", "0.05", "--set", "max-delay=off");
        ear.Send(ListenDesk.Raw(ToneTalk.Say("i")));
        List<JsonNode> lines = [];
        while (lines is not [.., var last] || (last.Text("event"), last.Text("word")) != ("heartbeat", "i"))
        {
            lines.Add(JsonNode.Parse(ear.StandardOutput.ReadLine()!)!);
            Assert.NotEqual("fault", lines[^1].Text("event"));
        }

        // Its clock stands at the last line, so that a busy computer does not make that one old.
        string script = $"import runpy, sys, time; time.time = lambda: {lines[^1]["unixTime"]}; runpy.run_path(sys.argv[1], run_name='__main__')";
        ProgramResult follower = ExternalProgram.Run(python, ["-c", script, Repository.PathOf("libraries/python/follow.py")], string.Concat(lines.Select(line => $"{line.ToJsonString()}\n")));

        Assert.Equal((0, ""), (follower.ExitCode, follower.Errors));
        Assert.Matches("^(5\n)+2\n5\n$", follower.Output);
    }

    [Theory]
    [InlineData("--heartbeat 0 --json", "from 0.05 to 3600")]
    [InlineData("--heartbeat 1", "Give --json too")]
    public void AHeartbeatThatCannotBeIsRefused(string options, string remedy) => Desk.AssertFails(EarInProcess.Run(["listen", "--input", "-", .. options.Split(' ')]), 2, remedy);
}
