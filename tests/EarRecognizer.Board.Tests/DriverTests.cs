using EarRecognizer.BoardClient;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Timing;

namespace EarRecognizer.Board.Tests;

/// <summary>The traps in nanoFramework's drivers for the ESP32, which the virtual board has too.</summary>
public class DriverTests
{
    [Theory]
    [InlineData("robot-protocol=framed")]
    [InlineData("robot-baud=9600")]
    [InlineData(null)]
    public void LongFramesArriveWholeAfterANewRobotLinkOrARestart(string? setting)
    {
        using var bench = new Bench().RunTo(0.5);
        if (setting is null)
        {
            bench.Board.Throw(new InvalidOperationException());
            bench.RunTo(5);
        }

        using BoardConnection pc = bench.Connect();
        pc.WriteSettings(SettingsText.Apply(pc.ReadSettings(), setting is null ? [] : [setting]));
        int resends = pc.Resends;
        Assert.Equal(Tones.Bytes, pc.ReadModel().Bytes);
        Assert.Equal(resends, pc.Resends);
    }

    [Fact]
    public void ReceivedBytesStartNoEventThread()
    {
        Dictionary<string, long> profile = [];
        using var bench = new Bench(options: new BoardOptions { Profile = profile });
        bench.Board.Robot.Chatter = 0.5;
        using BoardConnection pc = bench.Connect();
        pc.Flash(Recoded);
        Assert.Contains(DriverCall.SerialChunk.Name, profile.Keys);
        Assert.DoesNotContain(DriverCall.SerialEvent.Name, profile.Keys);
    }

    [Theory]
    [InlineData(LiveTopics.None, 45)]
    [InlineData(LiveTopics.All, 15)]
    public void NoCollectionKeepsAudioWaitingForLong(LiveTopics watched, int minutes)
    {
        using var bench = new Bench(options: new BoardOptions { Slowdown = 1.4 });
        using BoardConnection pc = bench.Connect();
        pc.Watch(watched);
        pc.Poll(TimeSpan.FromMinutes(minutes));
        Assert.True(bench.Board.Meter.Heap.AllocatedBytes > NanoHeap.Bytes);
        Assert.InRange(bench.Board.Microphone.LongestWait, TimeSpan.Zero, Seconds(0.06));
    }

    [Fact]
    public void AnUnpoweredCodecLeavesTheLoopTimeToAnswerAndIsFoundWhenItsPowerComes()
    {
        using var bench = new Bench(Speech.At(76, (75, Back)));
        bench.Board.Microphone.IsPowered = false;
        using BoardConnection pc = bench.Connect();
        bench.RunTo(60);
        Assert.InRange(bench.Board.Idle, Seconds(40), Seconds(60));
        BoardStatus status = pc.ReadStatus();
        Assert.Equal((Fault.CodecMissing, 0), (status.Fault, status.Overruns));

        bench.Board.Microphone.IsPowered = true;
        Assert.Equal("boot 5, fault 5, fault 15, command 2", bench.RunToEnd().Story);
    }

    [Fact]
    public void ShortStallsInsideReadsHideNoOverrun()
    {
        var random = new Random(1);
        int losses = 0;
        for (int trial = 0; trial < 60; trial++)
        {
            // They come in threes, each short enough to pass for a wait, after a longer one that a whole buffer still covers.
            using var bench = new Bench().RunTo(0.5);
            bench.Board.StallReads(Enumerable.Range(0, random.Next(8, 40)).Select(read => TimeSpan.FromMilliseconds(read % 4 == 0 ? random.Next(100, 240) : random.Next(30, 95))));
            bench.Board.Run(Seconds(5));
            using BoardConnection pc = bench.Connect();
            bool lost = bench.Board.Microphone.LostSamples > 0;
            losses += lost ? 1 : 0;
            Assert.True(pc.ReadStatus().Overruns > 0 ? bench.Board.Microphone.LongestWait > Seconds(0.35) : !lost);
        }

        Assert.InRange(losses, 10, 50);
    }
}
