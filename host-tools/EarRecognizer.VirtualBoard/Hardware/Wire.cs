using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.VirtualBoard.Hardware;

/// <summary>What the firmware meant by the bytes that it is sending to the robot. Every code gets a new one.</summary>
/// <param name="StopReason">The reason for the latest stop, which heartbeats repeat.</param>
internal sealed record CodeLabel(SendReason Reason, SendReason StopReason, bool IsFramed, Model? Model)
{
    /// <summary>Null where the bytes are the code itself.</summary>
    public Telling? Telling { get; init; }
}

/// <summary>What a text or a MAVLink target of so many bytes stands for.</summary>
/// <param name="Word">Null for a stop that nobody said.</param>
internal sealed record Telling(int Code, int Length, WordResult? Word);

internal readonly record struct WireByte(TimeSpan Arrival, byte Value, CodeLabel? Label);

/// <summary>One direction of a serial line, at ten bits a byte. Its faults are seeded.</summary>
internal sealed class Wire(int seed)
{
    private readonly Queue<WireByte> _bytes = new();
    private Random _random = new(seed);

    /// <summary>A byte has set out, and will arrive as given.</summary>
    public event Action<WireByte>? Sent;

    public int Baud { get; set; } = PcLink.Baud;

    public TimeSpan Delay { get; set; }

    /// <summary>The share of bytes that never arrive.</summary>
    public double Loss { get; set; }

    /// <summary>The share of bytes that arrive changed.</summary>
    public double Corruption { get; set; }

    /// <summary>How many more bytes get through before the wire is cut. Null for no cut.</summary>
    public long? CutAfter { get; set; }

    public long BytesSent { get; private set; }

    public CodeLabel? Label { get; set; }

    public TimeSpan ByteTime => TimeSpan.FromTicks(((10 * TimeSpan.TicksPerSecond) + Baud - 1) / Baud);

    /// <summary>When the last byte will have left the sender.</summary>
    public TimeSpan BusyUntil { get; private set; }

    public void Seed(int value) => _random = new Random(value);

    public void Send(ReadOnlySpan<byte> bytes, TimeSpan now)
    {
        foreach (byte value in bytes)
        {
            BytesSent++;
            BusyUntil = (BusyUntil > now ? BusyUntil : now) + ByteTime;
            if (CutAfter <= 0 || Happens(Loss))
            {
                continue;
            }

            CutAfter--;
            var sent = new WireByte(BusyUntil + Delay, Happens(Corruption) ? (byte)(value ^ _random.Next(1, 256)) : value, Label);
            _bytes.Enqueue(sent);
            Sent?.Invoke(sent);
        }
    }

    public bool HasArrived(TimeSpan now) => _bytes.TryPeek(out WireByte next) && next.Arrival <= now;

    public bool TryReceive(TimeSpan now, out WireByte received)
    {
        received = default;
        return HasArrived(now) && _bytes.TryDequeue(out received);
    }

    /// <summary>Takes what has arrived, and returns how much that was.</summary>
    public int Receive(TimeSpan now, Span<byte> buffer)
    {
        int count = 0;
        while (count < buffer.Length && TryReceive(now, out WireByte next))
        {
            buffer[count++] = next.Value;
        }

        return count;
    }

    private bool Happens(double chance) => chance > 0 && _random.NextDouble() < chance;
}
