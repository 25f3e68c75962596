using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Hardware;

namespace EarRecognizer.Board.Tests;

public class FaultTests
{
    [Fact]
    public void AMissingCodecIsShownEverywhereUntilItComesBack()
    {
        using var bench = new Bench(Speech.At(7, (0.5, Forward), (6, Back)));
        bench.Board.Microphone.IsPresent = false;
        using (BoardConnection pc = bench.RunTo(2).Connect())
        {
            Assert.Equal(Fault.CodecMissing, pc.ReadStatus().Fault);
            Assert.Equal(RobotCodes.Error, bench.Board.Panel.Leds.Code);
            bench.Board.Microphone.IsPresent = true;
            bench.RunTo(5);
            Assert.Equal(Fault.None, pc.ReadStatus().Fault);
            Assert.Equal(new Leds(1), bench.Board.Panel.Leds);
        }

        Assert.Equal("boot 5, fault 5, fault 15, command 2", bench.RunToEnd().Story);
    }

    [Theory]
    [InlineData(0, "wm8960")]
    [InlineData(-1234, "inmp441")]
    public void FiveSecondsOfConstantSamplesAreAFaultThatEndsByItself(short value, string microphone)
    {
        using var bench = new Bench(Speech.At(9, (7.5, Back)), $"microphone={microphone}").RunTo(1);
        using BoardConnection pc = bench.Connect();
        List<Fault> told = [];
        pc.Events.Fault += (fault, _) => told.Add(fault);
        bench.Board.Microphone.StuckAt = value;
        pc.Poll(Seconds(5));
        Assert.Equal(RobotCodes.Error, bench.Board.Panel.Leds.Code);
        bench.Board.Microphone.StuckAt = null;
        pc.Poll(Seconds(3));
        Assert.Equal([Fault.NoSignal, Fault.None], told);
        Assert.Equal("boot 5, fault 5, fault 15, command 2", bench.Story);
    }

    [Fact]
    public void AWordThatEndsADigitalSilenceIsHeard()
    {
        using var bench = new Bench([.. new short[Speech.SampleAt(6)], .. Speech.At(1, (0, Back))]).RunToEnd();
        Assert.Equal("boot 5, fault 5, fault 15, command 2", bench.Story);
    }

    [Fact]
    public void ACodecThatLostItsRegistersIsSetUpAgain()
    {
        using var bench = new Bench(Speech.At(10, (8.5, Back))).RunTo(1);
        bench.Board.Microphone.Wm8960.Reset();
        Assert.Equal("boot 5, fault 5, fault 15, command 2", bench.RunToEnd().Story);
    }

    [Fact]
    public void NoAudioIsLostWithoutTheFirmwareCountingIt()
    {
        for (int stallMs = 300; stallMs < 700; stallMs += 7)
        {
            using var bench = new Bench().RunTo(0.1 + (stallMs / 5000.0));
            bench.Board.Stall(TimeSpan.FromMilliseconds(stallMs));
            bench.Board.Run(Seconds(1.5));
            using BoardConnection pc = bench.Connect();
            int overruns = pc.ReadStatus().Overruns;
            Assert.InRange(overruns, bench.Board.Microphone.LostSamples > 0 ? 1 : 0, stallMs < 380 ? 0 : 1);
        }
    }

    [Fact]
    public void AWordWithAHoleIsRejectedAndHearingGoesOn()
    {
        using var bench = new Bench(Speech.At(5, (0.5, "aaaa"), (3.5, Back))).RunTo(0.8);
        bench.Board.Stall(Seconds(0.7));
        Assert.Equal("boot 5, rejected 9, command 2", bench.RunToEnd().Story);
        Assert.True(bench.Board.Microphone.LostSamples > 0);
    }

    [Fact]
    public void AnExceptionStopsTheRobotIsShownAndRestartsTheFirmware()
    {
        using var bench = new Bench(Speech.At(6, (0.5, Forward), (5, Back))).RunTo(1.2);
        bench.Board.Throw(new InvalidOperationException("cosmic ray"));
        Assert.Equal(RobotCodes.Error, bench.RunTo(1.5).Board.Panel.Leds.Code);
        Assert.False(bench.Board.Robot.Motion.IsMoving);
        Assert.Equal("boot 5, command 1, fault 5, fault 15, boot 5, command 2", bench.RunToEnd().Story);

        using BoardConnection pc = bench.Connect();
        Assert.Equal("InvalidOperationException: cosmic ray", pc.Info.LastError);
        Assert.Equal(1, pc.ReadStatus().Restarts);
    }

    [Fact]
    public void AUartThatFailsToOpenOnceOpensAfterTheRestart()
    {
        using var bench = new Bench(Speech.Every(1, Forward));
        bench.Board.Throw(new InvalidOperationException("no memory for the driver"));
        Assert.Equal("boot 5, command 1", bench.RunToEnd().Story);
        Assert.Contains("no memory for the driver", bench.Log[0]);
    }

    [Theory]
    [InlineData(1L << 31, "framed")]
    [InlineData(1L << 32, "framed")]
    [InlineData((1L << 31) * 1000, "framed")]
    [InlineData((1L << 32) * 1000, "framed")]
    [InlineData((1L << 31) * 1000, "text")]
    [InlineData((1L << 31) * 1000, "mavlink")]
    public void AClockThatWrapsChangesNothing(long wrapUs, string protocol)
    {
        short[] audio = Speech.At(5, (0.5, Forward), (4, Back));
        string settings = $"robot-protocol={protocol} motion-timeout=2 text-repeat=0.1";
        using var plain = new Bench(audio, settings).RunToEnd();
        using var wrapping = new Bench(audio, settings, new BoardOptions { ClockStart = TimeSpan.FromMicroseconds(wrapUs) - Seconds(2.5) }).RunToEnd();
        Assert.Equal("boot 5, command 1, timeout 5, command 2", plain.Story);
        Assert.Equivalent(plain.Acted, wrapping.Acted, strict: true);
        Assert.Equal(plain.Story, wrapping.Story);
        Assert.Equal(plain.Lights, wrapping.Lights);
        Assert.Equal(plain.Board.RobotCable.FromBoard.BytesSent, wrapping.Board.RobotCable.FromBoard.BytesSent);
    }
}
