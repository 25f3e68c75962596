using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace EarRecognizer.Audio.Simulation;

internal static class Fir
{
    private static int Block => 8 * Vector<float>.Count;

    /// <summary>result[i] = Σ taps[k] × samples[i + k], wherever the taps fit. Eight vectors of sums stay in registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float[] Correlate(float[] samples, float[] taps)
    {
        var result = new float[samples.Length - taps.Length + 1];
        nuint lanes = (nuint)Vector<float>.Count;
        int done = 0;
        for (; done + Block <= result.Length; done += Block)
        {
            Vector<float> a = default, b = default, c = default, d = default, e = default, f = default, g = default, h = default;
            for (int k = 0; k < taps.Length; k++)
            {
                var tap = Vector.Create(taps[k]);
                ref float from = ref samples[done + k];
                a = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref from), a);
                b = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref from, lanes), b);
                c = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref from, 2 * lanes), c);
                d = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref from, 3 * lanes), d);
                e = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref from, 4 * lanes), e);
                f = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref from, 5 * lanes), f);
                g = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref from, 6 * lanes), g);
                h = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref from, 7 * lanes), h);
            }

            MemoryMarshal.Cast<Vector<float>, float>([a, b, c, d, e, f, g, h]).CopyTo(result.AsSpan(done));
        }

        for (; done < result.Length; done++)
        {
            result[done] = TensorPrimitives.Dot<float>(samples.AsSpan(done, taps.Length), taps);
        }

        return result;
    }
}
