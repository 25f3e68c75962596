using System.Numerics.Tensors;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Recognition.Tests;

public class FittingTests
{
    [Fact]
    public void TheFirmwarePicksTheNearestCodeword()
    {
        var random = new Random(1);
        short[][] frames = [.. Enumerable.Range(0, 1500).Select(_ => Enumerable.Range(0, Framing.FeatureCount).Select(_ => (short)(900 * random.Gaussian())).ToArray())];
        float[][] vectors = [.. frames.Select(frame => Levels.ToFloats(frame))];

        FittedCodebook codebook = KMeans.Fit(vectors, first: 1, size: 12, rounds: 5, random);
        var coder = new FrameCoder(new QuantizerParts(0, 0, new short[16], [.. Enumerable.Repeat((short)256, 16)], [], [codebook.Integers]));

        Assert.All(coder.Codes([.. frames.SelectMany(frame => frame)]), (codes, i) =>
        {
            float[] distances = [.. codebook.Codewords.Select(codeword => TensorPrimitives.Distance<float>(codeword, vectors[i].AsSpan(1, 12)))];
            Assert.Equal(distances.Min(), distances[codes[0]], 0.05);
        });
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(4)]
    public void AVersion2StreamPicksTheNearestCodeword(int size)
    {
        var random = new Random(size);
        sbyte[][] weights = [.. Enumerable.Range(0, Framing.FeatureCount / size).Select(_ => Enumerable.Range(0, Framing.CodeCount * size).Select(_ => (sbyte)random.Next(-128, 128)).ToArray())];
        IntegerCodebook[] codebooks = [.. weights.Select((codewords, stream) => new IntegerCodebook(stream * size, new IntegerMatrix(codewords, new int[Framing.CodeCount])))];
        var rows = new RowModel(1);
        ModelBuilder builder = rows.Builder([rows.NewWord(1, 0), rows.NewWord(1, 0)]);
        Model model = (builder with { Quantizer = builder.Quantizer with { FeatureGainsQ8 = [.. Enumerable.Repeat((short)256, 16)], Codebooks = codebooks } }).Build();

        foreach (IMatrixFactory matrices in (IMatrixFactory[])[new PackedMatrixFactory(), VectorMatrix.Factory])
        {
            var (quantizer, codes) = (new Quantizer(model, matrices), new byte[codebooks.Length]);
            for (int frame = 0; frame < 100; frame++)
            {
                short[] values = [.. Enumerable.Range(0, Framing.FeatureCount).Select(_ => (short)random.Next(-12000, 12000))];
                quantizer.Quantize(values, frame == 0, codes);
                Assert.All(codes, (code, stream) => Assert.Equal(
                    weights[stream].Chunk(size).Index().MinBy(codeword => codeword.Item.Select((weight, i) => Math.Pow((64 * weight) - values[(stream * size) + i], 2)).Sum()).Index, code));
            }
        }
    }

    [Fact]
    public void KMeansFindsWellSeparatedClusters()
    {
        var random = new Random(1);
        float[][] centres = [.. Enumerable.Range(0, 128).Select(i => new float[] { (i % 16 * 1000) - 8000, (i / 16 * 1000) - 4000 })];
        float[][] points = [.. centres.SelectMany(centre => Enumerable.Range(0, 10).Select(_ => Array.ConvertAll(centre, value => value + (float)random.Gaussian())))];

        float[][] codewords = KMeans.Fit(points, 0, 2, rounds: 3, random).Codewords;

        Assert.All(centres, centre => Assert.InRange(codewords.Min(codeword => TensorPrimitives.Distance<float>(codeword, centre)), 0, 50));
    }

