using System.Numerics;
using EarRecognizer.Core;

namespace EarRecognizer.Recognition.Tests;

/// <summary>The ways through an HMM: one by one, and as the firmware sums them.</summary>
internal static class Paths
{
    /// <summary>Every way from the first state to the last, as the state of each frame.</summary>
    public static IEnumerable<int[]> All(int frames, int states = Framing.StateCount) => Enumerable.Range(0, 1 << (frames - 1))
        .Where(steps => BitOperations.PopCount((uint)steps) == states - 1)
        .Select(steps => Enumerable.Range(0, frames).Select(frame => BitOperations.PopCount((uint)(steps & ((1 << frame) - 1)))).ToArray());

    /// <summary>The firmware's costs after each frame, Q8.</summary>
    public static int[][] Scored(Model model, byte[][] codes)
    {
        var (scorer, costsQ8) = (new Search(model, new PackedMatrixFactory()), new int[model.HmmCount]);
        return [.. codes.Select((frame, index) =>
        {
            scorer.Step(frame, index == 0, costsQ8);
            return costsQ8.ToArray();
        })];
    }
}
