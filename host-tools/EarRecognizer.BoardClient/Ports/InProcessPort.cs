using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Hardware;

namespace EarRecognizer.BoardClient.Ports;

/// <summary>A virtual board in this process. It runs only while the port is being read, so a slow PC misses nothing.</summary>
internal sealed class InProcessPort(SimulatedBoard board, bool ownsBoard = false) : ILinkPort
{
    public const string PortName = "virtual";

    /// <summary>It hands bytes over in bursts, as a USB adapter does. Each hand-over changes threads, which is slow on a busy PC.</summary>
    private static readonly TimeSpan Latency = TimeSpan.FromMilliseconds(4);

    public SimulatedBoard Board => board;

    public string Name => PortName;

    public TimeSpan Now => board.Now;

    public bool RunsByItself => false;

    public void Write(ReadOnlySpan<byte> bytes) => board.PcCable.ToBoard.Send(bytes, board.Now);

    public int Read(byte[] buffer, int offset, int count, TimeSpan timeout)
    {
        Wire wire = board.PcCable.FromBoard;
        board.RunUntil(() => wire.HasArrived(board.Now < wire.BusyUntil + wire.Delay ? board.Now - Latency : board.Now), timeout);
        return wire.Receive(board.Now, buffer.AsSpan(offset, count));
    }

    public void Dispose()
    {
        if (ownsBoard)
        {
            board.Dispose();
        }
    }
}
