using System.Numerics.Tensors;
using EarRecognizer.Core;

namespace EarRecognizer.Recognition.Tests;

/// <summary>The chain after the endpointer in doubles, with no rounding and no limits, written from docs/model-format.md.</summary>
internal sealed class FloatRecognizer(Model model)
{
    private readonly Dictionary<MatrixLayout, (double[][] Rows, int[] Biases)> _matrices = model.Layers.Select(layer => layer.Matrix)
        .Concat(model.Codebooks.Select(codebook => codebook.Matrix))
        .ToDictionary(matrix => matrix, matrix => (
            model.Bytes.Skip(matrix.WeightsAt).Take(matrix.Rows * matrix.Columns).Select(weight => (double)(sbyte)weight).Chunk(matrix.Columns).ToArray(),
            matrix.ReadBiases(model.Bytes)));

    /// <summary>Version 1: each HMM's cost in bits, for a word whose samples are still in the ring.</summary>
    public double[] Score(Listener listener, long firstFrameHop, int frames)
    {
        int[][] codes = [.. Values(listener.Ring, Enumerable.Range(0, frames).Select(frame => listener.FramePositionOf(firstFrameHop + frame))).Select(frame => model.Codebooks
            .Select(codebook => TensorPrimitives.IndexOfMax<double>(Product(codebook.Matrix, frame[codebook.FirstInput..][..codebook.Matrix.Columns]))).ToArray())];
        return [.. Enumerable.Range(0, model.HmmCount).Select(hmm => Forward(hmm * Framing.StateCount, codes))];
    }

    /// <summary>Version 2: for each step, the nearest codeword of each stream, side by side.</summary>
    public double[][] Codewords(short[] samples, int[] positions)
    {
        double[] Nearest(CodebookLayout codebook, double[] values) => _matrices[codebook.Matrix].Rows
            .Select(row => Array.ConvertAll(row, value => 64 * value))
            .MinBy(codeword => TensorPrimitives.Distance<double>(codeword, values.AsSpan(codebook.FirstInput, codeword.Length)))!;

        Timing timing = model.Timing;
        double[][] passes = Values(samples, positions);
        return
        [
            .. from frame in Enumerable.Range(0, positions.Length)
               where frame % timing.FramesPerPass < timing.CodedFrames
               let values = passes[frame / timing.FramesPerPass].Chunk(passes[0].Length / timing.CodedFrames).ElementAt(frame % timing.FramesPerPass)
               select model.Codebooks.SelectMany(codebook => Nearest(codebook, values)).ToArray(),
        ];
    }

    /// <summary>The last layer's outputs for each pass. The first layer counts its taps in frames, and the others in passes.</summary>
    private double[][] Values(short[] samples, IEnumerable<int> positions)
    {
        double[][] values = [.. positions.Select(position => FloatFrontEnd.Cepstra(samples, position, model.IsLight)
            .Select((cepstrum, i) => ((cepstrum * 64) - model.FeatureMeansQ6[i]) * model.FeatureGainsQ8[i] / 256).ToArray())];
        foreach (LayerLayout layer in model.Layers)
        {
            var (inputs, stride) = (values, layer == model.Layers[0] ? model.Timing.FramesPerPass : 1);
            values = [.. Enumerable.Range(0, inputs.Length).Where(frame => frame % stride == 0).Select(frame => Apply(layer, inputs, frame))];
        }

        return values;
    }

    private double[] Product(MatrixLayout matrix, double[] input) =>
        [.. _matrices[matrix].Rows.Zip(_matrices[matrix].Biases, (row, bias) => bias + TensorPrimitives.Dot<double>(row, input))];

    private double[] Apply(LayerLayout layer, double[][] inputs, int frame)
    {
        double[][] taps = [.. Enumerable.Range(0, layer.Taps).Select(tap => inputs[Math.Max(0, frame - (tap * layer.Dilation))])];
        double[] columns = layer.IsSeparable ? new double[layer.Inputs] : [.. taps.SelectMany(tap => tap)];
        for (int i = 0; layer.IsSeparable && i < layer.Inputs * layer.Taps; i++)
        {
            columns[i / layer.Taps] += (sbyte)model.Bytes[layer.FiltersAt + i] / 128.0 * taps[i % layer.Taps][i / layer.Taps];
        }

        return [.. Product(layer.Matrix, columns).Select((sum, i) =>
            ((layer.Rectifies ? Math.Max(sum, 0) : sum) / (1 << model.Bytes[layer.ShiftsAt + i])) + (layer.AddsInput ? taps[0][i] : 0))];
    }

    /// <summary>On probabilities, scaled every frame, where the firmware adds logarithms.</summary>
    private double Forward(int first, int[][] codes)
    {
        var alpha = new double[Framing.StateCount];
        double cost = 0;
        for (int frame = 0; frame < codes.Length; frame++)
        {
            for (int s = Framing.StateCount - 1; s >= 0; s--)
            {
                double bits = codes[frame].Select((code, stream) =>
                    model.Bytes[model.Hmms.OutputCostsAt + (((stream * Framing.CodeCount) + code) * model.HmmCount * Framing.StateCount) + first + s] / 8.0).Sum();
                double before = s > 0 ? alpha[s - 1] : frame == 0 ? 1 : 0;
                alpha[s] = ((alpha[s] * double.Exp2(-model.Hmms.StayCostsQ8[first + s] / 256.0)) + (before * double.Exp2(-model.Hmms.EnterCostsQ8[first + s] / 256.0))) * double.Exp2(-bits);
            }

            double total = alpha.Sum();
            TensorPrimitives.Divide(alpha, total, alpha);
            cost -= Math.Log2(total);
        }

        return cost - Math.Log2(alpha[^1]);
    }
}
