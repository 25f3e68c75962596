using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Studio.Teaching;

/// <summary>A take for the eye, with the endpoints and features that the firmware's code finds in it.</summary>
/// <param name="Swings">From the lowest sample to the highest, in equal parts of the take.</param>
/// <param name="Start">Where the word starts, as a share of the take.</param>
/// <param name="Flaw">Why it is worth recording again, or null.</param>
internal sealed record TakePicture(double Seconds, int[] Swings, double Start, double End, short[][] FeaturesQ6, string? Flaw)
{
    private const int Columns = 48;

    private static readonly WordCutter Cutter = new(LeadHops: 0, TailHops: 0);

    public static TakePicture Of(short[] samples)
    {
        CutWord? word = samples.Length > 0 ? Cutter.CutLoudest(samples) : null;
        double Share(int sample) => Math.Clamp((double)sample / Math.Max(samples.Length, 1), 0, 1);
        return new TakePicture(
            (double)samples.Length / AudioFile.SampleRate,
            [.. samples.Chunk((samples.Length / Columns) + 1).Select(part => part.Max() - part.Min())],
            Share(word?.Start ?? 0),
            Share(word?.End ?? 0),
            [.. word?.FeaturesQ6.Chunk(Framing.FeatureCount) ?? []],
            word is null ? "no word" : FlawOf(samples));
    }

    private static string? FlawOf(short[] samples) =>
        TakeFaults.IsClipped(samples) ? "clipped"
        : TakeFaults.IsTooQuiet(samples) ? "too quiet"
        : TakeFaults.IsCutOff(samples) ? "cut off"
        : null;
}
