using EarRecognizer.Core;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Board.Tests;

public class SoundFeedTests
{
    [Theory]
    [InlineData(0.6)]
    [InlineData(0.7)]
    [InlineData(0.8)]
    [InlineData(0.9)]
    [InlineData(1.3)]
    public void ARecordingFinishesItsWordBeforeItStartsAgain(double seconds)
    {
        var recording = new Recording(Speech.Every(1.5, Forward, Back), replaysForPc: true);
        using var bench = new Bench(options: new BoardOptions { Audio = recording }).RunTo(seconds + 0.72);
        recording.Rewind();
        Assert.Equal("boot 5, command 1, command 1, command 2", bench.RunToEnd().Story);
    }

    [Fact]
    public async Task AudioThatHasEndedIsNotWaitedFor()
    {
        var live = new LiveAudio { Patience = Timeout.InfiniteTimeSpan };
        short[] heard = new short[Framing.Hop];
        live.Push([1000, 2000]);
        Task reading = Task.Run(() => live.Read(heard));

        live.End();

        await reading.WaitAsync(Seconds(120));
        Assert.Equal([1000, 2000], heard[..2]);
        Assert.True(live.HasEnded);
    }
}
