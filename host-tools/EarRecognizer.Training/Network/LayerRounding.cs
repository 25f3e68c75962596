using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using MathNet.Numerics.LinearAlgebra;

namespace EarRecognizer.Training.Network;

internal static class LayerRounding
{
    /// <param name="weights">Outputs × inputs, from the integer inputs to the integer outputs.</param>
    public static IntegerLayer Round(LayerShape shape, Matrix<double> weights, Vector<double> biases)
    {
        var (shifts, matrix) = Round(weights.ToRowArrays().Zip(biases));
        return new IntegerLayer(shape.Taps, shape.Dilation, shape.Rectifies, shape.AddsInput, null, shifts, matrix);
    }

    /// <summary>Gives each row the largest shift at which its weights fit 8 bits.</summary>
    public static (byte[] Shifts, IntegerMatrix Matrix) Round(IEnumerable<(double[] Weights, double Bias)> rows)
    {
        var shifts = new List<byte>();
        var rounded = new List<sbyte>();
        var roundedBiases = new List<int>();
        foreach (var (weights, ownBias) in rows)
        {
            // The half step makes the firmware's shift round to nearest.
            double bias = ownBias + 0.5;
            double room = Math.Min((sbyte.MaxValue + 0.4) / Math.Max(weights.Max(Math.Abs), 1e-12), MatrixLayout.MaxBias / Math.Max(Math.Abs(bias), 1));
            shifts.Add((byte)Math.Clamp(Math.Floor(Math.Log2(room)), 0, LayerLayout.MaxShift));
            double factor = 1 << shifts[^1];
            rounded.AddRange(weights.Select(weight => (sbyte)Math.Clamp(Math.Round(weight * factor), -sbyte.MaxValue, sbyte.MaxValue)));
            roundedBiases.Add((int)Math.Clamp(Math.Round(bias * factor), -MatrixLayout.MaxBias, MatrixLayout.MaxBias));
        }

        return ([.. shifts], new IntegerMatrix([.. rounded], [.. roundedBiases]));
    }
}
