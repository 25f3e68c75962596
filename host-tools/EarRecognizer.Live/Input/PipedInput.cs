using EarRecognizer.Audio;
using EarRecognizer.Audio.Formats;
using EarRecognizer.Audio.Simulation;

namespace EarRecognizer.Live.Input;

/// <summary>Sound from standard input, and then the quiet in which its last word ends.</summary>
internal sealed class PipedInput : SoundInput
{
    private const double RateTolerance = 0.03;

    private static readonly int[] UsualRates = [8000, 11025, 16000, 22050, 24000, 32000, 44100, 48000, 88200, 96000];

    private readonly PipeReader _reader;
    private readonly bool _hasGrammar;

    /// <param name="reader">It may block for ever, so its thread is never waited for.</param>
    /// <param name="hasGrammar">The model that hears it needs more quiet after its end.</param>
    public PipedInput(PipeReader reader, bool hasGrammar = false)
    {
        (_reader, _hasGrammar) = (reader, hasGrammar);
        reader.Judged += seem => MarkMisreading(seem is null ? null : $"The samples on {Name} {seem}");
        new Thread(Gather) { IsBackground = true, Name = "input" }.Start();
    }

    public override string Name => StandardInput.Name;

    public override string Remedy => "Check the program that writes it.";

    public override double StartMs => double.PositiveInfinity;

    /// <summary>Samples do not show their rate, but a microphone's pace does.</summary>
    public override string? ExplainPace(double? pace) =>
        pace * _reader.RawRate is { } measured && UsualRates.FirstOrDefault(rate => Math.Abs((measured / rate) - 1) <= RateTolerance) is > 0 and var rate && rate != _reader.RawRate
            ? $"The samples on {Name} come at {rate} a second, and not at {_reader.RawRate}. Give --rate {rate}, or the right --channels and --format."
            : null;

    private void Gather()
    {
        try
        {
            foreach (short[] block in Padding.Pad(AudioFile.Explained(Name, _reader.Blocks()), _hasGrammar))
            {
                if (!Add(block, canWait: true))
                {
                    return;
                }
            }

            End();
        }
        catch (Exception error)
        {
            End(error);
        }
    }
}
