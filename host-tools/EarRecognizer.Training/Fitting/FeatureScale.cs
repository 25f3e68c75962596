using EarRecognizer.Core;

namespace EarRecognizer.Training.Fitting;

/// <summary>The fixed mean and gain that bring each cepstrum to a mean of 0 and a deviation of <see cref="Unit"/>.</summary>
internal sealed record FeatureScale(short[] MeansQ6, short[] GainsQ8)
{
    public const int Unit = 512;

    public float GainOf(int feature) => GainsQ8[feature] / (256f * Unit);

    /// <summary>Scales cepstra as the firmware does, but to a deviation of 1.</summary>
    public void Apply(ReadOnlySpan<short> featuresQ6, Span<float> target)
    {
        for (int i = 0; i < featuresQ6.Length; i++)
        {
            target[i] = (featuresQ6[i] - MeansQ6[i % Framing.FeatureCount]) * GainOf(i % Framing.FeatureCount);
        }
    }

    public static FeatureScale Of(IEnumerable<short[]> wordsQ6)
    {
        const int count = Framing.FeatureCount;
        double[] sums = new double[count], squares = new double[count];
        long frames = 0;
        foreach (short[] featuresQ6 in wordsQ6)
        {
            frames += featuresQ6.Length / count;
            for (int i = 0; i < featuresQ6.Length; i++)
            {
                sums[i % count] += featuresQ6[i];
                squares[i % count] += featuresQ6[i] * featuresQ6[i];
            }
        }

        double[] means = Array.ConvertAll(sums, sum => sum / frames);
        return new FeatureScale(
            Array.ConvertAll(means, mean => (short)Math.Round(mean)),
            [.. means.Select((mean, i) => (short)Math.Round(Unit * 256 / Math.Sqrt(Math.Max((squares[i] / frames) - (mean * mean), 64))))]);
    }
}
