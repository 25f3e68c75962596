using System.Numerics.Tensors;

namespace EarRecognizer.Training.Words;

/// <summary>The mean sound of each state of a left-to-right HMM, by aligning and averaging in turn.</summary>
internal static class StateMeans
{
    private const int Rounds = 3;

    public static float[][] Fit(IReadOnlyList<float[][]> words, int states) =>
        Refit(words, Average(words, [.. words.Select(word => EvenPath(word.Length, states))], states), Rounds);

    public static float[][] Refit(IReadOnlyList<float[][]> words, float[][] means, int rounds) =>
        Enumerable.Range(0, rounds).Aggregate(means, (known, _) => Average(words, [.. words.Select(word => Path(word, known))], means.Length));

    /// <summary>The state of each step on the path with the least sum of squared distances.</summary>
    public static int[] Path(float[][] word, float[][] means)
    {
        int states = means.Length;
        if (word.Length < states)
        {
            return EvenPath(word.Length, states);
        }

        var totals = new float[states];
        var isEntered = new bool[word.Length * states];
        Array.Fill(totals, 1e30f, 1, states - 1);
        for (int step = 0; step < word.Length; step++)
        {
            for (int state = states - 1; state >= 0; state--)
            {
                bool entered = isEntered[(step * states) + state] = step > 0 && state > 0 && totals[state - 1] < totals[state];
                float distance = TensorPrimitives.Distance<float>(word[step], means[state]);
                totals[state] = totals[entered ? state - 1 : state] + (distance * distance);
            }
        }

        var path = new int[word.Length];
        for (int step = word.Length - 1, state = states - 1; step >= 0; state -= isEntered[(step-- * states) + state] ? 1 : 0)
        {
            path[step] = state;
        }

        return path;
    }

    private static int[] EvenPath(int steps, int states) => [.. Enumerable.Range(0, steps).Select(step => step * states / steps)];

    private static float[][] Average(IReadOnlyList<float[][]> words, int[][] paths, int states)
    {
        float[][] sums = [.. Enumerable.Range(0, states).Select(_ => new float[words[0][0].Length])];
        var counts = new int[states];
        foreach (var (word, path) in words.Zip(paths))
        {
            for (int step = 0; step < word.Length; step++)
            {
                TensorPrimitives.Add(sums[path[step]], word[step], sums[path[step]]);
                counts[path[step]]++;
            }
        }

        // Only in a word with fewer steps than states is one left empty, and never the first.
        for (int state = 0; state < states; state++)
        {
            sums[state] = counts[state] > 0 ? Array.ConvertAll(sums[state], sum => sum / counts[state]) : sums[state - 1];
        }

        return sums;
    }
}
