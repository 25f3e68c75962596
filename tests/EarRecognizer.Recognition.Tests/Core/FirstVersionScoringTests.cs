using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Recognition.Tests;

/// <summary>The recursion of version 1. <see cref="UtteranceScoringTests"/> has that of version 2.</summary>
public class FirstVersionScoringTests
{
    [Theory]
    [InlineData(1, 8, 1)]
    [InlineData(2, 9, 2)]
    [InlineData(3, 12, 1)]
    [InlineData(4, 14, 3)]
    public void TheScoreIsTheSumOverEveryPath(int seed, int frames, int streams)
    {
        var random = new Random(seed);
        const int states = 3 * Framing.StateCount;
        short[] Transitions() => [.. Enumerable.Range(0, states).Select(_ => (short)random.Next(600))];
        var hmms = new TableHmms(1, Transitions(), Transitions(), [.. Enumerable.Range(0, streams * Framing.CodeCount * states).Select(_ => (byte)random.Next(20))]);
        byte[][] codes = [.. Enumerable.Range(0, frames).Select(_ => Enumerable.Range(0, streams).Select(_ => (byte)random.Next(Framing.CodeCount)).ToArray())];

        int[] costsQ8 = Paths.Scored(TinyModels.With(hmms, streams).Build(), codes)[^1];

        for (int hmm = 0; hmm < 3; hmm++)
        {
            double[] pathCosts = [.. Paths.All(frames).Select(path => path.Select((local, frame) =>
            {
                int state = (hmm * Framing.StateCount) + local;
                short transitionQ8 = frame > 0 && path[frame - 1] == local ? hmms.StayCostsQ8[state] : hmms.EnterCostsQ8[state];
                return (transitionQ8 / 256.0) + codes[frame].Select((code, stream) => hmms.OutputCostsQ3[(((stream * Framing.CodeCount) + code) * states) + state] / 8.0).Sum();
            }).Sum())];
            Assert.Equal(-Math.Log2(pathCosts.Sum(cost => Math.Pow(2, -cost))), costsQ8[hmm] / 256.0, 0.03);
        }
    }
}
