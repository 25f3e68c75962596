namespace EarRecognizer.Audio.Simulation;

/// <summary>A recording stops where a microphone would not. This supplies the quiet after it, in which its last word ends.</summary>
internal static class Padding
{
    /// <summary>0.45 s: longer than the pause that any model waits for.</summary>
    public const int TailSamples = 3600;

    /// <summary>0.75 s more: the longest that a grammar's model waits for the rest of a phrase.</summary>
    public const int PhraseSamples = 6000;

    public static short[] Pad(short[] samples, bool hasGrammar = false) => [.. samples, .. Quiet(samples.LastOrDefault(), hasGrammar)];

    /// <summary>The same samples as the other overload gives, in constant memory.</summary>
    public static IEnumerable<short[]> Pad(IEnumerable<short[]> blocks, bool hasGrammar = false)
    {
        short last = 0;
        foreach (short[] block in blocks)
        {
            last = block.Length > 0 ? block[^1] : last;
            yield return block;
        }

        yield return Quiet(last, hasGrammar);
    }

    /// <summary>Not quite constant, which the firmware would take for a dead microphone.</summary>
    private static short[] Quiet(short level, bool hasGrammar)
    {
        var quiet = new short[TailSamples + (hasGrammar ? PhraseSamples : 0)];
        for (int i = 0; i < quiet.Length; i++)
        {
            quiet[i] = (short)(i % 29 == 7 ? level ^ 1 : level);
        }

        return quiet;
    }
}
