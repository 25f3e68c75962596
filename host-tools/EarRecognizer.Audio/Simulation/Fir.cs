using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace EarRecognizer.Audio.Simulation;

internal static class Fir
{
    private const int Block = 128;

    /// <summary>result[i] = Σ taps[k] × samples[i + k], wherever the taps fit. Eight vectors of sums stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Correlate(float[] samples, float[] taps)
    {
        var result = new float[samples.Length - taps.Length + 1];
        const nuint lanes = Block / 8;
        int done = 0;
        for (; done + Block <= result.Length; done += Block)
        {
            Vector512<float> a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
            for (int k = 0; k < taps.Length; k++)
            {
                var tap = Vector512.Create(taps[k]);
                ref float from = ref samples[done + k];
                a = Vector512.MultiplyAddEstimate(tap, Vector512.LoadUnsafe(ref from), a);
                b = Vector512.MultiplyAddEstimate(tap, Vector512.LoadUnsafe(ref from, lanes), b);
                c = Vector512.MultiplyAddEstimate(tap, Vector512.LoadUnsafe(ref from, 2 * lanes), c);
                d = Vector512.MultiplyAddEstimate(tap, Vector512.LoadUnsafe(ref from, 3 * lanes), d);
                e = Vector512.MultiplyAddEstimate(tap, Vector512.LoadUnsafe(ref from, 4 * lanes), e);
                f = Vector512.MultiplyAddEstimate(tap, Vector512.LoadUnsafe(ref from, 5 * lanes), f);
                g = Vector512.MultiplyAddEstimate(tap, Vector512.LoadUnsafe(ref from, 6 * lanes), g);
                h = Vector512.MultiplyAddEstimate(tap, Vector512.LoadUnsafe(ref from, 7 * lanes), h);
            }

            MemoryMarshal.Cast<Vector512<float>, float>([a, b, c, d, e, f, g, h]).CopyTo(result.AsSpan(done));
        }

        for (; done < result.Length; done++)
        {
            result[done] = TensorPrimitives.Dot<float>(samples.AsSpan(done, taps.Length), taps);
        }

        return result;
    }
}
