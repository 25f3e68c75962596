namespace EarRecognizer.Audio.Simulation;

internal static class RandomExtensions
{
    /// <summary>A generator for one of many jobs, so that results do not depend on the order in which threads run.</summary>
    public static Random Seeded(int seed, int first, int second = 0)
    {
        ulong mixed = 0;
        foreach (int part in (ReadOnlySpan<int>)[seed, first, second])
        {
            mixed = (mixed + (uint)part + 0x9E3779B97F4A7C15) * 0xBF58476D1CE4E5B9;
            mixed ^= mixed >> 29;
        }

        return new Random((int)(mixed >> 33));
    }

    public static double Between(this Random random, double least, double most) => double.Lerp(least, most, random.NextDouble());

    /// <summary>Even on a logarithmic scale.</summary>
    public static double Scale(this Random random, double least, double most) => least * Math.Pow(most / least, random.NextDouble());

    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static double Gaussian(this Random random) => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(2 * Math.PI * random.NextDouble());

    /// <summary>An index, drawn in proportion to its weight.</summary>
    public static int Weighted(this Random random, ReadOnlySpan<double> weights)
    {
        double draw = random.NextDouble() * System.Numerics.Tensors.TensorPrimitives.Sum(weights);
        int index = 0;
        while (index < weights.Length - 1 && (draw -= weights[index]) >= 0)
        {
            index++;
        }

        return index;
    }

    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];
}
