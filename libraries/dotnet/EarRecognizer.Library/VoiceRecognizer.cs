using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer;

/// <summary>
/// Hears one stream of mono sound with the firmware's recognizer. The commands are the same however the sound
/// is cut into blocks, and memory stays constant. Use it from one thread at a time.
/// </summary>
public sealed class VoiceRecognizer
{
    private const int LeastRate = 1000;
    private const int MostRate = 768_000;

    private static readonly TimeSpan Hop = TimeSpan.FromSeconds(1) * Framing.Hop / Framing.SampleRate;

    private readonly Recognizer _recognizer;
    private readonly BlockResampler _resampler;
    private short _lastSample;

    /// <summary>Starts to listen. It needs no quiet time first.</summary>
    /// <param name="model">The words to listen for.</param>
    /// <param name="sampleRate">Samples a second, from 1,000 to 768,000. Words need 8,000 or more to be heard well.</param>
    public VoiceRecognizer(VoiceModel model, int sampleRate)
    {
        ArgumentNullException.ThrowIfNull(model);
        ArgumentOutOfRangeException.ThrowIfLessThan(sampleRate, LeastRate);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(sampleRate, MostRate);
        _recognizer = new Recognizer(model.Core, new ManagedKernel(VectorMatrix.Factory), live: true, Recognizer.WordRingHops);
        _resampler = new BlockResampler(sampleRate, Framing.SampleRate);
    }

    /// <summary>The least confidence that is accepted, from 0 to 1. It starts as the model's.</summary>
    public double Threshold
    {
        get => (double)_recognizer.Decider.ThresholdQ15 / Decider.CertainQ15;
        set => _recognizer.Decider.ThresholdQ15 = value is >= 0 and <= 1
            ? (int)Math.Round(value * Decider.CertainQ15)
            : throw new ArgumentOutOfRangeException(nameof(value), value, "A threshold lies between 0 and 1.");
    }

    /// <summary>With a wake word, a command must start this soon after it or after the last command. It starts as 10 s. With zero no command needs the wake word.</summary>
    public TimeSpan WakeWindow
    {
        get => _recognizer.Decider.WakeWindowHops * Hop;
        set => _recognizer.Decider.WakeWindowHops = value >= TimeSpan.Zero
            ? int.CreateSaturating(Math.Ceiling(value / Hop))
            : throw new ArgumentOutOfRangeException(nameof(value), value, "The wake window cannot be negative.");
    }

    /// <summary>Whether a command would count now. Without a wake word it always does.</summary>
    public bool IsAwake => _recognizer.Decider.IsAwakeAt(_recognizer.Listener.Hops);

    /// <summary>The grammar's present mode, or null unless it has several. A word that only changes the mode is no command.</summary>
    public string? Mode => _recognizer.Model.Modes is [_, _, ..] modes ? modes[_recognizer.Decision.Mode] : null;

    /// <summary>Takes the next 16-bit samples, any number of them.</summary>
    /// <returns>The commands that they complete, which is mostly none. The wake word and rejected sounds are no commands.</returns>
    public IReadOnlyList<VoiceCommand> Push(ReadOnlySpan<short> samples) => Hear(Pcm.ToShorts(_resampler.Convert(Pcm.ToFloats(samples))));

    /// <summary>Takes the next samples, with full scale at 1.</summary>
    /// <inheritdoc cref="Push(ReadOnlySpan{short})" path="/returns"/>
    public IReadOnlyList<VoiceCommand> Push(ReadOnlySpan<float> samples) =>
        Hear(Pcm.ToShorts(_resampler.Convert(Array.ConvertAll(samples.ToArray(), sample => float.IsNaN(sample) ? 0 : Math.Clamp(sample, -1, 1)))));

    /// <summary>Call it at the end of a recording. It adds the quiet in which the last word ends: half a second, or 1.2 s with a grammar.</summary>
    /// <inheritdoc cref="Push(ReadOnlySpan{short})" path="/returns"/>
    public IReadOnlyList<VoiceCommand> Flush() => [.. Hear(Pcm.ToShorts(_resampler.Rest())), .. Hear(Padding.Pad(new[] { _lastSample }, _recognizer.Model.HasGrammar).AsSpan(1))];

    private List<VoiceCommand> Hear(ReadOnlySpan<short> samples)
    {
        List<VoiceCommand> commands = [];
        _lastSample = samples.IsEmpty ? _lastSample : samples[^1];
        _recognizer.Play(samples, outcome =>
        {
            if (outcome == StepOutcome.Decided && _recognizer.Decision is { IsAccepted: true, Code: not RobotCodes.None } word)
            {
                Said said = Said.Of(word, _recognizer.Model);
                var command = new VoiceCommand(
                    _recognizer.Model.Words[word.BestWord], word.Code, (double)word.ConfidenceQ15 / Decider.CertainQ15, Math.Max(0, word.StartHop) * Hop, Math.Max(0, word.EndHop) * Hop);
                commands.Add(said.Text is null ? command : command with { Text = said.Text, Amount = said.Amount, Mode = said.Mode, Tags = said.Tags });
            }
        });
        return commands;
    }
}
