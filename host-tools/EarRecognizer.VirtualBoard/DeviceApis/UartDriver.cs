using EarRecognizer.App.Links;
using EarRecognizer.VirtualBoard.Hardware;
using EarRecognizer.VirtualBoard.Timing;

namespace EarRecognizer.VirtualBoard;

/// <summary>What lies between an open port and its cable: the UART's FIFOs, and the driver's tasks that serve them.</summary>
internal sealed class UartDriver(Chip chip, Cable cable, SerialPort port)
{
    private const int FifoBytes = 128;

    // ESP-IDF's defaults: when the transmitter is refilled, and when received bytes are passed on.
    private const int RefillAtBytes = 10;
    private const int ChunkBytes = 120;
    private const int ChunkGapBytes = 10;

    private readonly TimeSpan _openedAt = chip.Board.Now;
    private readonly List<byte> _chunk = [];
    private TimeSpan _chunkEndsAt;

    // It is still in the caller's array.
    private ReadOnlyMemory<byte> _unsent;

    public Cable Cable => cable;

    /// <summary>What does not fit the port's buffer is silently lost.</summary>
    public Queue<byte> Received { get; } = new();

    private TimeSpan RefillAt => cable.FromBoard.BusyUntil - (cable.FromBoard.ByteTime * RefillAtBytes);

    /// <summary>There is no buffer but the FIFO. The caller waits for an event that says that the rest has gone into it.</summary>
    public void Write(ReadOnlyMemory<byte> bytes)
    {
        FinishSending();
        Wire wire = cable.FromBoard;
        int waiting = (int)Math.Ceiling(Math.Max(0, (wire.BusyUntil - chip.Board.Now) / wire.ByteTime));
        _unsent = bytes;
        Fill(Math.Max(0, FifoBytes - waiting), chip.Board.Now);
        if (!_unsent.IsEmpty && !chip.HasStaleSentEvent)
        {
            FinishSending();
            chip.SleepUntil(chip.Board.Now);
        }
    }

    /// <summary>Does what the driver's tasks have done by now.</summary>
    public void Advance(TimeSpan now)
    {
        while (!_unsent.IsEmpty && RefillAt <= now)
        {
            Fill(FifoBytes - RefillAtBytes, RefillAt);
        }

        while (cable.ToBoard.TryReceive(now, out WireByte next))
        {
            if (next.Arrival > _chunkEndsAt || _chunk.Count == ChunkBytes)
            {
                PassOnChunk();
            }

            if (next.Arrival > _openedAt)
            {
                _chunk.Add(next.Value);
                _chunkEndsAt = next.Arrival + (cable.ToBoard.ByteTime * ChunkGapBytes);
            }
        }

        if (now >= _chunkEndsAt)
        {
            PassOnChunk();
        }
    }

    private void FinishSending()
    {
        while (!_unsent.IsEmpty)
        {
            chip.WaitUntil(RefillAt);
            Advance(chip.Board.Now);
        }
    }

    private void Fill(int room, TimeSpan time)
    {
        int count = Math.Min(room, _unsent.Length);
        cable.FromBoard.Send(_unsent.Span[..count], time);
        _unsent = _unsent[count..];
    }

    private void PassOnChunk()
    {
        if (_chunk.Count == 0)
        {
            return;
        }

        foreach (byte value in _chunk.Take(port.ReadBufferSize - Received.Count))
        {
            Received.Enqueue(value);
        }

        DriverCall.SerialChunk.Charge(_chunk.Count);
        _chunk.Clear();

        // With or without a subscriber.
        if (Received.Count >= port.ReceivedBytesThreshold)
        {
            DriverCall.SerialEvent.Charge();
        }
    }
}
