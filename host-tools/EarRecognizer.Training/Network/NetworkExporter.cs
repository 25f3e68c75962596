using EarRecognizer.Core;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;
using MathNet.Numerics.LinearAlgebra;

namespace EarRecognizer.Training.Network;

/// <summary>Turns a trained network into 8-bit layers, codebooks over its last layer, and the rows of its head.</summary>
/// <param name="sample">Examples that show the spread of the network's values.</param>
internal sealed class NetworkExporter(CausalNetwork network, IReadOnlyList<Example> sample)
{
    /// <summary>What a wide layer gives for a value of 1. All share it, so that a block can add its input as it is.</summary>
    public const int HiddenUnit = 64;

    private const int KMeansRounds = 25;
    private const int Centres = 64;
    private const int LightCentres = 16;
    private const int CentrePointsOneIn = 3;

    /// <summary>Most frames are silence, which needs few codewords.</summary>
    private const int SilenceKeptOneIn = 6;

    public (Trunk Trunk, WordHmm[] Words) Export(Random random)
    {
        NetworkShape shape = network.Shape;
        List<(Vector<double> Values, byte State)> frames = Observe();
        Vector<double> mean = frames.Aggregate(Vector<double>.Build.Dense(shape.BottleneckWidth), (sum, frame) => sum + frame.Values) / frames.Count;
        Matrix<double> spread = Covariance(frames.Select(frame => frame.Values - mean));
        Matrix<double> metric = shape.IsLight ? WordScoreMetric(spread) : WithinSoundMetric(frames);
        Matrix<double> rotation = PrincipalAxes.DealtToStreams(metric * spread * metric.Transpose(), shape.Streams, shape.ValuesPerStream) * metric;

        float[][] sounds = [.. frames.Select(frame => (rotation * (frame.Values - mean)).Select(value => (float)(value * Row.Unit)).ToArray())];
        var quantizer = new QuantizerParts(
            shape.IsLight ? Gate.LeadHops : 0,
            shape.IsLight ? Gate.TailHops : 0,
            network.Scale.MeansQ6,
            network.Scale.GainsQ8,
            [.. Enumerable.Range(0, network.Layers.Length - 2).Select(index => Round(network, index)), RoundLast(rotation, mean)],
            [.. Enumerable.Range(0, shape.Streams).Select(stream => KMeans.Fit(sounds, stream * shape.ValuesPerStream, shape.ValuesPerStream, KMeansRounds, random, MatrixLayout.CodewordStep).Integers)],
            new Pace(shape.HopsPerFrame, shape.FramesPerPass, shape.CodedFrames, shape.IsLight ? 0 : Labeller.HangoverHops, PauseSteps: 1));

        Matrix<double> head = WeightsOf(network, network.Head), turned = head * rotation.Inverse();
        Vector<double> biases = BiasesOf(network, network.Head) + (head * mean);
        Row[] rows = [.. turned.EnumerateRows().Select((weights, output) => new Row([.. weights.Select(weight => (float)weight)], (float)biases[output]))];
        WordHmm[] words = [.. rows.Skip(CausalNetwork.FirstWordOutput).Chunk(shape.StatesPerWord).Select(states => new WordHmm(states, new float[states.Length], new float[states.Length]))];
        float[][] centres = KMeans.Centres([.. sounds.Where((_, index) => index % CentrePointsOneIn == 0)], shape.IsLight ? LightCentres : Centres, KMeansRounds, random);
        Row[] centreRows = [.. centres.Select(Row.AroundCodewords)];
        Trunk trunk = shape.IsLight ? Trunk.Light(quantizer, centreRows) : new Trunk(quantizer, rows[CausalNetwork.SpeechOutput], centreRows, rows[..PhoneStates.Count]);
        return network.Hesitates ? (trunk with { Hesitation = words[^1] }, words[..^1]) : (trunk, words);
    }

    private static Matrix<double> Covariance(IEnumerable<Vector<double>> offsets)
    {
        Matrix<double> columns = Matrix<double>.Build.DenseOfColumnVectors(offsets);
        Matrix<double> covariance = columns.TransposeAndMultiply(columns) / columns.ColumnCount;
        return covariance + (Matrix<double>.Build.DenseIdentity(covariance.RowCount) * ((1e-6 * covariance.Trace()) + 1e-12));
    }

