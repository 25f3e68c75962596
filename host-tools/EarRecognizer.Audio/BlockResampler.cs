using System.Numerics.Tensors;
using Concentus;

namespace EarRecognizer.Audio;

/// <summary>The Speex resampler with its delay taken out: flat to 90% of the lower Nyquist frequency, and over 80 dB down from 102%.</summary>
internal sealed class BlockResampler
{
    private const int Quality = 8;

    // Speex expects floats on the scale of 16-bit samples.
    private const float Scale = 32768;

    private readonly int _fromRate;
    private readonly int _toRate;

    // The managed one, which holds nothing to dispose of.
    private readonly IResampler? _speex;

    static BlockResampler() => OpusCodecFactory.AttemptToUseNativeLibrary = false;

    public BlockResampler(int fromRate, int toRate)
    {
        (_fromRate, _toRate) = (fromRate, toRate);
        _speex = fromRate == toRate ? null : ResamplerFactory.CreateResampler(1, fromRate, toRate, Quality);
        _speex?.SkipZeroes();
    }

    /// <summary>The same samples whatever the sizes of the blocks. The filter holds back 10 ms of them at 8 kHz.</summary>
    public float[] Convert(ReadOnlySpan<float> block)
    {
        if (_speex is null)
        {
            return block.ToArray();
        }

        float[] input = new float[block.Length];
        TensorPrimitives.Multiply(block, Scale, input);
        float[] output = new float[((long)block.Length * _toRate / _fromRate) + 2];
        (int consumed, int produced) = (input.Length, output.Length);
        _speex.Process(0, input, ref consumed, output, ref produced);
        TensorPrimitives.Divide(output, Scale, output);
        return output[..produced];
    }

    /// <summary>What the filter holds back, at the end of the sound.</summary>
    public float[] Rest() => Convert(new float[_speex?.InputLatency ?? 0]);
}
