using System.Numerics.Tensors;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Network;

namespace EarRecognizer.Training.Speech;

/// <summary>The first alignment of text to sound, from nothing: one Gaussian for each state, fitted to an even split and then to its own best paths.</summary>
internal static class FlatStart
{
    private const int Count = Framing.FeatureCount;
    private const int Values = 2 * Count;
    private const int Rounds = 10;

    /// <summary>An even split is nearest the truth in short sentences.</summary>
    private const int MostFittedRecordings = 5000;

    private static readonly int Width = Matrix.Pad(PhoneStates.Count);

    public static int[][] Align(IReadOnlyList<Transcript> transcripts, IReadOnlyList<StateChain> chains, IReadOnlyList<short[]> featuresQ6)
    {
        int[] fitted = [.. Enumerable.Range(0, chains.Count).OrderBy(i => (transcripts[i].Words.Length == 1, featuresQ6[i].Length)).Take(MostFittedRecordings)];
        float[][] vectors = InParallel.Map(fitted, i => Vectors(featuresQ6[i]));
        int[][] paths = InParallel.Map(fitted, i =>
        {
            SpeechExtent speech = Levels.FindSpeech(Levels.ToFloats(transcripts[i].Take.Samples));
            return chains[i].EvenPath(featuresQ6[i].Length / Count, speech.Start / Framing.Hop, speech.End / Framing.Hop);
        });
        for (int round = 1; ; round++)
        {
            var (weights, biases) = Fit(vectors, [.. fitted.Select((i, k) => chains[i].StatesOn(paths[k]))]);
            int[] Best(int i, float[] frames) => chains[i].BestPath(Score(frames, weights, biases).AsSpan(0, featuresQ6[i].Length / Count * Width), Width).Path;
            if (round == Rounds)
            {
                return InParallel.Map(chains.Count, i => Best(i, Vectors(featuresQ6[i])));
            }

            paths = InParallel.Map(fitted.Length, k => Best(fitted[k], vectors[k]));
        }
    }

    /// <summary>For each frame: the cepstra less the recording's mean, their slopes, and then the squares of both.</summary>
    private static float[] Vectors(short[] featuresQ6)
    {
        int frames = featuresQ6.Length / Count;
        var vectors = new float[Matrix.Pad(frames, Matrix.TileRows) * 2 * Values];
        for (int feature = 0; feature < Count; feature++)
        {
            float[] track = [.. Enumerable.Range(0, frames).Select(frame => featuresQ6[(frame * Count) + feature] / 64f)];

            // The level is taken from the peak, which does not depend on how much of the recording is silent.
            float origin = feature == 0 ? track.Max() : track.Average();
            for (int frame = 0, at = feature; frame < frames; frame++, at += 2 * Values)
            {
                float value = vectors[at] = track[frame] - origin;
                float slope = vectors[at + Count] = track[Math.Min(frame + 1, frames - 1)] - track[Math.Max(frame - 1, 0)];
                (vectors[at + Values], vectors[at + Values + Count]) = (value * value, slope * slope);
            }
        }

        return vectors;
    }

    /// <summary>A Gaussian's log-likelihood is linear in the values and their squares.</summary>
    private static (float[] Weights, float[] Biases) Fit(float[][] vectors, byte[][] states)
    {
        float[][] sums = [.. Enumerable.Range(0, PhoneStates.Count).Select(_ => new float[2 * Values])];
        var counts = new int[PhoneStates.Count];
        foreach (var (frames, path) in vectors.Zip(states))
        {
            for (int frame = 0; frame < path.Length; frame++)
            {
                TensorPrimitives.Add(sums[path[frame]], frames.AsSpan(frame * 2 * Values, 2 * Values), sums[path[frame]]);
                counts[path[frame]]++;
            }
        }

        float[] weights = new float[2 * Values * Width], biases = new float[Width];
        for (int state = 0; state < PhoneStates.Count; state++)
        {
            for (int i = 0; i < Values; i++)
            {
                // One made-up frame keeps a sound that is never said wide and harmless.
                float mean = sums[state][i] / (counts[state] + 1), variance = ((sums[state][Values + i] + 4) / (counts[state] + 1)) - (mean * mean);
                (weights[(i * Width) + state], weights[((Values + i) * Width) + state]) = (mean / variance, -0.5f / variance);
                biases[state] -= 0.5f * ((mean * mean / variance) + MathF.Log(variance));
            }
        }

        return (weights, biases);
    }

    private static float[] Score(float[] vectors, float[] weights, float[] biases)
    {
        int rows = vectors.Length / (2 * Values);
        var scores = new float[rows * Width];
        for (int row = 0; row < rows; row++)
        {
            biases.CopyTo(scores, row * Width);
        }

        Matrix.AddProduct(scores, vectors, weights, rows, 2 * Values, Width);
        return scores;
    }
}
