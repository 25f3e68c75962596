using System.Numerics.Tensors;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Network;

/// <summary>The losses on single frames: which speech sound it is, whether anyone is speaking, and what the voice alone is like.</summary>
internal static class FrameLoss
{
    /// <summary>Adds to <paramref name="gradient"/>, and returns the weighted sum over the frames.</summary>
    /// <param name="width">Values in a frame of <paramref name="scores"/>.</param>
    public static double Apply(Example example, ReadOnlySpan<float> scores, Span<float> gradient, int width, float phoneWeight, float speechWeight)
    {
        double loss = 0;
        for (int frame = 0; frame < example.Steps; frame++)
        {
            ReadOnlySpan<float> row = scores.Slice(frame * width, width);
            Span<float> slope = gradient.Slice(frame * width, width);
            if (example.States[frame] != PhoneStates.Unknown && phoneWeight > 0)
            {
                loss += phoneWeight * Softmax(row[..PhoneStates.Count], example.States[frame], phoneWeight, slope[..PhoneStates.Count]);
            }

            if (example.IsSpeech[frame] is { } isSpeech)
            {
                float chance = 1 / (1 + MathF.Exp(-Math.Clamp(row[CausalNetwork.SpeechOutput], -15, 15)));
                slope[CausalNetwork.SpeechOutput] = speechWeight * (chance - (isSpeech ? 1 : 0));
                loss -= speechWeight * MathF.Log(isSpeech ? chance : 1 - chance);
            }
        }

        return loss;
    }

    /// <summary>Adds the gradient of the squared error in the cepstra of the voice alone.</summary>
    public static void ApplyToVoice(Example example, FeatureScale scale, ReadOnlySpan<float> scores, Span<float> gradient, int width, float weight)
    {
        foreach (var (step, featuresQ6) in example.Voice)
        {
            for (int feature = 1, at = (step * width) + CausalNetwork.FirstVoiceOutput; feature <= CausalNetwork.VoiceOutputs; feature++, at++)
            {
                gradient[at] = weight * (scores[at] - ((featuresQ6[feature] - scale.MeansQ6[feature]) * scale.GainOf(feature)));
            }
        }
    }

    /// <summary>Sets <paramref name="slope"/> to the weighted gradient of the cross-entropy, which it returns.</summary>
    public static float Softmax(ReadOnlySpan<float> logits, int label, float weight, Span<float> slope)
    {
        // Limited below, as denormal numbers are slow.
        TensorPrimitives.Subtract(logits, TensorPrimitives.Max(logits), slope);
        TensorPrimitives.Max(slope, -30f, slope);
        TensorPrimitives.Exp(slope, slope);
        float total = TensorPrimitives.Sum<float>(slope), loss = MathF.Log(total / slope[label]);
        TensorPrimitives.Multiply(slope, weight / total, slope);
        slope[label] -= weight;
        return loss;
    }
}
