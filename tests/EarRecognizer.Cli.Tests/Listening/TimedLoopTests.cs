using EarRecognizer.Audio.Formats;
using EarRecognizer.Cli.Tests.Listening.Rigs;
using EarRecognizer.Link;
using EarRecognizer.Live;
using EarRecognizer.Live.Input;

namespace EarRecognizer.Cli.Tests.Listening;

/// <summary>The computer's loop on a clock of the test's own. A word is said every 1.5 s, and the first ends at 1 s.</summary>
public class TimedLoopTests
{
    private readonly Timeline _time = new();
    private readonly List<LiveEvent> _events = [];

    private string Story => string.Join(", ", _events.Select(happened => $"{happened.Name} {happened.Code}".TrimEnd()));

    [Theory]
    [InlineData("", "boot 5, fault 5, fault 15, recovered, late 5, late 5, command 2, exit 5")]
    [InlineData("max-delay=off", "boot 5, fault 5, fault 15, recovered, command 1, command 1, command 2, exit 5")]
    public void WordsFromAHeldPipeGiveWayToStops(string settings, string story)
    {
        using var pipe = new TimedPipe(ToneTalk.Say(".aa.i."), _time);
        _time.Between(2, 6, isOn => pipe.IsHeld = isOn);

        Run(pipe, null, settings);

        Assert.Equal(story, Story);
        Assert.All(_events.Where(happened => happened.Name == "late"), late => Assert.StartsWith("'a' was heard too long after", late.Problem, StringComparison.Ordinal));
    }

    [Fact]
    public void AfterSoundIsLostTheNextWordCounts()
    {
        using var pipe = new TimedPipe(ToneTalk.Say("....a."), _time);
        _time.Between(2, 6.5, isOn => pipe.IsHeld = isOn);
        _time.At(6.499, pipe.Overrun);

        Run(pipe, null);

        Assert.Equal("boot 5, fault 5, fault 15, recovered, command 1, exit 5", Story);
    }

    [Fact]
    public void ARecordingIsNotMadeOldByABusyComputer()
    {
        using var pipe = new TimedPipe(ToneTalk.Say("aiaiai"), _time, speed: double.PositiveInfinity);
        _time.Suspend(0.02, 30);

        Run(pipe, null);

        Assert.Equal(6, _events.Count(happened => happened.Name == "command"));
    }

    [Fact]
    public void ABlockedPortGetsAStopAndNoneOfTheWordsThatItMissed()
    {
        using var pipe = new TimedPipe(ToneTalk.Say("aiu.a."), _time);
        using var robot = new TimedRobot(_time);
        _time.Between(2, 5, isOn => robot.IsFull = isOn);

        Run(pipe, robot);

        Assert.Equal("boot 5, command 1, command 2, unplugged, command 5, reopened 5, command 1, exit 5", Story);
        Assert.Equal("5 1 5 1 5", robot.Story);
        Assert.Equal(5, robot.Acted[2].Time, tolerance: 0.05);
    }

    [Theory]
    [InlineData(double.PositiveInfinity, 2, "1 2 5", null)]
    [InlineData(1, 1.6, "1 2 5", null)]
    [InlineData(1, 2.4, "2 5", "An Arduino restarts")]
    public void ARobotThatRestartsAsItsPortOpensGetsTheFirstWordWhileThatIsFresh(double pace, double startSeconds, string codes, string? problem)
    {
        using var pipe = new TimedPipe(ToneTalk.Say("ai."), _time, speed: pace);
        using var robot = new TimedRobot(_time) { StartSeconds = startSeconds };

        Run(pipe, robot);

        Assert.Equal(codes, robot.Story);
        Assert.Equal(problem is null ? [] : [true], _events.Where(happened => happened.Problem is not null).Select(happened => happened.Problem!.Contains($"{problem}", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(2, "Give --rate 16000")]
    [InlineData(6, "Give --rate 48000")]
    [InlineData(1, null)]
    [InlineData(1.7, null)]
    [InlineData(double.PositiveInfinity, null)]
    public void RawSamplesThatKeepComingAtAnotherUsualRateAreNamed(double pace, string? remedy)
    {
        using var pipe = new TimedPipe(ToneTalk.Say("........"), _time, speed: pace);
        using var raw = new PipedInput(new PipeReader(() => new MemoryStream(new byte[1000]), new PipeLayout()));
        Assert.Equal(SoundRead.Sound, raw.Read(new short[1], int.MaxValue));

        Run(pipe, null);

        Assert.Equal(remedy, raw.ExplainPace(pipe.AskedPace)?.Split(". ")[1].Split(',')[0]);
    }

    [Theory]
    [InlineData("one-byte")]
    [InlineData("framed")]
    [InlineData("text")]
    [InlineData("mavlink")]
    public void AStopIsWrittenAsItIsDecided(string protocol)
    {
        BoardSettings settings = ComputerSettings.Parse([$"robot-protocol={protocol}", "text-repeat=0.1"]);
        using var pipe = new TimedPipe(ToneTalk.Say("au."), _time);
        using var robot = new TimedRobot(_time, settings.Protocol);
        string? before = null;
        using var loop = new ListeningLoop(ToneModels.Full, settings, robot, happened => before = happened.Word == "u" ? robot.Story : before, _time);

        loop.Run(pipe, CancellationToken.None);

        Assert.EndsWith("1 5", before, StringComparison.Ordinal);
    }

    [Fact]
    public void ARecordingDrivesAVehicleForAsLongAsItWouldLive()
    {
        using var pipe = new TimedPipe(ToneTalk.Say(".", "ie", ".", "."), _time, speed: double.PositiveInfinity);
        using var robot = new TimedRobot(_time, RobotProtocol.Mavlink);
        using var loop = new ListeningLoop(ToneGrammar.Driving, ComputerSettings.Parse(["robot-protocol=mavlink", "speed=1"]), robot, _events.Add, _time);

        loop.Run(pipe, CancellationToken.None);

        Assert.Equal(("boot 5, guided, command 2, exit 5", "2 5"), (Story, robot.Story));
        Assert.Equal(2, robot.Acted[1].Time - robot.Acted[0].Time, tolerance: 0.03);
    }

    [Fact]
    public void AVehicleThatFallsSilentIsReportedWithARemedy()
    {
        using var pipe = new TimedPipe(ToneTalk.Say("a..a.a."), _time);
        using var robot = new TimedRobot(_time, RobotProtocol.Mavlink);
        _time.Between(1.5, 6.5, isOn => robot.IsSilent = isOn);

        Run(pipe, robot, "robot-protocol=mavlink");

        Assert.Equal("boot 5, guided, command 1, unsent 5, silent, unsent 5, guided, command 1, exit 5", Story);
        Assert.All(_events.Where(happened => happened.Name is "unsent" or "silent"), happened => Assert.Contains("Check its", happened.Problem, StringComparison.Ordinal));
    }

    private void Run(SoundInput input, TimedRobot? robot, string settings = "")
    {
        using var loop = new ListeningLoop(ToneModels.Full, ComputerSettings.Parse(settings.Split(' ', StringSplitOptions.RemoveEmptyEntries)), robot, _events.Add, _time);
        loop.Run(input, CancellationToken.None);
    }
}
