using EarRecognizer.Core;

namespace EarRecognizer.VirtualBoard.Hardware;

/// <summary>An active buzzer on the acknowledgement LED's pin, as the microphone hears it: as loud as a voice, with a short echo.</summary>
internal sealed class VirtualBuzzer
{
    private const double Hertz = 2300;
    private const double Amplitude = 3000;

    /// <summary>The echo falls to a third in this time, and by 60 dB in 0.14 s.</summary>
    private static readonly TimeSpan Decay = TimeSpan.FromMilliseconds(20);

    /// <summary>Audio is read up to half a second after it was heard.</summary>
    private static readonly TimeSpan Remembered = TimeSpan.FromSeconds(3);

    private readonly List<(TimeSpan On, TimeSpan Off)> _beeps = [];

    /// <summary>The board has one if the firmware is set for it.</summary>
    public bool IsFitted { get; set; }

    internal void Drive(bool high, TimeSpan now)
    {
        if (_beeps is [.., var last] && last.Off == TimeSpan.MaxValue)
        {
            _beeps[^1] = (last.On, now);
        }

        _beeps.RemoveAll(beep => beep.Off < now - Remembered);
        if (high && IsFitted)
        {
            _beeps.Add((now, TimeSpan.MaxValue));
        }
    }

    /// <summary>Adds its sound to samples that begin at <paramref name="start"/>.</summary>
    internal void AddTo(Span<short> samples, TimeSpan start)
    {
        foreach ((TimeSpan on, TimeSpan off) in _beeps)
        {
            for (int i = 0; i < samples.Length && off > start - (10 * Decay); i++)
            {
                TimeSpan time = start + (TimeSpan.FromSeconds(1) * i / Framing.SampleRate);
                double level = time < on ? 0 : time < off ? 1 : Math.Exp((off - time) / Decay);
                samples[i] = short.CreateSaturating(samples[i] + Math.Round(level * Amplitude * Math.Sin(2 * Math.PI * Hertz * (time - on).TotalSeconds)));
            }
        }
    }
}
