using System.Buffers;
using EarRecognizer.Training.Scenes;

namespace EarRecognizer.Training.Network;

/// <summary>
/// Cross-entropy on a whole utterance. Each word is scored by the forward recursion, as in the firmware,
/// against "anything else", whose score is 0.
/// </summary>
internal static class WordLoss
{
    /// <summary>What a word pays for each coded frame of the utterance that it leaves out.</summary>
    public const float SkipCost = 4;

    /// <summary>The same where the endpointer finds the utterances, whose margins hold no speech.</summary>
    public const float GatedSkipCost = 1;

    private const float Unreached = -1e9f;

    /// <summary>Past this gap the lesser of two paths counts for nothing.</summary>
    private const float WidestGap = 12;

    /// <summary>Neighbouring frames tell much the same, so the sum of their scores is worth only this much as evidence.</summary>
    public static float EvidenceScale(int hopsPerStep) => 0.1f * hopsPerStep;

    /// <summary>Adds to <paramref name="gradient"/>, and returns the loss.</summary>
    public static double Apply(WordTrial trial, CausalNetwork network, int stopWord, ReadOnlySpan<float> scores, Span<float> gradient)
    {
        int words = network.WordCount, states = network.Shape.StatesPerWord, width = network.Head.OutputWidth, perWord = (trial.End - trial.First) * states;
        float evidenceScale = EvidenceScale(network.Shape.HopsPerStep);
        int OutputOf(int word) => CausalNetwork.FirstWordOutput + (word * states);
        float[] stayShares = ArrayPool<float>.Shared.Rent(words * perWord);
        Span<float> logits = stackalloc float[words + 1], slopes = stackalloc float[words + 1];
        Span<int> lastFrames = stackalloc int[words];
        for (int word = 0; word < words; word++)
        {
            logits[word] = (word == stopWord ? trial.WithoutStop : trial.OnlyStop)
                ? Unreached
                : evidenceScale * Forward(trial, scores[OutputOf(word)..], width, states, isSpotted: word == stopWord, stayShares.AsSpan(word * perWord), out lastFrames[word]);
        }

        double loss = FrameLoss.Softmax(logits, trial.Word == WordTrial.NoWord ? words : trial.Word, evidenceScale, slopes);
        for (int word = 0; word < words; word++)
        {
            if (Math.Abs(slopes[word]) > 1e-6f)
            {
                Backward(trial, slopes[word], lastFrames[word], stayShares.AsSpan(word * perWord), gradient[OutputOf(word)..], width, states);
            }
        }

        ArrayPool<float>.Shared.Return(stayShares);
        return loss;
    }

    /// <summary>The word's score: over the frames at which it may end, the best sum of all its paths.</summary>
    /// <param name="stayShares">Gets, for each frame and state, the share of its probability that stayed rather than came in.</param>
    public static float Forward(WordTrial trial, ReadOnlySpan<float> scores, int width, int states, bool isSpotted, Span<float> stayShares, out int lastFrame)
    {
        Span<float> totals = stackalloc float[states];
        totals.Fill(Unreached);
        float best = Unreached;
        lastFrame = trial.First;
        for (int frame = trial.First; frame < trial.End; frame++)
        {
            for (int state = states - 1; state >= 0; state--)
            {
                float entered = state > 0 ? totals[state - 1] : isSpotted ? 0 : -trial.SkipCost * Math.Max(0, frame - trial.Start), gap = totals[state] - entered;
                float lesser = Math.Abs(gap) < WidestGap ? MathF.Exp(-Math.Abs(gap)) : 0;
                stayShares[((frame - trial.First) * states) + state] = (gap > 0 ? 1 : lesser) / (1 + lesser);
                totals[state] = Math.Max(totals[state], entered) + (lesser > 0 ? MathF.Log(1 + lesser) : 0) + scores[(frame * width) + state];
            }

            float ended = !trial.OnlyStop ? totals[^1] - (trial.SkipCost * (trial.End - 1 - frame)) : frame >= trial.Start ? totals[^1] : Unreached;
            (best, lastFrame) = ended > best ? (ended, frame) : (best, lastFrame);
        }

        return best;
    }

    /// <summary>Spreads the slope back over the paths, in proportion to their probability.</summary>
    private static void Backward(WordTrial trial, float slope, int lastFrame, ReadOnlySpan<float> stayShares, Span<float> gradient, int width, int states)
    {
        Span<float> shares = stackalloc float[states];
        shares[^1] = 1;
        for (int frame = lastFrame; frame >= trial.First; frame--)
        {
            for (int state = 0; state < states; state++)
            {
                // Small shares are dropped, as denormal numbers are slow.
                float share = shares[state] > 1e-6f ? shares[state] : 0;
                gradient[(frame * width) + state] += slope * share;
                shares[state] = share * stayShares[((frame - trial.First) * states) + state];
                if (state > 0)
                {
                    shares[state - 1] += share - shares[state];
                }
            }
        }
    }
}