    /// <summary>Makes the values vary equally, and by 1, within a speech sound, so that plain distance compares sounds.</summary>
    private static Matrix<double> WithinSoundMetric(List<(Vector<double> Values, byte State)> frames) =>
        Covariance(frames.Where(frame => frame.State != PhoneStates.Unknown).GroupBy(frame => frame.State).SelectMany(sound =>
        {
            Vector<double> centre = sound.Select(frame => frame.Values).Aggregate((sum, values) => sum + values) / sound.Count();
            return sound.Select(frame => frame.Values - centre);
        })).Cholesky().Factor.Inverse();

    /// <summary>Makes a distance between values a distance between the scores of the words, which gets the most from few codebooks.</summary>
    private Matrix<double> WordScoreMetric(Matrix<double> spread)
    {
        const double strongestDeviation = 4;
        Matrix<double> metric = Covariance(WeightsOf(network, network.Head).EnumerateRows().Skip(CausalNetwork.FirstWordOutput)).Cholesky().Factor.Transpose();
        return metric * (strongestDeviation / Math.Sqrt((metric * spread * metric.Transpose()).L2Norm()));
    }

    private List<(Vector<double> Values, byte State)> Observe()
    {
        var worker = new NetworkWorker(network);
        var frames = new List<(Vector<double>, byte)>();
        int width = network.Head.InputWidth;
        foreach (Example example in sample)
        {
            network.Scale.Apply(example.FeaturesQ6, worker.Input);
            worker.Forward(example.Frames);
            float[] values = worker.OutputOf(network.Layers.Length - 2);
            frames.AddRange(Enumerable.Range(0, example.Steps)
                .Where(step => example.States[step] != PhoneStates.Silence || example.IsSpeech[step] == true || step % SilenceKeptOneIn == 0)
                .Select(step => (Vector<double>.Build.Dense(network.Shape.BottleneckWidth, i => values[(step * width) + i]), example.States[step])));
        }

        return frames;
    }

    private IntegerLayer RoundLast(Matrix<double> rotation, Vector<double> mean)
    {
        ConvLayer last = network.Layers[^2];
        Matrix<double> eachFrame = Matrix<double>.Build.DenseIdentity(network.Shape.CodedFrames).KroneckerProduct(rotation) * Row.Unit;
        Vector<double> biases = BiasesOf(network, last).MapIndexed((output, bias) => bias - mean[output % mean.Count]);
        return LayerRounding.Round(last.Shape, eachFrame * WeightsOf(network, last) / HiddenUnit, eachFrame * biases);
    }

    /// <summary>Any of the wide layers.</summary>
    public static IntegerLayer Round(CausalNetwork network, int index)
    {
        ConvLayer layer = network.Layers[index];
        Matrix<double> weights = WeightsOf(network, layer);
        Vector<double> biases = BiasesOf(network, layer) * HiddenUnit;
        if (index == 0)
        {
            return LayerRounding.Round(layer.Shape with { Taps = network.Shape.FirstTaps }, weights * HiddenUnit / FeatureScale.Unit, biases);
        }

        // Each channel's taps fill their 8 bits, short of a sum of magnitudes that could pass the limit on values.
        var filtersQ7 = new List<sbyte>();
        for (int channel = 0; channel < layer.Inputs; channel++)
        {
            double[] taps = [.. Enumerable.Range(0, layer.Shape.Taps).Select(tap => (double)network.Parameters[layer.FilterAt(channel, tap)])];
            double step = Math.Max(Math.Max(taps.Max(Math.Abs) / sbyte.MaxValue, taps.Sum(Math.Abs) / 256), 1e-12);
            filtersQ7.AddRange(taps.Select(tap => (sbyte)Math.Round(tap / step)));
            weights.SetColumn(channel, weights.Column(channel) * (step * 128));
        }

        // The filters round down, by half a step on average.
        return LayerRounding.Round(layer.Shape, weights, biases + (weights.RowSums() / 2)) with { FiltersQ7 = [.. filtersQ7] };
    }

    /// <summary>Outputs × inputs, without the padding.</summary>
    private static Matrix<double> WeightsOf(CausalNetwork network, ConvLayer layer) => Matrix<double>.Build.Dense(layer.Outputs, layer.Inputs, (output, input) => network.Parameters[layer.WeightAt(output, input)]);

    private static Vector<double> BiasesOf(CausalNetwork network, ConvLayer layer) => Vector<double>.Build.Dense(layer.Outputs, output => network.Parameters[layer.BiasAt(output)]);
}
