using EarRecognizer.Core;

namespace EarRecognizer.Training.Speech;

/// <summary>The firmware's cepstra of a whole recording.</summary>
internal static class Cepstra
{
    private const int Span = Framing.HopsPerFrame * Framing.Hop;

    /// <summary>A frame for each hop, and <paramref name="framesAfter"/> more.</summary>
    public static short[] Of(short[] samples, int framesAfter = 0) =>
        At(samples, [.. Enumerable.Range(1, (samples.Length / Framing.Hop) + framesAfter).Select(hop => hop * Framing.Hop)]);

    /// <summary>The frames that end at the given samples. Beyond the recording, its first and last samples are held.</summary>
    public static short[] At(short[] samples, ReadOnlySpan<int> ends, bool isShort = false)
    {
        var held = new short[Span + Math.Max(samples.Length, ends.IsEmpty ? 0 : ends[^1])];
        held.AsSpan(0, Span).Fill(samples.FirstOrDefault());
        samples.CopyTo(held, Span);
        held.AsSpan(Span + samples.Length).Fill(samples.LastOrDefault());

        var mfcc = new Mfcc(isShort);
        var frameQ6 = new short[Framing.FeatureCount];
        var featuresQ6 = new short[ends.Length * Framing.FeatureCount];
        for (int frame = 0; frame < ends.Length; frame++)
        {
            mfcc.Compute(held, Math.Max(0, ends[frame]), frameQ6);
            frameQ6.CopyTo(featuresQ6, frame * Framing.FeatureCount);
        }

        return featuresQ6;
    }
}
