using EarRecognizer.Training.Scenes;

namespace EarRecognizer.Training.Network;

/// <summary>Cross-entropy on a whole utterance, over the leads of its <see cref="WordPaths"/> and "anything else", whose score is 0.</summary>
internal static class WordLoss
{
    /// <summary>What a word pays for each coded frame of the utterance that it leaves out.</summary>
    public const float SkipCost = 4;

    /// <summary>The same where the endpointer finds the utterances, whose margins hold no speech.</summary>
    public const float GatedSkipCost = 1;

    /// <summary>Neighbouring frames tell much the same, so the sum of their scores is worth only this much as evidence.</summary>
    public static float EvidenceScale(int hopsPerStep) => 0.1f * hopsPerStep;

    /// <summary>Adds to <paramref name="gradient"/>, and returns the loss.</summary>
    public static double Apply(WordTrial trial, CausalNetwork network, int stopWord, ReadOnlySpan<float> scores, Span<float> gradient)
    {
        int words = network.WordCount;
        float evidenceScale = EvidenceScale(network.Shape.HopsPerStep);
        using var paths = new WordPaths(trial, WordOutputs.Of(network, stopWord), scores, word => !(word == stopWord ? trial.WithoutStop : trial.OnlyStop));
        Span<float> logits = stackalloc float[words + 1], slopes = stackalloc float[words + 1];
        for (int word = 0; word < words; word++)
        {
            logits[word] = evidenceScale * paths.LeadOf(word);
        }

        double loss = FrameLoss.Softmax(logits, trial.Word == WordTrial.NoWord ? words : trial.Word, evidenceScale, slopes);
        for (int word = 0; word < words; word++)
        {
            if (Math.Abs(slopes[word]) > 1e-6f)
            {
                paths.Backward(word, slopes[word], gradient);
            }
        }

        return loss;
    }
}
