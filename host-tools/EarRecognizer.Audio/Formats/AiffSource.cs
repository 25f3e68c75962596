using System.Buffers.Binary;
using NAudio.Wave;

namespace EarRecognizer.Audio.Formats;

/// <summary>AIFF with plain samples, read by NAudio.</summary>
internal sealed class AiffSource : AudioSource
{
    private const int FormHeaderBytes = 8;

    private readonly Stream _stream;
    private readonly long _start;

    public AiffSource(Stream stream)
    {
        (_stream, _start) = (stream, stream.Position);
        Span<byte> form = stackalloc byte[FormHeaderBytes];
        stream.ReadExactly(form);
        long declared = BinaryPrimitives.ReadUInt32BigEndian(form[4..]);
        long present = stream.Length - stream.Position;

        // sox declares 2 GB when it writes to a pipe, and some writers count a last byte of padding that they leave out.
        if (declared > present + 1 && declared < 0x7F000000)
        {
            throw AudioFormatException.Truncated($"{present} of {declared} bytes are there");
        }

        using AiffFileReader reader = OpenReader();
        SetLayout(reader.WaveFormat.SampleRate, reader.WaveFormat.Channels);
    }

    public override IEnumerable<Memory<float>> Blocks()
    {
        using AiffFileReader reader = OpenReader();
        ISampleProvider sound = reader.ToSampleProvider();
        float[] samples = new float[BlockFrames * Channels];
        for (int count; (count = sound.Read(samples.AsSpan())) > 0;)
        {
            yield return samples.AsMemory(0, count - (count % Channels));
        }
    }

    private AiffFileReader OpenReader()
    {
        const string Foreign = "an AIFF that is compressed or has no length";
        try
        {
            _stream.Position = _start;
            var reader = new AiffFileReader(_stream);
            return reader is { Length: > 0, WaveFormat.BitsPerSample: 8 or 16 or 24 or 32 } ? reader : throw new ForeignEncodingException(Foreign);
        }
        catch (FormatException)
        {
            throw new ForeignEncodingException(Foreign);
        }
    }
}
