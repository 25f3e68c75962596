using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Robot;

namespace EarRecognizer.Board.Tests;

public class RobotSafetyTests
{
    private const string Radio = "robot-protocol=framed robot-baud=9600 ";

    [Fact]
    public void AMotionThatNothingFollowsIsStoppedOnce()
    {
        using var bench = new Bench(Speech.At(15, (0.5, Forward), (3, Horn))).RunToEnd();
        Assert.Equal("boot 5, command 1, command 20, timeout 5", bench.Story);
        Assert.Equal(5, (bench.Acted[3].Time - bench.Acted[1].Time).TotalSeconds, tolerance: 0.04);
        Assert.Equal(5 * RobotMotion.MetresPerSecond, bench.Board.Robot.Motion.Y, tolerance: 0.02);
    }

    [Theory]
    [InlineData("motion-timeout=1.5", Back, "boot 5, command 1, command 2, timeout 5")]
    [InlineData("motion-timeout=1.5", Stop, "boot 5, command 1, command 5")]
    [InlineData("motion-timeout=off", Back, "boot 5, command 1, command 2")]
    [InlineData("threshold=1", Back, "boot 5, rejected 9, rejected 9")]
    public void TheTimeoutRunsOnlyWhileTheRobotMoves(string settings, string second, string story)
    {
        using var bench = new Bench(Speech.At(8, (0.5, Forward), (1.5, second)), settings).RunToEnd();
        Assert.Equal(story, bench.Story);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(3)]
    public void ASilentRobotGetsABoundedNumberOfResendsAndEveryWord(int resends)
    {
        using var bench = new Bench(Speech.Every(0.7, Forward, Back), $"resends={resends}");
        bench.Board.Robot.Acknowledges = false;
        bench.RunToEnd();
        Assert.Equal(new[] { 5, 1, 2 }.SelectMany(code => Enumerable.Repeat(code, resends + 1)), bench.Acted.Select(acted => acted.Code));
        Assert.DoesNotContain(bench.Lights, light => light.Leds.Acknowledge);
        Assert.Equal(0, bench.Board.Microphone.LostSamples);
    }

    [Theory]
    [InlineData("one-byte")]
    [InlineData("framed")]
    public void AStopOvertakesACodeThatIsBeingResent(string protocol)
    {
        short[] audio = Speech.At(6, (1, Forward), (1.55, Stop));
        using var answering = new Bench(audio, $"robot-protocol={protocol}").RunToEnd();
        using var silent = new Bench(audio, $"robot-protocol={protocol} resends=10").RunTo(0.5);
        silent.Board.Robot.Acknowledges = false;
        silent.RunToEnd();

        RobotEvent stop = silent.Acted.First(acted => acted.Word == Stop);
        Assert.Equal(answering.Acted[^1].Time.TotalSeconds, stop.Time.TotalSeconds, tolerance: 0.002);
        Assert.Contains(silent.Acted, acted => acted.Word == Forward);
        Assert.All(silent.Acted.Where(acted => acted.Time > stop.Time), acted => Assert.Equal(5, acted.Code));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void OverALossyRadioEveryCommandActsOnceAndInOrder(int seed)
    {
        string[] words = Speech.Mixed(40, seed);
        using var bench = new Bench(Speech.Every(1, words), Radio + "motion-timeout=off");
        bench.Board.RobotCable.Impair(seed, loss: 0.05, corruption: 0.01, delay: Seconds(0.1));
        bench.Board.Robot.LinkLost += _ => Assert.Fail("The robot took the link for dead.");
        bench.RunTo(42);
        Assert.Equal(words, bench.Words);
    }

    [Fact]
    public void TheSequenceNumberWrapsWithoutLosingACommand()
    {
        short[] word = Speech.At(0.6, (0.1, Back));
        using var bench = new Bench([.. Speech.At(1), .. Enumerable.Repeat(word, 270).SelectMany(samples => samples)], Radio).RunToEnd();
        Assert.Equal(Enumerable.Repeat(Back, 270), bench.Words);
    }

    [Fact]
    public void TheRobotHaltsWhenTheFramedLinkDies()
    {
        using var bench = new Bench(Speech.At(5, (0.5, Forward)), Radio).RunTo(2);
        Assert.True(bench.Board.Robot.Motion.IsMoving);
        bench.Board.RobotCable.IsPlugged = false;
        Assert.False(bench.RunTo(3.05).Board.Robot.Motion.IsMoving);
    }

    [Fact]
    public void HeartbeatsDeliverAStopWhoseOwnFramesWereAllLost()
    {
        using var bench = new Bench(Speech.At(5, (0.5, Forward), (2, Stop)), Radio + "resends=0").RunTo(2.3);
        bench.Board.RobotCable.IsPlugged = false;
        Assert.True(bench.RunTo(2.9).Board.Robot.Motion.IsMoving);
        bench.Board.RobotCable.IsPlugged = true;
        Assert.False(bench.RunTo(3.15).Board.Robot.Motion.IsMoving);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AfterARebootTheSameCommandWithTheSameNumberActsAgain(bool bootStopArrives)
    {
        using var bench = new Bench(Speech.At(6, (0.5, Forward), (4.5, Forward)), Radio).RunTo(1.1);
        bench.Board.RobotCable.IsPlugged = bootStopArrives;
        bench.Board.Reset();
        bench.RunTo(3.5).Board.RobotCable.IsPlugged = true;
        Assert.False(bench.Board.Robot.Motion.IsMoving);
        Assert.Equal([Forward, Forward], bench.RunToEnd().Words.AsEnumerable());
    }

    [Theory]
    [InlineData(true, 1, false)]
    [InlineData(false, 0, false)]
    [InlineData(false, 1, false)]
    [InlineData(false, 1, true)]
    public void ASilentOrChatteringRobotCausesNoStallAndNoDoubledCommand(bool acknowledges, double chatter, bool stock)
    {
        string[] words = Speech.Mixed(10, seed: 4);
        using var bench = new Bench(Speech.Every(stock ? 1.5 * StockWordSeconds : 1.5, words), "robot-protocol=framed motion-timeout=off", new BoardOptions { Stock = stock });
        (bench.Board.Robot.Acknowledges, bench.Board.Robot.Chatter) = (acknowledges, chatter);
        Assert.Equal(words, bench.RunToEnd().Words);
        Assert.Equal(0, bench.Board.Microphone.LostSamples);
    }

    [Fact]
    public void FramesAreAsDocumented()
    {
        // The CRC is from Python's binascii.crc_hqx.
        byte[] frame = new byte[RobotFrame.Length];
        RobotFrame.Write(frame, RobotFrameType.Command, 2, 3);
        Assert.Equal([0xA5, 0x11, 0x02, 0x03, 0xA1, 0xF0], frame);
    }
}
