using System.Buffers.Binary;
using EarRecognizer.Core;

namespace EarRecognizer.Firmware.Tests.Kernel;

/// <summary>Everything that a kernel gives for some sounds, as a line for each call.</summary>
internal static class KernelTrace
{
    /// <summary>Each sound is scored as one word, so state left from the last word shows.</summary>
    public static List<string> Of(ISignalKernel kernel, Model model, IEnumerable<short[]> sounds, int stride = 2)
    {
        kernel.Load(model);
        var lines = new List<string>();
        var activity = new int[HopMeter.BandCount];
        var featuresQ6 = new short[Framing.FeatureCount];
        var codes = new byte[model.StreamCount];
        var costsQ8 = new int[Report.LengthFor(model)];
        foreach (short[] sound in sounds)
        {
            var ring = new short[sound.Length / Framing.Hop * Framing.Hop];
            for (int hop = 0; hop < ring.Length / Framing.Hop; hop++)
            {
                kernel.Listen(Interleave(sound.AsSpan(hop * Framing.Hop, Framing.Hop), stride), stride - 2, stride, ring, hop * Framing.Hop, activity);
                lines.Add($"hop {hop}: {string.Join(' ', activity)}");
                if (hop + 1 - Framing.HopsPerFrame is >= 0 and int frame)
                {
                    kernel.Score(ring, frame * Framing.Hop, frame, featuresQ6, codes, costsQ8);
                    lines.Add($"frame {frame}: {string.Join(' ', featuresQ6)} | {string.Join(' ', codes)} | {string.Join(' ', costsQ8)}");
                }
            }

            Assert.Equal(sound[..ring.Length], ring);
        }

        return lines;
    }

    /// <summary>The samples are the last channel, so that the last one ends the array.</summary>
    public static byte[] Interleave(ReadOnlySpan<short> samples, int stride)
    {
        var pcm = new byte[samples.Length * stride];
        Array.Fill(pcm, (byte)0xA5);
        for (int i = 0; i < samples.Length; i++)
        {
            BinaryPrimitives.WriteInt16LittleEndian(pcm.AsSpan(((i + 1) * stride) - 2), samples[i]);
        }

        return pcm;
    }
}
