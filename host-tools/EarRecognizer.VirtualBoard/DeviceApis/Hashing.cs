using EarRecognizer.VirtualBoard.Timing;

// This hides the desktop's System.IO.Hashing.Crc32 from the firmware's device code alone; see SerialPort.cs.
namespace EarRecognizer.App.Devices;

internal sealed class Crc32
{
    private int _crc;

    public static uint HashToUInt32(SpanByte source) => (uint)Continue(0, source);

    public void Append(SpanByte source) => _crc = Continue(_crc, source);

    public uint GetCurrentHashAsUInt32() => (uint)_crc;

    private static int Continue(int crc, SpanByte source)
    {
        if (source.Start > short.MaxValue || source.Bytes.Length > short.MaxValue)
        {
            throw new ArgumentException("The real driver keeps the offset and the length in 16 bits, and would read other memory.");
        }

        DriverCall.Crc.Charge(source.Bytes.Length);

        // The real one starts again after an empty span.
        return source.Bytes.IsEmpty ? 0 : Core.Crc32.Of(source.Bytes.ToArray(), 0, source.Bytes.Length, crc);
    }
}
