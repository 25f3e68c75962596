using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using EarRecognizer.Core;

namespace EarRecognizer.Training.Recognition;

/// <summary>What a layer does to each channel, on eight at once. Only AVX2 can shift each lane by its own amount.</summary>
internal sealed class VectorChannels : IChannels
{
    private const int Lanes = 8;

    private static readonly VectorChannels Shared = new();

    /// <summary>Null where this processor or the layer's shape does not suit.</summary>
    public static IChannels? For(LayerLayout layer) => Avx2.IsSupported && layer.Inputs % Lanes == 0 && layer.Outputs % Lanes == 0 ? Shared : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Filter(short[][] taps, short[][] filtersQ7, short[] filtered)
    {
        for (int at = 0; at < filtered.Length; at += Lanes)
        {
            Vector256<int> sumsQ7 = Vector256<int>.Zero;
            for (int tap = 0; tap < taps.Length; tap++)
            {
                sumsQ7 += Load(taps[tap], at) * Load(filtersQ7[tap], at);
            }

            StoreLimited(sumsQ7 >> 7, filtered, at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(int[] sums, int leastSum, byte[] shifts, short[] added, short[] output)
    {
        for (int at = 0; at < output.Length; at += Lanes)
        {
            Vector256<uint> by = Avx2.ConvertToVector256Int32(Vector128.CreateScalar(MemoryMarshal.Read<ulong>(shifts.AsSpan(at))).AsByte()).AsUInt32();
            StoreLimited(Avx2.ShiftRightArithmeticVariable(Vector256.Max(Vector256.Create(sums, at), Vector256.Create(leastSum)), by) + Load(added, at), output, at);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Load(short[] values, int at) => Avx2.ConvertToVector256Int32(Vector128.Create(values, at));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreLimited(Vector256<int> values, short[] to, int at)
    {
        Vector256<int> limited = Vector256.Clamp(values, Vector256.Create(-Model.MaxValue), Vector256.Create(Model.MaxValue));
        Vector128.Narrow(limited.GetLower(), limited.GetUpper()).CopyTo(to, at);
    }
}
