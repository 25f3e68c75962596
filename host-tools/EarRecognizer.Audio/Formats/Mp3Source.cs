using System.Buffers.Binary;
using System.Numerics;
using NLayer;

namespace EarRecognizer.Audio.Formats;

internal sealed class Mp3Source : AudioSource
{
    private const int DecoderDelay = 529;
    private const int MaxFrameSamples = 1152;

    private readonly Stream _stream;
    private readonly long _start;
    private readonly int _describingFrames;
    private readonly long _declaredFrames;
    private readonly int _leadSamples;
    private readonly long _endSample = long.MaxValue;

    public Mp3Source(Stream stream)
    {
        (_stream, _start) = (stream, stream.Position);
        Mp3Frame first = Mp3Frames.From(stream, _start).FirstOrDefault()
            ?? throw (Mp3Frames.HeaderAt(stream, _start) is null
                ? AudioFormatException.Unsupported("it is not audio in a known format")
                : AudioFormatException.Truncated("it ends inside its first frames"));
        SetLayout(first.SampleRate, first.Channels);

        ReadOnlySpan<byte> info = first.Body;
        if (info.Length < 12 || !(info.StartsWith("Xing"u8) || info.StartsWith("Info"u8)))
        {
            return;
        }

        // The first frame holds no sound, but the number of frames and the silence that the encoder added at each end.
        _describingFrames = 1;
        int flags = info[7];
        _declaredFrames = (flags & 1) != 0 ? BinaryPrimitives.ReadUInt32BigEndian(info[8..]) : 0;
        int gaps = 8 + (4 * BitOperations.PopCount((uint)flags & 0b1011)) + ((flags & 0b100) != 0 ? 100 : 0) + 21;
        if (info.Length >= gaps + 3 && _declaredFrames > 0 && info[gaps - 21] == 'L')
        {
            _leadSamples = ((info[gaps] << 4) | (info[gaps + 1] >> 4)) + DecoderDelay;
            _endSample = (_declaredFrames * first.SampleCount) + DecoderDelay - (((info[gaps + 1] & 15) << 8) | info[gaps + 2]);
        }
    }

    public override IEnumerable<Memory<float>> Blocks()
    {
        var decoder = new MpegFrameDecoder();
        float[] samples = new float[2 * MaxFrameSamples];
        long frames = 0;
        foreach (Mp3Frame frame in Mp3Frames.From(_stream, _start).Skip(_describingFrames))
        {
            if (frame.Channels != Channels)
            {
                throw AudioFormatException.Unsupported("it changes between mono and stereo");
            }

            Array.Clear(samples);
            decoder.DecodeFrame(frame, samples, 0);
            long position = frames++ * frame.SampleCount;
            int from = (int)Math.Clamp(_leadSamples - position, 0, frame.SampleCount);

            // Frames beyond the declared number belong to a file that was appended.
            int to = frames > _declaredFrames ? frame.SampleCount : (int)Math.Clamp(_endSample - position, from, frame.SampleCount);
            yield return samples.AsMemory(from * Channels, (to - from) * Channels);
        }

        CheckWhole(frames);
    }

    /// <summary>Throws if the file is cut, without decoding it.</summary>
    public void CheckWhole() => CheckWhole(Mp3Frames.From(_stream, _start).Skip(_describingFrames).LongCount());

    private void CheckWhole(long frames)
    {
        if (frames + _describingFrames < _declaredFrames)
        {
            throw AudioFormatException.Truncated($"{frames} of {_declaredFrames} frames are there");
        }
    }
}
