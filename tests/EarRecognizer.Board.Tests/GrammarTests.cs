using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Board.Tests;

/// <summary>Amounts and modes, from the microphone to the robot's cable.</summary>
public class GrammarTests
{
    private const string Camera = "o";
    private const string BackTwo = "ie";

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AModeChangesWhatAWordMeansAndTheStopWordCountsInEach(bool stock)
    {
        using var bench = new Bench(Speech.Every(1.5, Forward, Camera, Forward, Stop, Camera, Forward), options: new BoardOptions { Stock = stock }, model: ToneGrammar.Driving);
        using BoardConnection pc = bench.Connect();
        bench.RunTo(4);
        Assert.Equal("camera", pc.Grammar!.Modes[pc.ReadStatus().GrammarMode]);
        Assert.Equal("boot 5, command 1, command 20, command 5, command 1", bench.RunToEnd().Story);
        Assert.Equal(0, pc.ReadStatus().GrammarMode);
    }

    [Theory]
    [InlineData(false, "one-byte")]
    [InlineData(true, "framed")]
    [InlineData(false, "text")]
    [InlineData(false, "mavlink")]
    public void NeitherAModeNorAStillWordPutsOffTheMotionTimeout(bool stock, string protocol)
    {
        using var bench = new Bench(Speech.At(8, (0.5, Forward), (2, Camera), (3.5, Forward)), $"robot-protocol={protocol}", new BoardOptions { Stock = stock }, ToneGrammar.Driving).RunToEnd();
        Assert.Equal(protocol == "mavlink" ? "boot 5, command 1, timeout 5" : "boot 5, command 1, command 20, timeout 5", bench.Story);
        Assert.Equal(5, (bench.Acted[^1].Time - bench.Acted[1].Time).TotalSeconds, tolerance: 0.06);
    }

    [Theory]
    [InlineData("framed")]
    [InlineData("text")]
    [InlineData("mavlink")]
    public void TheRobotGoesAsFarAsWasSaid(string protocol)
    {
        using var bench = new Bench(Speech.At(11, (0.5, BackTwo)), $"robot-protocol={protocol} motion-timeout=off", model: ToneGrammar.Driving);
        bench.Board.Robot.LinkLost += _ => Assert.Fail("The robot took the link for dead.");
        Assert.Equal("boot 5, command 2", bench.RunToEnd().Story);
        Assert.Equal(-2, bench.Board.Robot.Motion.Y, tolerance: 0.001);
    }

    [Theory]
    [InlineData("framed")]
    [InlineData("text")]
    [InlineData("mavlink")]
    public void ASpeedReachesTheRobot(string protocol)
    {
        Model model = ToneGrammar.Of("#JSGF V1.0; grammar g; public <drive> = a {code=1} | i <2-2> {code=10} {still};");
        using var bench = new Bench(Speech.Every(1.5, Forward, "ie"), $"robot-protocol={protocol}", model: model).RunToEnd();
        Assert.Equal(("boot 5, command 1, command 10", 2), (bench.Story, bench.Board.Robot.Motion.SpeedLevel));
    }

    [Fact]
    public void TheOneByteProtocolSendsAStopForAnAmountAndTheConsoleSaysWhy()
    {
        using var bench = new Bench(Speech.Every(1.5, Forward, BackTwo, Back), model: ToneGrammar.Driving);
        List<byte> bytes = [];
        bench.Board.Robot.Received += next => bytes.Add(next.Value);
        Assert.Equal("boot 5, command 1, unsent 5, command 2", bench.RunToEnd().Story);
        Assert.Equal([5, 1, 5, 2], bytes);
        Assert.Contains(bench.Log, line => line.StartsWith("i 2 (not sent: the one-byte protocol cannot carry an amount", StringComparison.Ordinal));
    }

    [Fact]
    public void AFlashStopsTheRobotInTheOldModelsTextAndInTheNewOnes()
    {
        static Model Stopping(string text) => ToneGrammar.Of($"#JSGF V1.0; grammar g; public <drive> = a {{code=1}} {{send=F}} | u {{send={text}}};");
        using var bench = new Bench(Speech.At(2, (0.5, Forward)), "robot-protocol=text text-end=none resends=0", model: Stopping("S"));
        string got = "";
        bench.Board.Robot.Received += next => got += (char)next.Value;
        using BoardConnection pc = bench.RunTo(1.5).Connect();
        pc.Flash(Stopping("H"));
        pc.Poll(Seconds(0.5));
        Assert.Equal("SFSH", got);
    }

    [Fact]
    public void AVehicleThatFallsSilentIsStoppedAndReported()
    {
        using var bench = new Bench(Speech.At(9, (1, Forward), (7, Forward)), "robot-protocol=mavlink motion-timeout=off", model: ToneModels.Full);
        using BoardConnection pc = bench.RunTo(2).Connect();
        Assert.Equal(VehicleState.Guided, pc.ReadStatus().Vehicle);
        bench.Board.Robot.Acknowledges = false;
        Assert.Equal("boot 5, command 1, unsent 5", bench.RunToEnd().Story);
        Assert.Equal(VehicleState.Silent, pc.ReadStatus().Vehicle);
        Assert.Single(bench.Log, line => line.StartsWith("The vehicle sends no heartbeat", StringComparison.Ordinal));
    }
}
