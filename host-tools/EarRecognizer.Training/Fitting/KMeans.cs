using System.Numerics.Tensors;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Fitting;

/// <summary>128 codewords by K-means++, in the form that the firmware searches.</summary>
internal static class KMeans
{
    private const int MaxPoints = 60_000;

    /// <summary>Fits a codebook to the slice of each vector that begins at <paramref name="first"/>.</summary>
    /// <param name="step">What one unit of a codeword stands for; null for the least that holds them all.</param>
    public static FittedCodebook Fit(IReadOnlyList<float[]> vectors, int first, int size, int rounds, Random random, float? step = null)
    {
        int count = Math.Min(vectors.Count, MaxPoints);
        float[][] points = [.. Enumerable.Range(0, count).Select(i => vectors[(int)((long)i * vectors.Count / count)][first..(first + size)])];
        float[][] centres = Centres(points, Framing.CodeCount, rounds, random);
        return FittedCodebook.Round(centres, first, step ?? (Math.Max(centres.Max(centre => centre.Max(Math.Abs)), 1) / sbyte.MaxValue));
    }

    public static float[][] Centres(float[][] points, int count, int rounds, Random random) =>
        Enumerable.Range(0, rounds).Aggregate(Spread(points, count, random), (centres, _) => Recentre(points, centres));

    /// <summary>Each new centre is a point drawn by its squared distance from those before.</summary>
    private static float[][] Spread(float[][] points, int count, Random random)
    {
        var centres = new float[count][];
        var distances = new double[points.Length];
        Array.Fill(distances, double.MaxValue);
        centres[0] = points[random.Next(points.Length)];
        for (int code = 1; code < count; code++)
        {
            double total = 0;
            for (int i = 0; i < points.Length; i++)
            {
                double distance = TensorPrimitives.Distance<float>(points[i], centres[code - 1]);
                total += distances[i] = Math.Min(distances[i], distance * distance);
            }

            double draw = random.NextDouble() * total;
            int chosen = 0;
            while (chosen < points.Length - 1 && (draw -= distances[chosen]) > 0)
            {
                chosen++;
            }

            centres[code] = points[chosen];
        }

        return centres;
    }

    private static float[][] Recentre(float[][] points, float[][] centres)
    {
        int size = centres[0].Length;
        float[][] byDimension = [.. Enumerable.Range(0, size).Select(d => centres.Select(centre => centre[d]).ToArray())];
        float[] offsets = [.. centres.Select(centre => -TensorPrimitives.SumOfSquares<float>(centre) / 2)];
        int[] nearest = InParallel.Map(points, point =>
        {
            Span<float> likeness = stackalloc float[centres.Length];
            offsets.CopyTo(likeness);
            for (int d = 0; d < size; d++)
            {
                TensorPrimitives.MultiplyAdd(byDimension[d], point[d], likeness, likeness);
            }

            return TensorPrimitives.IndexOfMax<float>(likeness);
        });

        float[][] sums = [.. centres.Select(_ => new float[size])];
        var counts = new int[centres.Length];
        for (int i = 0; i < points.Length; i++)
        {
            TensorPrimitives.Add(sums[nearest[i]], points[i], sums[nearest[i]]);
            counts[nearest[i]]++;
        }

        return [.. sums.Select((sum, code) => counts[code] == 0 ? centres[code] : Array.ConvertAll(sum, value => value / counts[code]))];
    }
}

/// <param name="Codewords">The centres as the 8-bit weights hold them.</param>
internal sealed record FittedCodebook(IntegerCodebook Integers, float[][] Codewords)
{
    /// <summary>For codewords c = step × w, the nearest to x has the largest w·x − step × |w|² / 2.</summary>
    public static FittedCodebook Round(float[][] centres, int first, float step)
    {
        sbyte[][] weights = [.. centres.Select(centre => Array.ConvertAll(centre, value => (sbyte)Math.Clamp(Math.Round(value / step), -sbyte.MaxValue, sbyte.MaxValue)))];
        int[] biases = [.. weights.Select(row => (int)Math.Round(-step * row.Sum(weight => (double)weight * weight) / 2))];
        return new FittedCodebook(
            new IntegerCodebook(first, new IntegerMatrix([.. weights.SelectMany(row => row)], biases)),
            [.. weights.Select(row => Array.ConvertAll(row, weight => weight * step))]);
    }
}