    [Fact]
    public void BaumWelchCountsWhatEnumeratingPathsCounts()
    {
        var random = new Random(1);
        byte[][] takes = [.. ((int[])[9, 12, 13]).Select(frames => Enumerable.Range(0, frames).Select(_ => (byte)random.Next(4)).ToArray())];
        var hmm = DiscreteHmm.FromEvenSplit(takes);
        double Chance(byte[] codes, int[] path) => path.Select((state, t) =>
            hmm.Outputs[state][codes[t]] * (t == 0 ? 1 : path[t - 1] == state ? hmm.Stay[state] : 1 - hmm.Stay[state - 1])).Aggregate(1.0, (product, next) => product * next);
        double Total(byte[] codes) => Paths.All(codes.Length).Sum(path => Chance(codes, path));
        double Expected(Func<int, byte, bool> counts) => takes.Sum(codes =>
            Paths.All(codes.Length).Sum(path => Chance(codes, path) * path.Where((state, t) => counts(state, codes[t])).Count()) / Total(codes));

        var (next, logLikelihood) = hmm.Reestimate(takes);

        Assert.Equal(takes.Sum(codes => Math.Log(Total(codes))), logLikelihood, 1e-9);
        for (int s = 0; s < Framing.StateCount; s++)
        {
            double frames = Expected((state, _) => state == s);
            Assert.Equal((Expected((state, code) => state == s && code == 2) + 0.05) / (frames + (0.05 * 128)), next.Outputs[s][2], 1e-9);
            Assert.Equal(Math.Max(0.01, 1 - (takes.Length / frames)), next.Stay[s], 1e-9);
        }
    }

    [Theory]
    [InlineData(1, 3, false, false)]
    [InlineData(1, 1, true, false)]
    [InlineData(4, -2, false, false)]
    [InlineData(1, -0.3, false, true)]
    [InlineData(4, 0.5, true, true)]
    public void AWordIsAcceptedFromTheEvidenceThatItIsGiven(int hopsPerStep, double evidenceBits, bool isStop, bool isTrained)
    {
        var (rows, scale) = (new RowModel(1), isTrained ? EvidenceScale.Trained(hopsPerStep) : EvidenceScale.Wary(hopsPerStep));
        bool IsAccepted(double bits)
        {
            // One state and one frame, so that the word's score is its row's bias.
            WordHmm word = scale.AcceptedFrom(new WordHmm([new Row(new float[16], (float)(bits * Math.Log(2) / WordLoss.EvidenceScale(hopsPerStep)))], [0], [0]), evidenceBits, isStop);
            Model model = (rows.Builder(isStop ? [rows.NewWord(1, -99), word] : [word, rows.NewWord(1, -99)]) with { Decision = scale.Decision }).Build();
            var (decider, decision) = (new Decider(model, new HopMarks()), new Decision(model));
            decider.Open(0);
            decider.Close(Paths.Scored(model, [rows.Frame(7)])[0], endHop: 20, lastHop: 20, frames: 1, isScored: true, decision);
            return decision.IsAccepted;
        }

        Assert.Equal((false, true), (IsAccepted(evidenceBits - 0.1), IsAccepted(evidenceBits + 0.1)));
    }

    [Theory]
    [InlineData("drive")]
    [InlineData("drive-light")]
    [InlineData("camera")]
    public void WordsThatAreAddedToAShippedModelGetItsCalibration(string name)
    {
        Model model = ModelFiles.Shipped(name);

        Assert.Equal(ModelReader.Read(model).Decision, Trunk.Of(model).Evidence.Decision);
    }

    [Fact]
    public void CalibrationRecoversTheOddsThatMadeTheTrials()
    {
        var random = new Random(1);
        Trial[] trials = [.. Enumerable.Range(0, 8000).Select(_ => random.Between(-20, 20))
            .Select(margin => new Trial((int)(margin * 256), random.Chance(1 / (1 + Math.Pow(2, 1 - (0.25 * margin))))))];

        DecisionParts decision = Calibration.Fit(trials);

        Assert.Equal(-1, decision.LogOddsOffsetQ8 / 256.0, 0.15);
        Assert.Equal(0.25, decision.MarginSlopeQ16 / 65536.0, 0.02);
    }
}
