using EarRecognizer.BoardClient;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Hardware;
using EarRecognizer.VirtualBoard.Timing;

namespace EarRecognizer.Board.Tests;

public class MemoryTests
{
    /// <summary>It counts all that the firmware ever allocates, which is more than is ever live.</summary>
    [Fact]
    public void TwoLargeModelsAndAFullQueueOfLongTakesFitTheHeap()
    {
        short[] audio = [.. Speech.At(2), .. Speech.Every(2.5, Enumerable.Repeat("aiaia", 33))];
        using var bench = new Bench(audio, options: new BoardOptions { Drive = VirtualDrive.Holding(Large) });
        using BoardConnection pc = bench.Connect();
        pc.StartSampling();
        while (!bench.Board.Audio.HasEnded)
        {
            bench.Board.Run(Seconds(2));
            pc.ReadStatus();
        }

        Assert.NotEqual(0, pc.ReadStatus().TakesDropped);
        pc.Flash(Large);
        pc.StartSampling();
        bench.Board.Run(Seconds(0.1));
        Assert.InRange(bench.Board.Meter.Heap.AllocatedBytes, 2 * Large.Bytes.Length, NanoHeap.Bytes);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ScoringAWordAllocatesNoMoreThanTheDriversDoInSilence(bool stock)
    {
        (long Bytes, long Frames) Run(short[] audio)
        {
            using var bench = new Bench(audio, "robot-protocol=framed push-to-talk=on", new BoardOptions { Stock = stock }).RunTo(0.5);
            long before = bench.Board.Meter.Heap.AllocatedBytes;
            return (bench.RunTo(20).Board.Meter.Heap.AllocatedBytes - before, bench.Board.FramesScored);
        }

        // The talk switch is up, so the word is scored and lights nothing. The smallest object has 12 bytes.
        ((long spoken, long frames), (long silent, _)) = (Run(Speech.At(4, (1, "aiaia"))), Run(Speech.At(4)));
        Assert.True(frames > 80);
        Assert.InRange(spoken, 0, silent + frames);
    }
}
