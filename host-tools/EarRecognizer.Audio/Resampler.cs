namespace EarRecognizer.Audio;

/// <summary>Takes a whole sound through a <see cref="BlockResampler"/>.</summary>
internal static class Resampler
{
    public static float[] Resample(float[] samples, int fromRate, int toRate) => Pcm.Join([.. Resample([samples], fromRate, toRate)]);

    /// <summary>The same samples whatever the sizes of the blocks, in constant memory.</summary>
    public static IEnumerable<float[]> Resample(IEnumerable<float[]> blocks, int fromRate, int toRate)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(fromRate);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(toRate);
        return fromRate == toRate ? blocks : Convert(blocks, fromRate, toRate);
    }

    private static IEnumerable<float[]> Convert(IEnumerable<float[]> blocks, int fromRate, int toRate)
    {
        var resampler = new BlockResampler(fromRate, toRate);
        foreach (float[] block in blocks)
        {
            yield return resampler.Convert(block);
        }

        yield return resampler.Rest();
    }
}
