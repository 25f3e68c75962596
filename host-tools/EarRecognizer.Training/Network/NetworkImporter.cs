using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Network;

/// <summary>The reverse of <see cref="NetworkExporter"/>: a trunk's integers as a network that can be trained further.</summary>
internal static class NetworkImporter
{
    public static NetworkShape ShapeOf(Trunk trunk)
    {
        QuantizerParts parts = trunk.Quantizer;
        IReadOnlyList<IntegerLayer> layers = parts.Layers;
        return new NetworkShape(
            layers[0].Shifts.Length, layers[0].Taps, layers[1].Taps, [.. layers.Skip(1).SkipLast(1).Select(layer => layer.Dilation)], parts.Codebooks.Count, parts.Codebooks[0].Matrix.Columns)
        {
            IsLight = parts.Pace!.HopsPerFrame > 1,
            CodedFrames = parts.Pace.CodedFrames,
        };
    }

    /// <param name="wordCount">How many words it gets untrained outputs for.</param>
    public static CausalNetwork Import(Trunk trunk, int wordCount, Random random, bool hesitates = false)
    {
        QuantizerParts parts = trunk.Quantizer;
        IReadOnlyList<IntegerLayer> layers = parts.Layers;
        var network = new CausalNetwork(ShapeOf(trunk), new FeatureScale(parts.FeatureMeansQ6, parts.FeatureGainsQ8), wordCount, random) { Hesitates = hesitates };
        for (int index = 0; index < layers.Count; index++)
        {
            Fill(network.Parameters, network.Layers[index], layers[index], index == 0 ? FeatureScale.Unit : NetworkExporter.HiddenUnit, index == layers.Count - 1 ? Row.Unit : NetworkExporter.HiddenUnit);
        }

        FillHead(network, 0, trunk.Phones);
        FillHead(network, CausalNetwork.SpeechOutput, [trunk.Speech]);
        return network;
    }

    /// <param name="words">HMMs that were trained with this trunk, or null for a word that starts untrained.</param>
    /// <param name="hesitates">The trunk's hesitation follows them, or an untrained one.</param>
    public static CausalNetwork Import(Trunk trunk, IReadOnlyList<WordHmm?> words, bool hesitates = false)
    {
        words = hesitates ? [.. words, trunk.Hesitation] : words;
        CausalNetwork network = Import(trunk, words.Count, new Random(0), hesitates);
        foreach (var (index, word) in words.Index())
        {
            FillHead(network, CausalNetwork.FirstWordOutput + (index * network.Shape.StatesPerWord), word?.States ?? []);
        }

        return network;
    }

    private static void FillHead(CausalNetwork network, int firstOutput, IEnumerable<Row> rows)
    {
        foreach (var (index, row) in rows.Index())
        {
            network.Parameters[network.Head.BiasAt(firstOutput + index)] = row.Bias;
            for (int input = 0; input < row.Weights.Length; input++)
            {
                network.Parameters[network.Head.WeightAt(firstOutput + index, input)] = row.Weights[input];
            }
        }

        network.RefreshTransposed();
    }

    private static void Fill(float[] parameters, ConvLayer layer, IntegerLayer integers, float inputUnit, float outputUnit)
    {
        for (int output = 0; output < layer.Outputs; output++)
        {
            float step = 1f / (1 << integers.Shifts[output]), bias = (integers.Matrix.Biases[output] * step) - 0.5f;
            for (int input = 0; input < layer.Inputs; input++)
            {
                float weight = integers.Matrix.Weights[(output * layer.Inputs) + input] * step;
                parameters[layer.WeightAt(output, input)] = weight * inputUnit / outputUnit;
                bias -= integers.FiltersQ7 is null ? 0 : weight / 2;
            }

            parameters[layer.BiasAt(output)] = bias / outputUnit;
        }

        foreach (var (at, tapQ7) in (integers.FiltersQ7 ?? []).Index())
        {
            parameters[layer.FilterAt(at / integers.Taps, at % integers.Taps)] = tapQ7 / 128f;
        }
    }
}
