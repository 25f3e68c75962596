using EarRecognizer.Link;

namespace EarRecognizer.Board.Tests.Receiver;

/// <summary>The Arduino receiver, on the virtual board's cable and on its own.</summary>
public class ReceiverTests
{
    private const string Radio = "robot-protocol=framed robot-baud=9600 motion-timeout=off ";

    private static readonly byte[] Left = [0xA5, 0x11, 0x02, 0x03, 0xA1, 0xF0];

    /// <summary>The CRC is from Python's binascii.crc_hqx.</summary>
    private static readonly byte[] Left270 = [0xA5, 0x15, 0x02, 0x03, 0x0E, 0x01, 0x22, 0x0C];

    [SkippableTheory]
    [InlineData("one-byte")]
    [InlineData("framed")]
    public void ItObeysAndTheBoardTakesItsAcknowledgements(string protocol)
    {
        using var robot = new ArduinoRobot(framed: protocol == "framed");
        using var bench = new Bench(Speech.Every(1, Forward, Stop, Back), $"robot-protocol={protocol} motion-timeout=1.5");
        robot.Connect(bench.Board);
        robot.RunTo(bench, 5);
        Assert.Equal("halt 5, obey 1, halt 5, obey 2, halt 5", robot.Story);
        Assert.Equal(5, robot.Replies);
        Assert.Contains(bench.Lights, light => light.Leds.Acknowledge);
    }

    [SkippableTheory]
    [InlineData("one-byte")]
    [InlineData("framed")]
    public void ARejectedWordIsNoCommandAndAFaultHalts(string protocol)
    {
        using var robot = new ArduinoRobot(framed: protocol == "framed");
        using var bench = new Bench(Speech.At(3, (0.5, Forward)), $"robot-protocol={protocol} threshold=1");
        robot.Connect(bench.Board);
        robot.RunTo(bench, 1.5);
        bench.Board.Throw(new InvalidOperationException());
        robot.RunTo(bench, 2);
        Assert.Equal("halt 5, rejected 9, halt 5, halt 15", robot.Story);
    }

    [SkippableFact]
    public void AResendIsAcknowledgedButNeverActsAgain()
    {
        using var robot = new ArduinoRobot(framed: true);
        using var bench = new Bench(Speech.Every(2, Forward, Forward), Radio + " max-delay=off");
        robot.Connect(bench.Board);
        bench.Board.RobotCable.ToBoard.CutAfter = 0;
        robot.RunTo(bench, 5);
        Assert.Equal("halt 5, obey 1, obey 1", robot.Story);
        Assert.Equal(3 * 12, robot.Replies);
    }

    [SkippableTheory]
    [InlineData(1)]
    [InlineData(2)]
    public void OverALossyRadioEveryCommandActsOnceAndInOrder(int seed)
    {
        string[] words = new Random(seed).GetItems([Forward, Back, Stop], 30);
        using var robot = new ArduinoRobot(framed: true);
        using var bench = new Bench(Speech.Every(1, words), Radio);
        robot.Connect(bench.Board);
        bench.Board.RobotCable.Impair(seed, loss: 0.05, corruption: 0.01, delay: Seconds(0.1));
        robot.RunTo(bench, 32);
        Assert.Equal(words.Select(word => word == Stop ? "halt 5" : word == Forward ? "obey 1" : "obey 2").Prepend("halt 5"), robot.Actions.Select(action => action.Text));
        Assert.True(robot.Replies > 1.5 * words.Length, "The radio should have caused resends.");
    }

    [SkippableFact]
    public void ItHaltsWhenTheLinkDiesAndWaitsForTheNextCommand()
    {
        using var robot = new ArduinoRobot(framed: true);
        using var bench = new Bench(Speech.At(7, (0.5, Forward), (5, Back)), Radio);
        robot.Connect(bench.Board);
        robot.RunTo(bench, 2);
        bench.Board.RobotCable.IsPlugged = false;
        double cutMs = bench.Board.Now.TotalMilliseconds;
        robot.RunTo(bench, 3.5);
        bench.Board.RobotCable.IsPlugged = true;
        robot.RunTo(bench, 6);
        Assert.Equal("halt 5, obey 1, halt 0, obey 2", robot.Story);
        Assert.InRange(robot.Actions[2].TimeMs - cutMs, 880, 1060);
    }

