using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Core;

namespace EarRecognizer.Live.Input;

/// <summary>One of the computer's microphones. When it stalls, as when it is unplugged, it is opened again until it is back.</summary>
internal sealed class MicrophoneInput : SoundInput
{
    /// <summary>The sound system's own filter is gentle, so the last octave down is left to ours.</summary>
    private const int Rate = 2 * Framing.SampleRate;

    /// <summary>A microphone gives zeros while it wakes, and the step to the room's noise could pass for a word.</summary>
    private const int MostWakingSamples = Rate / 2;

    private const int ReopenMs = 3 * StallMs;

    private readonly ManualResetEventSlim _closing = new();
    private readonly Thread _keeper;
    private readonly string _reopened;
    private string _name = "";
    private long _heardAtMs;

    /// <inheritdoc cref="SoundSystem.Choose" path="/param"/>
    public MicrophoneInput(string wanted)
    {
        SoundSystem first = Open(wanted);

        // The numbers change as devices come and go.
        _reopened = wanted.Equals(SoundSystem.Default, StringComparison.OrdinalIgnoreCase) ? wanted : _name;
        _keeper = new Thread(() => Keep(first)) { IsBackground = true, Name = "microphone" };
        _keeper.Start();
    }

    public override string Name => _name;

    public override string Remedy => "Check its plug; it will be reopened.";

    public override double StartMs => ReopenMs;

    public override void Dispose()
    {
        base.Dispose();
        _closing.Set();

        // Closing a device whose server has died may never return.
        if (_keeper.Join(StallMs))
        {
            _closing.Dispose();
        }
    }

    private SoundSystem Open(string wanted)
    {
        var system = new SoundSystem();
        try
        {
            MicrophoneName microphone = SoundSystem.Choose(system.Microphones, wanted);
            var resampler = new BlockResampler(Rate, Framing.SampleRate);
            int wakingSamples = MostWakingSamples;
            system.Start(microphone, Rate, block =>
            {
                Volatile.Write(ref _heardAtMs, Environment.TickCount64);
                wakingSamples = wakingSamples > 0 && !block.ContainsAnyExcept(0f) ? wakingSamples - block.Length : 0;
                if (wakingSamples <= 0)
                {
                    Add(Pcm.ToShorts(resampler.Convert(block)), canWait: false);
                }
            });
            _name = microphone.Name;
            Volatile.Write(ref _heardAtMs, Environment.TickCount64);
            return system;
        }
        catch (UserException)
        {
            system.Dispose();
            throw;
        }
    }

    private void Keep(SoundSystem? system)
    {
        while (!_closing.Wait(StallMs))
        {
            if (Environment.TickCount64 - Volatile.Read(ref _heardAtMs) < ReopenMs)
            {
                continue;
            }

            system?.Dispose();
            MarkGap();
            try
            {
                system = Open(_reopened);
            }
            catch (UserException)
            {
                system = null;
            }
        }

        system?.Dispose();
    }
}
