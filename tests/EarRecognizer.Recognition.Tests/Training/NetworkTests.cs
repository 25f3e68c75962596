using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Augmentation;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Scenes;

namespace EarRecognizer.Recognition.Tests;

public class NetworkTests
{
    [Theory]
    [InlineData(4, 1, 16)]
    [InlineData(8, 7, 64)]
    [InlineData(12, 33, 80)]
    public void TiledProductsEqualTheirDefinition(int rows, int depth, int columns)
    {
        var random = new Random(rows);
        float[] a = Values(rows * depth, random), b = Values(depth * columns, random), start = Values(rows * columns, random);
        float[] plain = [.. start], transposed = [.. start], aTransposed = new float[a.Length];
        Matrix.Transpose(a, aTransposed, rows, depth);

        Matrix.AddProduct(plain, a, b, rows, depth, columns);
        Matrix.AddTransposedProduct(transposed, aTransposed, b, rows, depth, columns);

        Assert.All(plain, (value, i) => Assert.Equal(start[i] + Enumerable.Range(0, depth).Sum(k => a[(i / columns * depth) + k] * b[(k * columns) + (i % columns)]), value, 1e-4));
        Assert.Equal(plain, transposed);
    }

    [Theory]
    [InlineData(false, 1, 0)]
    [InlineData(false, WordTrial.NoWord, 0.4)]
    [InlineData(true, 0, 0)]
    public void GradientsMatchFiniteDifferences(bool isLight, int word, double skipChance)
    {
        var random = new Random(2);
        CausalNetwork network = SmallNetworks.Create(isLight, seed: 2);
        Example example = SmallNetworks.Example(network.Shape, frames: 22, word, random);
        var worker = new NetworkWorker(network);
        network.Scale.Apply(example.FeaturesQ6, worker.Input);
        double Loss()
        {
            worker.Forward(example.Frames, new Random(3), skipChance);
            double loss = FrameLoss.Apply(example, worker.Scores, worker.ScoreGradient, network.Head.OutputWidth, phoneWeight: 0.02f, speechWeight: 0.05f)
                + WordLoss.Apply(example.Trials[0], network, stopWord: 1, worker.Scores, worker.ScoreGradient);
            worker.Backward();
            return loss;
        }

        Loss();
        float[] gradients = [.. worker.Gradients];

        // The three largest gradients of every weight matrix, bias and filter, which float precision can tell from zero.
        int[] chosen = [.. network.Layers.SelectMany(layer => (Range[])[layer.Weights, layer.Biases, layer.Filters])
            .SelectMany(range => Enumerable.Range(range.Start.Value, range.End.Value - range.Start.Value).OrderByDescending(i => Math.Abs(gradients[i])).Take(3))];
        Assert.True(chosen.Count(i => Math.Abs(gradients[i]) > 0.02) > 20);
        foreach (int i in chosen)
        {
            // A long step may cross a rectifier's corner and a short one drowns in rounding, so either may agree.
            double slope = ((float[])[2e-3f, 3e-4f]).Select(step => Slope(i, step)).MinBy(estimate => Math.Abs(estimate - gradients[i]));
            Assert.Equal(slope, gradients[i], (0.03 * Math.Abs(gradients[i])) + 1e-3);
        }

        double Slope(int i, float step)
        {
            float kept = network.Parameters[i];
            network.Parameters[i] = kept + step;
            double above = Loss();
            network.Parameters[i] = kept - step;
            double below = Loss();
            network.Parameters[i] = kept;
            return (above - below) / (2 * step);
        }
    }

    [Fact]
    public void ARecordingLongerThanAnExampleIsScoredWithoutSeams()
    {
        CausalNetwork network = SmallNetworks.Create(isLight: false, seed: 1);
        short[] featuresQ6 = SmallNetworks.Example(network.Shape, frames: 700, WordTrial.NoWord, new Random(1)).FeaturesQ6;
        var (worker, width) = (new NetworkWorker(network), network.Head.OutputWidth);

        // The seam lies at frame 512 of the whole, and the network reaches back less than 100 frames.
        Assert.Equal(worker.Score(featuresQ6[(300 * Framing.FeatureCount)..])[(100 * width)..], worker.Score(featuresQ6)[(400 * width)..]);
    }

    [Fact]
    public void AWarpWithNoRangeOnlyScales()
    {
        var random = new Random(1);
        short[] featuresQ6 = [.. Values(20 * Framing.FeatureCount, random).Select(value => (short)(value * 300))];
        var scale = FeatureScale.Of([featuresQ6]);
        float[] expected = new float[featuresQ6.Length], warped = new float[CausalNetwork.MaxFrames * Framing.FeatureCount];
        scale.Apply(featuresQ6, expected);

        new FeatureWarp { FormantShift = 0, BandMask = 0, Colour = 0 }.Apply(featuresQ6, scale, warped, random);

        Assert.All(expected, (value, i) => Assert.Equal(value, warped[i], 0.01));
    }

    private static float[] Values(int count, Random random) => [.. Enumerable.Range(0, count).Select(_ => (float)random.Gaussian())];
}