    [SkippableTheory]
    [InlineData(true, "halt 5, obey 1, halt 5")]
    [InlineData(false, "halt 5, obey 1, halt 0")]
    public void WithOneByteItHaltsByItselfOnlyIfTheBoardsTimeoutNeverComes(bool staysPlugged, string story)
    {
        using var robot = new ArduinoRobot(framed: false);
        using var bench = new Bench(Speech.At(2, (0.5, Forward)));
        robot.Connect(bench.Board);
        robot.RunTo(bench, 2);
        bench.Board.RobotCable.IsPlugged = staysPlugged;
        robot.RunTo(bench, 10);
        Assert.Equal(story, robot.Story);
        Assert.Equal(staysPlugged ? 5000 : 6000, robot.Actions[2].TimeMs - robot.Actions[1].TimeMs, tolerance: 60.0);
    }

    [SkippableFact]
    public void WithOneByteOnlyAWordPutsOffTheHaltAndTheClockMayWrap()
    {
        using var robot = new ArduinoRobot(framed: false);
        robot.Receive(uint.MaxValue - 4999, 1);
        robot.Receive(uint.MaxValue - 999, 2);
        robot.Receive(3000, 0, 9);
        robot.PollAt(4999);
        robot.PollAt(5000);
        Assert.Equal("obey 1, obey 2, rejected 9, halt 0", robot.Story);
        Assert.Equal(5000u, robot.Actions[^1].TimeMs);
    }

    [SkippableFact]
    public void AHeartbeatDeliversAStopWhoseFramesWereLost()
    {
        using var robot = new ArduinoRobot(framed: true);
        robot.Receive(0, [.. Left, .. Frame(RobotFrameType.Heartbeat, 2, 0)]);
        Assert.Empty(robot.Receive(100, [.. Frame(RobotFrameType.Heartbeat, 3, 35), .. Frame(RobotFrameType.Heartbeat, 3, 35)]));
        Assert.Equal("obey 3, halt 35", robot.Story);
    }

    [SkippableFact]
    public void AfterAHeartbeatARebootedBoardMayUseTheNumberAgain()
    {
        using var robot = new ArduinoRobot(framed: true);
        Assert.Equal([0xA5, 0x14, 0x02, 0x03, 0x51, 0x1B], robot.Receive(0, Left));
        robot.Receive(100, [.. Frame(RobotFrameType.Heartbeat, 1, 0), .. Left]);
        Assert.Equal("obey 3, obey 3", robot.Story);
    }

    [SkippableFact]
    public void SilenceIsTimedAcrossTheClocksWrapAndALateResendDoesNotEndIt()
    {
        using var robot = new ArduinoRobot(framed: true);
        robot.Receive(uint.MaxValue - 499, Left);
        robot.PollAt(uint.MaxValue);
        robot.PollAt(499);
        robot.PollAt(500);
        robot.Receive(600, Left);
        Assert.Equal([(uint.MaxValue - 499, "obey 3"), (500, "halt 0")], robot.Actions);
    }

    [SkippableFact]
    public void NoiseDamagedFramesAndItsOwnEchoNeitherActNorKeepTheLinkAlive()
    {
        using var robot = new ArduinoRobot(framed: true);
        byte[] noise = new byte[1000];
        new Random(1).NextBytes(noise);
        IEnumerable<byte> damaged = Enumerable.Range(0, 48).SelectMany(bit => Left.Select((value, i) => (byte)(i == bit / 8 ? value ^ (1 << (bit % 8)) : value)));
        byte[] echo = robot.Receive(0, Frame(RobotFrameType.Command, 1, 1));
        Assert.Empty(robot.Receive(900, [.. noise, .. damaged, .. echo, .. Frame((RobotFrameType)0x21, 2, 3)]));
        robot.PollAt(1000);
        robot.Receive(1100, [0xA5, 0x11, .. Left]);
        Assert.Equal("obey 1, halt 0, obey 3", robot.Story);
    }

