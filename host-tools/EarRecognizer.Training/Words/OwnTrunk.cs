using System.Numerics.Tensors;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Recognition;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;
using MathNet.Numerics.LinearAlgebra;

namespace EarRecognizer.Training.Words;

/// <summary>
/// A trunk that the stock image can run, fitted to one speaker's takes: a single linear layer, to values that vary equally
/// within an HMM state.
/// </summary>
internal static class OwnTrunk
{
    private const int Count = Framing.FeatureCount;
    private const int Rounds = 3;
    private const int KMeansRounds = 6;
    private const int KMeansPoints = 4000;

    private const int Taps = 3;
    private const int Streams = 4;
    private const int ValuesPerStream = 4;
    private const int LeadHops = 4;
    private const int TailHops = 4;
    private const int Centres = 8;

    /// <summary>The points are scattered by this deviation, so that there are codewords for sounds that are near none of the words.</summary>
    private const double Scatter = 0.7;

    /// <summary>A few takes cannot be trusted on correlations, so those are shrunk by this share.</summary>
    private const double Shrinkage = 0.05;

    /// <param name="rehearsals">By word.</param>
    public static Trunk Fit(IReadOnlyList<Rehearsal[]> rehearsals, bool hasPhrases, int seed)
    {
        var pace = new Pace(HopsPerFrame: 2, FramesPerPass: 2, CodedFrames: 1, HangoverHops: 0, PauseSteps: 1);
        int tailHops = hasPhrases ? Phrases.WaitHops : TailHops;
        short[][][] features = [.. rehearsals.Select(ofWord => InParallel.Map(ofWord, rehearsal => rehearsal.FeaturesQ6(pace)))];
        var scale = FeatureScale.Of(features.SelectMany(ofWord => ofWord));
        float[][][][] stacks = [.. rehearsals.Select((ofWord, word) => InParallel.Map(ofWord.Length, index => Stacks(features[word][index], ofWord[index].WordSteps(pace), scale, pace)))];
        Matrix<double> projection = Projection(stacks, pace);

        var random = new Random(seed);
        float[][] rows = RowsOf(projection * Row.Unit), sounds = [.. stacks.SelectMany(ofWord => ofWord).SelectMany(run => Apply(rows, run))];
        float[][] points = [.. Enumerable.Range(0, KMeansPoints).Select(_ => Array.ConvertAll(random.Pick(sounds), value => value + (float)(Scatter * Row.Unit * random.Gaussian())))];
        var quantizer = new QuantizerParts(
            LeadHops,
            tailHops,
            scale.MeansQ6,
            scale.GainsQ8,
            [LayerRounding.Round(new LayerShape(projection.RowCount, Taps), projection * Row.Unit / FeatureScale.Unit, Vector<double>.Build.Dense(projection.RowCount))],
            InParallel.Map(Streams, stream => KMeans.Fit(points, stream * ValuesPerStream, ValuesPerStream, KMeansRounds, RandomExtensions.Seeded(seed, stream), MatrixLayout.CodewordStep).Integers),
            pace);
        Row[] centres = [.. KMeans.Centres(points, Centres, KMeansRounds, random).Select(Row.AroundCodewords)];
        return Trunk.Light(quantizer, centres);
    }

    /// <summary>What the layer sees at each step of the word: its taps, side by side.</summary>
    private static float[][] Stacks(short[] featuresQ6, Range word, FeatureScale scale, Pace pace)
    {
        var scaled = new float[featuresQ6.Length];
        scale.Apply(featuresQ6, scaled);
        return [.. Enumerable.Range(word.Start.Value, word.End.Value - word.Start.Value).Select(step =>
            Enumerable.Range(0, Taps * Count).Select(input => scaled[(Math.Max(0, (step * pace.FramesPerPass) - (input / Count)) * Count) + (input % Count)]).ToArray())];
    }

    /// <summary>Linear discriminant analysis, whose classes are the words' states. Those are found along the way.</summary>
    private static Matrix<double> Projection(float[][][][] stacks, Pace pace)
    {
        // The level itself is left out, so that gain does not matter. Its changes stay.
        Matrix<double> projection = Matrix<double>.Build.Dense((Taps * Count) - 1, Taps * Count, (row, column) => column == row + 1 ? 1 : column == 0 && (row + 1) % Count == 0 ? -1 : 0);
        Matrix<double> levelFree = projection;
        float[][][][] inputs = [.. stacks.Select(ofWord => ofWord.Select(run => Apply(RowsOf(levelFree), run)).ToArray())];
        projection = Matrix<double>.Build.DenseIdentity(levelFree.RowCount);
        for (int round = 0; round < Rounds; round++)
        {
            float[][] rows = RowsOf(projection);
            (float[] Mean, float[][] Offsets)[] states = [.. InParallel.Map(inputs, runs =>
            {
                float[][][] projected = [.. runs.Select(run => Apply(rows, run))];
                float[][] means = StateMeans.Fit(projected, Math.Max(1, (int)(runs.Average(run => run.Length) / TaughtWord.LightStepsPerState)));
                return runs.Zip(projected).SelectMany(run => StateMeans.Path(run.Second, means).Zip(run.First)).GroupBy(step => step.First, step => step.Second).Select(Centred).ToArray();
            }).SelectMany(ofWord => ofWord)];

            Matrix<double> whitening = Covariance([.. states.SelectMany(state => state.Offsets)]).MapIndexed((a, b, value) => a == b ? value + 1e-3 : value * (1 - Shrinkage)).Cholesky().Factor.Inverse();
            projection = PrincipalAxes.DealtToStreams(whitening * Covariance(Centred(states.Select(state => state.Mean)).Offsets) * whitening.Transpose(), Streams, ValuesPerStream) * whitening;
        }

        return projection * levelFree;
    }

    private static (float[] Mean, float[][] Offsets) Centred(IEnumerable<float[]> vectors)
    {
        float[][] all = [.. vectors];
        float[] mean = [.. Enumerable.Range(0, all[0].Length).Select(d => all.Average(vector => vector[d]))];
        return (mean, [.. all.Select(vector => vector.Zip(mean, (value, centre) => value - centre).ToArray())]);
    }

    private static Matrix<double> Covariance(float[][] offsets)
    {
        float[][] byDimension = [.. Enumerable.Range(0, offsets[0].Length).Select(d => Array.ConvertAll(offsets, vector => vector[d]))];
        return Matrix<double>.Build.Dense(byDimension.Length, byDimension.Length, (a, b) => TensorPrimitives.Dot<float>(byDimension[a], byDimension[b]) / offsets.Length);
    }

    private static float[][] RowsOf(Matrix<double> matrix) => [.. matrix.EnumerateRows().Select(row => row.Select(value => (float)value).ToArray())];

    private static float[][] Apply(float[][] rows, float[][] vectors) => Array.ConvertAll(vectors, vector => Array.ConvertAll(rows, row => TensorPrimitives.Dot<float>(row, vector)));
}
