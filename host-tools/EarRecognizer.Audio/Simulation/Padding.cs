namespace EarRecognizer.Audio.Simulation;

/// <summary>A recording stops where a microphone would not. This supplies the quiet after it, in which its last word ends.</summary>
internal static class Padding
{
    /// <summary>0.45 s: longer than the pause that any model waits for.</summary>
    public const int TailSamples = 3600;

    public static short[] Pad(short[] samples) => [.. samples, .. Quiet(samples.LastOrDefault())];

    /// <summary>The same samples as the other overload gives, in constant memory.</summary>
    public static IEnumerable<short[]> Pad(IEnumerable<short[]> blocks)
    {
        short last = 0;
        foreach (short[] block in blocks)
        {
            last = block.Length > 0 ? block[^1] : last;
            yield return block;
        }

        yield return Quiet(last);
    }

    /// <summary>Not quite constant, which the firmware would take for a dead microphone.</summary>
    private static short[] Quiet(short level)
    {
        var quiet = new short[TailSamples];
        for (int i = 0; i < quiet.Length; i++)
        {
            quiet[i] = (short)(i % 29 == 7 ? level ^ 1 : level);
        }

        return quiet;
    }
}
