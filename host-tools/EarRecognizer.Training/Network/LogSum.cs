using System.Runtime.CompilerServices;

namespace EarRecognizer.Training.Network;

/// <summary>The sum of two probabilities, from and as their logarithms. A table takes the place of an exponential and a logarithm.</summary>
internal static class LogSum
{
    /// <summary>Past this gap the lesser of the two counts for nothing.</summary>
    private const int WidestGap = 12;

    private const int StepsPerNat = 128;

    private static readonly (float Gain, float Share)[] Table = [.. Enumerable.Range(-WidestGap * StepsPerNat, (2 * WidestGap * StepsPerNat) + 1).Select(step =>
        Math.Abs(step) == WidestGap * StepsPerNat ? (0, step < 0 ? 0 : 1) : ((float)Math.Log(1 + Math.Exp(-Math.Abs(step) / (double)StepsPerNat)), (float)(1 / (1 + Math.Exp(-step / (double)StepsPerNat)))))];

    /// <param name="firstShare">The first one's share of the sum.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Of(float first, float second, out float firstShare)
    {
        float gap = float.MaxNative(-WidestGap, float.MinNative(first - second, WidestGap));
        int step = float.ConvertToIntegerNative<int>(((gap + WidestGap) * StepsPerNat) + 0.5f);
        var (gain, share) = Table[step];

        // Their slopes, which both follow from the share, bridge the rest of the step.
        float rest = gap + WidestGap - ((float)step / StepsPerNat);
        firstShare = share + (rest * share * (1 - share));
        return float.MaxNative(first, second) + gain + (rest * (share - (gap > 0 ? 1 : 0)));
    }
}
