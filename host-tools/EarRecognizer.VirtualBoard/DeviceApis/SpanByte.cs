using EarRecognizer.VirtualBoard.Timing;

namespace System;

/// <summary>nanoFramework's span, as far as the firmware uses it.</summary>
internal readonly ref struct SpanByte(byte[] array)
{
    public Span<byte> Bytes { get; } = array;

    public static implicit operator SpanByte(byte[] array)
    {
        DriverCall.NewSpan.Charge();
        return new(array);
    }
}