    [SkippableFact]
    public void TheSketchDrivesItsMotorsWithTheBoardsDefaults() => Assert.Equal(
        [$"{new BoardSettings()[Setting.RobotBaud]} baud", "1: 5 9", "9: 5 9", " 5 9", "3: 6 9", "5:", "2: 6 10", "15:", ""],
        KernelSources.Run(ArduinoRobot.Build("sketch_host"), "1", "9", "0", "3", "5", "2", "15").ReplaceLineEndings("\n").Split('\n'));

    [SkippableFact]
    public void AnAmountIsObeyedOnceAndNeverWithABitChanged()
    {
        using var robot = new ArduinoRobot(framed: true);
        Assert.Equal(Left270, Amount(2, 3, 270));
        Assert.Empty(robot.Receive(0, [.. Enumerable.Range(0, 64).SelectMany(bit => Left270.Select((value, i) => (byte)(i == bit / 8 ? value ^ (1 << (bit % 8)) : value)))]));
        Assert.All(Enumerable.Range(0, 2), _ => Assert.Equal([0xA5, 0x14, 0x02, 0x03, 0x51, 0x1B], robot.Receive(0, Left270)));
        Assert.Equal("amount 3 270", robot.Story);
    }

    [SkippableFact]
    public void TheBoardTakesItsAcknowledgementOfAnAmount()
    {
        using var robot = new ArduinoRobot(framed: true);
        using var bench = new Bench(Speech.Every(1.5, "ie", Back), Radio, model: ToneGrammar.Driving);
        robot.Connect(bench.Board);
        robot.RunTo(bench, 4);
        Assert.Equal(("halt 5, amount 2 2, obey 2", 3), (robot.Story, robot.Replies));
    }

    [SkippableFact]
    public void TheSketchTurnsAndDrivesForAsLongAsTheAmountTakes()
    {
        using var folder = new TempFolder();
        File.WriteAllText(folder.PathOf("RobotReceiver.ino"), File.ReadAllText(Repository.PathOf("board/RobotReceiver/RobotReceiver.ino")).Replace("::OneByte;", "::Framed;", StringComparison.Ordinal));
        static string[] Bytes(byte[] frame) => [.. frame.Select(value => $"{value}")];
        string[] beat = ["+750", .. Bytes(Frame(RobotFrameType.Heartbeat, 0, 0))];

        // It takes 6 ms for a degree and 2 s for a meter, and three times as long at speed 3 of 9.
        (string[] Input, string Pins)[] steps =
        [
            (Bytes(Amount(1, 3, 90)), " 6 9"), (["+539"], " 6 9"), (["+1"], ""),
            (Bytes(Amount(2, 10, 3)), ""), (Bytes(Amount(3, 6, 1)), " 5@85 9@85"), ([.. Enumerable.Repeat(beat, 7).SelectMany(each => each), "+749"], " 5@85 9@85"), (["+1"], ""),
            (Bytes(Amount(4, 4, 10)), " 5@85 10@85"), (Bytes(Frame(RobotFrameType.Command, 5, 2)), " 6@85 10@85"), (["+500"], " 6@85 10@85"), (Bytes(Amount(6, 6, 0)), ""),
        ];
        string[] lines = KernelSources.Run(ArduinoRobot.Build("sketch_host", folder.Root), [.. steps.SelectMany(step => step.Input)]).ReplaceLineEndings("\n").Split('\n');
        int at = 0;
        Assert.Equal(steps.Select(step => step.Pins), steps.Select(step => lines[at += step.Input.Length].Split(':')[^1]));
    }

    private static byte[] Amount(int sequence, int code, int amount)
    {
        byte[] frame = new byte[AmountFrame.Length];
        AmountFrame.Write(frame, sequence, code, amount);
        return frame;
    }

    private static byte[] Frame(RobotFrameType type, int sequence, int code)
    {
        byte[] frame = new byte[RobotFrame.Length];
        RobotFrame.Write(frame, type, sequence, code);
        return frame;
    }
}
