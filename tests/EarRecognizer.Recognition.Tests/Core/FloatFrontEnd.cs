using System.Numerics;
using EarRecognizer.Core;
using MathNet.Numerics.IntegralTransforms;

namespace EarRecognizer.Recognition.Tests;

/// <summary>The front end by its definition, in doubles, sharing no table with the firmware.</summary>
internal static class FloatFrontEnd
{
    public static readonly double[] EdgesInBins =
        [.. Enumerable.Range(0, 26).Select(i => Hertz(Mel(100) + ((Mel(3900) - Mel(100)) * i / 25)) * Framing.FrameLength / Framing.SampleRate)];

    public static readonly double[][] MelFilters = [.. Enumerable.Range(0, 24).Select(filter => Enumerable.Range(0, 129).Select(bin => Triangle(filter, bin)).ToArray())];

    public static double Hamming(int n) => 0.54 - (0.46 * Math.Cos(2 * Math.PI * n / 255));

    public static double Dct(int row, int column) => Math.Sqrt((row == 0 ? 1.0 : 2.0) / 24) * Math.Cos(Math.PI * row * (column + 0.5) / 24);

    /// <param name="isShort">Only the last hop, under a window half as long. The odd bins are then 0.</param>
    public static double[] Magnitudes(short[] samples, int position, bool isShort = false)
    {
        int length = isShort ? Framing.Hop : Framing.FrameLength, start = position + (3 * Framing.Hop) - length;
        double Windowed(int n) => n >= length || (isShort && n == 0) ? 0 : (samples[start + n] - samples[start + n - 1]) * Hamming(isShort ? 8 + (2 * n) : n);
        Complex[] frame = [.. Enumerable.Range(0, 256).Select(n => new Complex(Windowed(n), 0))];
        Fourier.Forward(frame, FourierOptions.Matlab);
        return [.. frame.Take(129).Select((bin, index) => isShort && index % 2 == 1 ? 0 : bin.Magnitude)];
    }

    public static double[] Cepstra(short[] samples, int position, bool isShort = false)
    {
        double[] magnitudes = Magnitudes(samples, position, isShort);
        double[] logs = [.. MelFilters.Select(filter => Math.Log2(Math.Max(1, System.Numerics.Tensors.TensorPrimitives.Dot<double>(filter, magnitudes))))];
        return [.. Enumerable.Range(0, Framing.FeatureCount).Select(row => logs.Select((log, column) => log * Dct(row, column)).Sum())];
    }

    private static double Mel(double hertz) => 2595 * Math.Log10(1 + (hertz / 700));

    private static double Hertz(double mel) => 700 * (Math.Pow(10, mel / 2595) - 1);

    private static double Triangle(int filter, int bin) => Math.Max(0, Math.Min(
        (bin - EdgesInBins[filter]) / (EdgesInBins[filter + 1] - EdgesInBins[filter]),
        (EdgesInBins[filter + 2] - bin) / (EdgesInBins[filter + 2] - EdgesInBins[filter + 1])));
}
