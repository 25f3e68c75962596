using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.VirtualBoard.Hardware;

/// <summary>What is on the I2S bus: a WM8960 with its electret, or an INMP441.</summary>
internal sealed class VirtualMicrophone(IAudioFeed audio, BoardOptions options, VirtualBuzzer buzzer)
{
    // 2^18 bit clocks, at 64 a frame.
    private const int Inmp441StartFrames = 4096;

    // The firmware skips the start two hops at a time.
    private const int ReadFrames = 2 * Framing.Hop;

    private readonly short[] _samples = new short[256];
    private bool _isPresent = true;
    private bool _isWm8960;
    private int _busRate;
    private TimeSpan _clockStart;
    private long _firstSample;
    private long _nextSample;

    public VirtualWm8960 Codec { get; } = new();

    /// <summary>An absent chip does not answer on I2C, leaves the bus at zero, and forgets its registers.</summary>
    public bool IsPresent
    {
        get => _isPresent;
        set
        {
            _isPresent = value;
            if (!value)
            {
                Codec.Reset();
            }
        }
    }

    /// <summary>A chip that is wired but has no power is as good as absent, and holds the I2C lines low too.</summary>
    public bool IsPowered
    {
        get;
        set => IsPresent = field = value;
    } = true;

    /// <summary>Makes every sample this value, as from a broken microphone.</summary>
    public short? StuckAt { get; set; }

    /// <summary>Samples that the I2S driver dropped.</summary>
    public long LostSamples { get; set; }

    /// <summary>The longest that a block has lain in the I2S driver before it was read.</summary>
    public TimeSpan LongestWait { get; set; }

    /// <summary>When the feed's first sample was heard: the first read for which the microphone was awake. From then on it follows the clock.</summary>
    public TimeSpan? AudioStart { get; private set; }

    /// <summary>The feed stands still until the firmware next starts the bus, as it does before the first boot.</summary>
    internal void HoldFeed() => (AudioStart, _nextSample) = (null, 0);

    internal bool WriteI2c(int address, ReadOnlySpan<byte> message) =>
        IsPresent && options.Microphone != MicrophoneKind.Inmp441 && address == VirtualWm8960.Address && Codec.Write(message);

    internal void StartClock(TimeSpan now, int sampleRate, bool firmwareUsesI2c)
    {
        _busRate = sampleRate;
        _clockStart = now;
        _isWm8960 = options.Microphone is { } fitted ? fitted == MicrophoneKind.Wm8960 : firmwareUsesI2c;
        int asleepSamples = _isWm8960 ? 0 : ((Inmp441StartFrames / ReadFrames) + 1) * ReadFrames;
        AudioStart ??= now + (TimeSpan.FromSeconds(1) * asleepSamples / Framing.SampleRate);
        _firstSample = (long)Math.Round((now - AudioStart.Value).TotalSeconds * Framing.SampleRate);
    }

    /// <summary>Fills left and right slots, from the given frame since the clock started.</summary>
    internal void Read(long frame, Span<short> slots)
    {
        Span<short> samples = _samples.AsSpan(0, slots.Length / 2);
        Hear(_firstSample + frame, samples);
        buzzer.AddTo(samples, _clockStart + (TimeSpan.FromSeconds(1) * frame / (Framing.SampleRate * options.SampleRateFactor)));

        double gain = !IsPresent ? 0 : !_isWm8960 ? 1 : Math.Abs(Codec.SampleRate - _busRate) < 1 ? Codec.Gain : 0;
        (bool left, bool right) = _isWm8960 ? (Codec.FeedsLeftSlot, Codec.FeedsRightSlot) : (true, false);
        (left, right) = options.SwapChannels ? (right, left) : (left, right);
        for (int i = 0; i < samples.Length; i++)
        {
            bool asleep = !_isWm8960 && frame + i < Inmp441StartFrames;
            short value = StuckAt ?? (asleep ? default : gain == 1 ? samples[i] : (short)Math.Clamp(Math.Round(samples[i] * gain), short.MinValue, short.MaxValue));
            slots[2 * i] = left ? value : default;
            slots[(2 * i) + 1] = right ? value : default;
        }
    }

    private void Hear(long first, Span<short> samples)
    {
        // What was said while nobody read the bus is gone.
        while (_nextSample < first)
        {
            int skipped = (int)Math.Min(first - _nextSample, _samples.Length);
            audio.Read(_samples.AsSpan(0, skipped));
            _nextSample += skipped;
        }

        int early = (int)Math.Clamp(-first, 0, samples.Length);
        samples[..early].Clear();
        audio.Read(samples[early..]);
        _nextSample += samples.Length - early;
    }
}
