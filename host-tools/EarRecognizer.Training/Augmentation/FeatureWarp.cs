using System.Numerics.Tensors;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.Network;

namespace EarRecognizer.Training.Augmentation;

/// <summary>
/// The augmentation that is cheap enough to draw afresh for every pass, because it works on cepstra:
/// a longer or shorter vocal tract, colour, gain, and a mask over a few bands.
/// </summary>
internal sealed record FeatureWarp
{
    private const int Count = Framing.FeatureCount;
    private const int Bands = Mfcc.FilterCount;

    /// <summary>The DCT, band by band.</summary>
    private static readonly float[][] Dct = [.. Enumerable.Range(0, Bands).Select(band =>
        Enumerable.Range(0, Count).Select(row => (float)(Math.Sqrt((row == 0 ? 1.0 : 2.0) / Bands) * Math.Cos(Math.PI * row * (band + 0.5) / Bands))).ToArray())];

    /// <summary>How far formants may move, in mel bands.</summary>
    public double FormantShift { get; init; } = 0.5;

    public int BandMask { get; init; } = 3;

    /// <summary>The deviation of a fixed offset on each scaled cepstrum.</summary>
    public double Colour { get; init; } = 0.1;

    /// <summary>Writes the warped cepstra, scaled to a deviation of 1.</summary>
    public void Apply(short[] featuresQ6, FeatureScale scale, float[] target, Random random)
    {
        int frames = featuresQ6.Length / Count, padded = Matrix.Pad(frames, Matrix.TileRows);
        Span<float> centred = stackalloc float[padded * Count], means = stackalloc float[Count], colour = stackalloc float[Count];
        TensorPrimitives.ConvertTruncating<short, float>(featuresQ6, centred);
        TensorPrimitives.ConvertTruncating<short, float>(scale.MeansQ6, means);
        foreach (ref float offset in colour)
        {
            offset = (float)(Colour * Math.Sqrt(3) * random.Between(-1, 1));
        }

        for (int at = 0; at < featuresQ6.Length; at += Count)
        {
            TensorPrimitives.Subtract(centred.Slice(at, Count), means, centred.Slice(at, Count));
            colour.CopyTo(target.AsSpan(at));
        }

        target.AsSpan((frames * Count)..(padded * Count)).Clear();
        Matrix.AddProduct(target, centred, SpectralWarp(scale, random, stackalloc float[Count * Count]), padded, Count, Count);
    }

    /// <summary>One matrix that goes to the mel bands, moves and masks them, comes back, and scales.</summary>
    private Span<float> SpectralWarp(FeatureScale scale, Random random, Span<float> warp)
    {
        Span<float> moved = stackalloc float[Bands * Count], back = stackalloc float[Bands * Count], gains = stackalloc float[Count];
        for (int feature = 0; feature < Count; feature++)
        {
            gains[feature] = scale.GainOf(feature);
        }

        double lowShift = random.Between(-FormantShift, FormantShift), highShift = random.Between(-FormantShift, FormantShift);
        int masked = random.Chance(0.5) ? 0 : random.Next(BandMask + 1), firstMasked = random.Next(Bands - masked + 1);
        for (int band = 0; band < Bands; band++)
        {
            double from = Math.Clamp(band + double.Lerp(lowShift, highShift, (double)band / Bands), 0, Bands - 1.001);
            Span<float> row = moved.Slice(band * Count, Count);
            if (band >= firstMasked && band < firstMasked + masked)
            {
                // A masked band follows the frame's level, so that it tells nothing and is not a hole.
                row[0] = Dct[band][0];
            }
            else
            {
                TensorPrimitives.Lerp(Dct[(int)from], Dct[(int)from + 1], (float)(from % 1), row);
            }

            TensorPrimitives.Multiply(Dct[band], gains, back.Slice(band * Count, Count));
        }

        Matrix.AddTransposedProduct(warp, moved, back, Count, Bands, Count);
        return warp;
    }
}
