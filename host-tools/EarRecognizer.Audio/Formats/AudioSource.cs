namespace EarRecognizer.Audio.Formats;

/// <summary>What is wrong with a file, and what to do about it. <see cref="AudioFile"/> adds the file's name.</summary>
internal sealed class AudioFormatException(string cause, string remedy) : Exception($"{cause}. {remedy}.")
{
    public static AudioFormatException Truncated(string detail) => new($"it is truncated ({detail})", "Copy or record it again");

    public static AudioFormatException Damaged(string detail) => new($"it is damaged ({detail})", "Copy or record it again");

    public static AudioFormatException Unsupported(string cause) => new(cause, "Save it as plain WAV, MP3, M4A or FLAC");
}

/// <summary>The container is one that is read here, but its sound is encoded in a way that only ffmpeg decodes.</summary>
internal sealed class ForeignEncodingException(string encoding) : Exception(encoding);

/// <summary>An opened recording, at its own rate and with its own channels.</summary>
internal abstract class AudioSource
{
    public const int MinRate = 1000;
    public const int MaxRate = 768_000;
    public const int MaxChannels = 64;

    protected const int BlockFrames = 4096;

    public int Rate { get; private set; }

    public int Channels { get; private set; }

    /// <summary>The stream must be able to seek.</summary>
    public static AudioSource Open(Stream stream)
    {
        if (stream.Length == 0)
        {
            throw new AudioFormatException("it is empty", "Copy or record it again");
        }

        // An MP3 may begin with anything, so it is tried where there is no mark.
        Container container = Container.Of(stream) ?? Container.Mp3;
        try
        {
            return container == Container.Wav ? new WavSource(stream)
                : container == Container.Mp3 ? OpenMp3(stream)
                : container == Container.Aiff ? new AiffSource(stream)
                : container == Container.Ogg ? OpenOgg(OggPackets.From(stream, stream.Position))
                : new FfmpegSource(stream, container);
        }
        catch (ForeignEncodingException foreign)
        {
            return new FfmpegSource(stream, container, foreign.Message);
        }
    }

    /// <summary>Whole interleaved frames from the start, with full scale at 1. A block is valid until the next is asked for.</summary>
    public abstract IEnumerable<Memory<float>> Blocks();

    protected void SetLayout(long rate, int channels)
    {
        if (rate is < MinRate or > MaxRate)
        {
            throw new AudioFormatException($"its sample rate is {rate} Hz", $"Save it at a rate from {MinRate} to {MaxRate} Hz");
        }

        if (channels is < 1 or > MaxChannels)
        {
            throw new AudioFormatException($"it has {channels} channels", $"Save it with 1 to {MaxChannels}");
        }

        (Rate, Channels) = ((int)rate, channels);
    }

    // At 8 kHz alone, NLayer distorts sharp onsets enough to change a word. It still serves where there is no ffmpeg.
    private static AudioSource OpenMp3(Stream stream)
    {
        var mp3 = new Mp3Source(stream);
        if (mp3.Rate != 8000 || !FfmpegSource.IsInstalled)
        {
            return mp3;
        }

        mp3.CheckWhole();
        return new FfmpegSource(stream, Container.Mp3);
    }

    private static AudioSource OpenOgg(IEnumerable<OggPacket> packets) => packets.FirstOrDefault()?.Bytes switch
    {
        { Length: >= 19 } head when head.AsSpan().StartsWith("OpusHead"u8) => new OpusSource(packets, head),
        { Length: >= 30 } head when head.AsSpan().StartsWith("\u0001vorbis"u8) => new VorbisSource(packets, head),
        _ => throw new ForeignEncodingException("Ogg with neither Vorbis nor Opus in it"),
    };
}
