using System.Numerics.Tensors;

namespace EarRecognizer.Training.Network;

/// <summary>
/// AdamW, except that the wide weight matrices step along their orthogonalized momentum (the Muon
/// method), which reaches the same loss in a fraction of the passes.
/// </summary>
internal sealed class Optimizer(CausalNetwork network, float decay, int trainedLayers)
{
    private const float Momentum = 0.9f;
    private const float SquareMomentum = 0.99f;

    // The quintic of the Newton-Schulz iteration, which takes every singular value to about 1.
    private const int NewtonSchulzRounds = 5;
    private const float Linear = 3.4445f;
    private const float Cubic = -4.775f;
    private const float Quintic = 2.0315f;

    private readonly float[] _mean = new float[network.Parameters.Length];
    private readonly float[] _meanSquare = new float[network.Parameters.Length];
    private readonly float[] _step = new float[network.Parameters.Length];
    private readonly float[][][] _scratch = [.. network.Layers.Select(layer =>
        Enumerable.Range(0, 4).Select(_ => new float[Math.Max(layer.InputWidth, layer.OutputWidth) * Math.Max(layer.InputWidth, layer.OutputWidth)]).ToArray())];

    private readonly float[] _steps = [0];

    /// <summary>What a checkpoint must keep.</summary>
    public float[][] State => [_mean, _meanSquare, _steps];

    public void Step(float[] gradients, float rate)
    {
        _steps[0]++;
        TensorPrimitives.Multiply(_mean, Momentum, _mean);
        TensorPrimitives.MultiplyAdd(gradients, 1 - Momentum, _mean, _mean);
        InParallel.For(trainedLayers, index =>
        {
            ConvLayer layer = network.Layers[index];
            Range adaptive = (layer.Shape.Rectifies ? layer.Biases : layer.Weights).Start..layer.Filters.End;
            Adam(gradients.AsSpan(adaptive), _mean.AsSpan(adaptive), _meanSquare.AsSpan(adaptive), _step.AsSpan(adaptive));
            if (layer.Shape.Rectifies)
            {
                Orthogonalize(layer, gradients, _scratch[index]);
            }

            foreach (Range decayed in (ReadOnlySpan<Range>)[layer.Weights, layer.Filters])
            {
                TensorPrimitives.MultiplyAdd(network.Parameters.AsSpan(decayed), decay, _step.AsSpan(decayed), _step.AsSpan(decayed));
            }
        });
        TensorPrimitives.MultiplyAdd(_step, -rate, network.Parameters, network.Parameters);
        network.RefreshTransposed();
    }

    private void Adam(Span<float> gradients, Span<float> mean, Span<float> meanSquare, Span<float> step)
    {
        TensorPrimitives.Multiply(gradients, gradients, step);
        TensorPrimitives.Add(step, 1e-16f, step);
        TensorPrimitives.Multiply(meanSquare, SquareMomentum, meanSquare);
        TensorPrimitives.MultiplyAdd(step, 1 - SquareMomentum, meanSquare, meanSquare);
        TensorPrimitives.Sqrt(meanSquare, step);
        TensorPrimitives.Divide(mean, step, step);
        TensorPrimitives.Multiply(step, MathF.Sqrt(1 - MathF.Pow(SquareMomentum, _steps[0])) / (1 - MathF.Pow(Momentum, _steps[0])), step);
    }

    private void Orthogonalize(ConvLayer layer, float[] gradients, float[][] scratch)
    {
        int rows = layer.InputWidth, columns = layer.OutputWidth;
        Span<float> x = _step.AsSpan(layer.Weights), copy = scratch[0].AsSpan(0, x.Length);
        Span<float> gram = scratch[1].AsSpan(0, rows * rows), polynomial = scratch[2].AsSpan(0, rows * rows), scaled = scratch[3].AsSpan(0, rows * rows);

        // Nesterov's look-ahead, brought to unit norm so that the iteration converges.
        TensorPrimitives.MultiplyAdd(gradients.AsSpan(layer.Weights), (1 - Momentum) / Momentum, _mean.AsSpan(layer.Weights), x);
        TensorPrimitives.Divide(x, TensorPrimitives.Norm<float>(x) + 1e-12f, x);
        for (int round = 0; round < NewtonSchulzRounds; round++)
        {
            Matrix.Transpose(x, copy, rows, columns);
            gram.Clear();
            Matrix.AddProduct(gram, x, copy, rows, columns, rows);
            TensorPrimitives.Multiply(gram, Cubic, polynomial);
            TensorPrimitives.Multiply(gram, Quintic, scaled);
            Matrix.AddProduct(polynomial, scaled, gram, rows, rows, rows);
            x.CopyTo(copy);
            TensorPrimitives.Multiply(x, Linear, x);
            Matrix.AddProduct(x, polynomial, copy, rows, rows, columns);
        }

        // To the size of a typical Adam step, so that one rate serves both.
        TensorPrimitives.Multiply(x, 0.2f * MathF.Sqrt(Math.Max(rows, columns)), x);
    }
}
