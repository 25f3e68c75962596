using System.Buffers.Binary;
using NLayer;

namespace EarRecognizer.Audio.Formats;

/// <summary>Walks the frames of an MP3 file. NLayer's own walk remembers every frame, and takes a cut file for a whole one.</summary>
internal static class Mp3Frames
{
    private const int MaxLeadingJunk = 1 << 16;
    private const int MaxTags = 16;

    /// <summary>Where the file's content starts, after any ID3v2 tags.</summary>
    public static long SkipTags(Stream stream)
    {
        Span<byte> tag = stackalloc byte[10];
        long start = 0;
        for (int tags = 0; tags < MaxTags; tags++)
        {
            stream.Position = start;
            if (stream.ReadAtLeast(tag, tag.Length, throwOnEndOfStream: false) < tag.Length || !tag.StartsWith("ID3"u8))
            {
                break;
            }

            int footer = (tag[5] & 0x10) != 0 ? tag.Length : 0;
            start += tag.Length + footer + ((tag[6] << 21) | (tag[7] << 14) | (tag[8] << 7) | tag[9]);
            if (start > stream.Length)
            {
                throw AudioFormatException.Truncated("it ends inside its tags");
            }
        }

        return start;
    }

    public static IEnumerable<Mp3Frame> From(Stream stream, long start)
    {
        long length = stream.Length;
        Mp3Frame? previous = null;
        bool inStep = false;
        for (long position = start; position + 4 <= length && (previous is not null || position - start < MaxLeadingJunk);)
        {
            Mp3Frame? frame = HeaderAt(stream, position);
            inStep = frame is not null && (previous is null || frame.SampleRate == previous.SampleRate) && (inStep || StartsRun(stream, position, frame));
            if (!inStep)
            {
                position++;
                continue;
            }

            if (position + frame!.FrameLength > length)
            {
                throw AudioFormatException.Truncated("it ends inside a frame");
            }

            stream.Position = position;
            frame.Load(stream);
            position += frame.FrameLength;
            yield return previous = frame;
        }
    }

    public static bool StartsRunAt(Stream stream, long position) => HeaderAt(stream, position) is { } first && StartsRun(stream, position, first);

    // Other data can look like one frame header, but hardly like three in step.
    private static bool StartsRun(Stream stream, long position, Mp3Frame first)
    {
        position += first.FrameLength;
        return HeaderAt(stream, position) is { } second && second.SampleRate == first.SampleRate
            && HeaderAt(stream, position + second.FrameLength)?.SampleRate == first.SampleRate;
    }

    public static Mp3Frame? HeaderAt(Stream stream, long position)
    {
        Span<byte> header = stackalloc byte[4];
        stream.Position = position;
        return stream.ReadAtLeast(header, 4, throwOnEndOfStream: false) == 4 ? Mp3Frame.From(BinaryPrimitives.ReadUInt32BigEndian(header)) : null;
    }
}

/// <summary>One MPEG Layer III frame, as NLayer's decoder wants it.</summary>
internal sealed class Mp3Frame : IMpegFrame
{
    private static readonly int[] Rates = [44100, 48000, 32000];
    private static readonly int[] Version1Kilobits = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
    private static readonly int[] Version2Kilobits = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

    private readonly uint _header;
    private byte[] _bytes = [];
    private int _bit;

    private Mp3Frame(uint header) => _header = header;

    public MpegVersion Version => Field(19, 2) switch { 3 => MpegVersion.Version1, 2 => MpegVersion.Version2, _ => MpegVersion.Version25 };

    public MpegLayer Layer => MpegLayer.LayerIII;

    public bool HasCrc => Field(16, 1) == 0;

    public int BitRateIndex => Field(12, 4);

    public int BitRate => 1000 * (IsVersion1 ? Version1Kilobits : Version2Kilobits)[BitRateIndex];

    public int SampleRateIndex => Field(10, 2);

    public int SampleRate => Rates[SampleRateIndex] / (IsVersion1 ? 1 : Version == MpegVersion.Version2 ? 2 : 4);

    public int SampleCount => IsVersion1 ? 1152 : 576;

    public int FrameLength => (SampleCount / 8 * BitRate / SampleRate) + Field(9, 1);

    public MpegChannelMode ChannelMode => (MpegChannelMode)Field(6, 2);

    public int ChannelModeExtension => Field(4, 2);

    public bool IsCopyrighted => Field(3, 1) == 1;

    public bool IsCorrupted => false;

    public int Channels => ChannelMode == MpegChannelMode.Mono ? 1 : 2;

    /// <summary>What follows the side information, where an encoder's first frame describes the file.</summary>
    public ReadOnlySpan<byte> Body => _bytes.AsSpan(Math.Min(_bytes.Length, 4 + (IsVersion1 ? 2 + (15 * Channels) : 1 + (8 * Channels))));

    private bool IsVersion1 => Version == MpegVersion.Version1;

    public static Mp3Frame? From(uint header)
    {
        var frame = header >> 21 == 0x7FF ? new Mp3Frame(header) : null;
        return frame is { BitRateIndex: > 0 and < 15, SampleRateIndex: < 3 } && frame.Field(19, 2) != 1 && frame.Field(17, 2) == 1 ? frame : null;
    }

    public void Load(Stream stream)
    {
        _bytes = new byte[FrameLength];
        stream.ReadExactly(_bytes);
        Reset();
    }

    public void Reset() => _bit = HasCrc ? 48 : 32;

    public int ReadBits(int bitCount)
    {
        if (_bit + bitCount > 8 * _bytes.Length)
        {
            return -1;
        }

        int value = 0;
        while (bitCount > 0)
        {
            int inByte = 8 - (_bit & 7);
            int taken = Math.Min(inByte, bitCount);
            value = (value << taken) | ((_bytes[_bit >> 3] >> (inByte - taken)) & ((1 << taken) - 1));
            _bit += taken;
            bitCount -= taken;
        }

        return value;
    }

    private int Field(int lowestBit, int bits) => (int)(_header >> lowestBit) & ((1 << bits) - 1);
}
