using System.Runtime.InteropServices;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;

namespace EarRecognizer.Training.Recognition;

/// <summary>Plays recordings to the firmware's recognizer.</summary>
internal static class Transcriber
{
    /// <param name="thresholdQ15">Null for the model's own.</param>
    public static IReadOnlyList<Utterance> Transcribe(Model model, short[] samples, int? thresholdQ15 = null) => Transcribe(model, [samples], thresholdQ15);

    public static IReadOnlyList<Utterance> Transcribe(Model model, IEnumerable<short[]> blocks, int? thresholdQ15 = null, ISignalKernel? kernel = null)
    {
        // Scoring afterwards gives the same results as scoring live, and spares the sounds that prove to be no word.
        var recognizer = new Recognizer(model, kernel ?? new ManagedKernel(VectorMatrix.Factory), live: false, Recognizer.WordRingHops);
        recognizer.Decider.ThresholdQ15 = thresholdQ15 ?? model.ThresholdQ15;
        recognizer.Decider.WakeWindowHops = 0;
        var utterances = new List<Utterance>();
        foreach (short[] block in Padding.Pad(blocks, model.HasGrammar))
        {
            recognizer.Play(block, outcome =>
            {
                if (outcome == StepOutcome.Decided)
                {
                    utterances.Add(Utterance.Of(recognizer));
                }
            });
        }

        return utterances;
    }

    public static byte[] ToPcm(ReadOnlySpan<short> samples) => MemoryMarshal.AsBytes(samples).ToArray();
}
