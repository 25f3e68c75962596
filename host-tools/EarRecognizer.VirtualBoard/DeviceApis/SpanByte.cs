using EarRecognizer.VirtualBoard.Timing;

namespace System;

/// <summary>nanoFramework's span, as far as the firmware uses it. It is a struct, and nanoCLR keeps those on its heap.</summary>
internal readonly ref struct SpanByte
{
    public SpanByte(byte[] array, int start, int length)
    {
        DriverCall.NewSpan.Charge();
        Bytes = array.AsSpan(start, length);
        Start = start;
    }

    internal Span<byte> Bytes { get; }

    internal int Start { get; }

    public static implicit operator SpanByte(byte[] array) => new(array, 0, array.Length);
}
