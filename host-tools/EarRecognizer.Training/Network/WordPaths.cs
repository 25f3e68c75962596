using System.Buffers;
using EarRecognizer.Training.Scenes;

namespace EarRecognizer.Training.Network;

/// <summary>
/// The firmware's search over one trial, in floating point and with its gradient. The graph is that of a model without a
/// grammar: any hesitations, and then commands, each of which replaces the one before. Scores are in nats.
/// </summary>
internal sealed class WordPaths : IDisposable
{
    /// <summary>What a path pays to begin anew after a command or a hesitation.</summary>
    public const float RestartCost = 20;

    /// <summary>What came before a restart may be this much less likely than "anything else".</summary>
    public const float RestartSlack = 20;

    private const float Unreached = -1e9f;

    private const int Nothing = -1;

    private readonly WordTrial _trial;
    private readonly WordOutputs _outputs;

    /// <summary>For each word, frame and state, the share of its probability that stayed rather than came in.</summary>
    private readonly float[] _stayShares;
    private readonly Token[] _ends;
    private readonly List<(int Word, Token Token)> _passed = [];

    /// <param name="scores">The head's outputs, frame by frame.</param>
    /// <param name="takesPart">Whether a word is searched for.</param>
    public WordPaths(WordTrial trial, WordOutputs outputs, ReadOnlySpan<float> scores, Func<int, bool> takesPart)
    {
        (_trial, _outputs) = (trial, outputs);
        int states = outputs.States;
        Span<int> words = stackalloc int[outputs.Words];
        int count = 0;
        for (int word = 0; word < outputs.Words; word++)
        {
            words[count] = word;
            count += takesPart(word) ? 1 : 0;
        }

        _stayShares = ArrayPool<float>.Shared.Rent(outputs.Words * (trial.End - trial.First) * states);
        _ends = new Token[outputs.Words];
        Span<Token> tokens = stackalloc Token[outputs.Words * states];
        Token afterHesitation = new(Unreached), afterWord = afterHesitation;
        Array.Fill(_ends, afterWord);
        tokens.Fill(afterWord);
        for (int frame = trial.First; frame < trial.End; frame++)
        {
            Token begins = Better(new Token(-trial.SkipCost * Math.Max(0, frame - trial.Start)), afterHesitation), starts = Better(begins, afterWord);
            (afterHesitation, afterWord) = (afterHesitation.Less(trial.SkipCost), afterWord.Less(trial.SkipCost));
            foreach (int word in words[..count])
            {
                Token entry = word == outputs.Stop ? new Token(0) : word == outputs.Hesitation ? begins : starts;
                Token ended = Advance(tokens.Slice(word * states, states), entry with { AtEntry = entry.Score }, scores[outputs.At(word, frame)..], SharesAt(word, frame)) with { LastFrame = frame };
                _ends[word] = trial.OnlyStop && frame < trial.Start ? _ends[word] : Better(_ends[word].Less(trial.OnlyStop ? 0 : trial.SkipCost), ended);
                ref Token restart = ref word == outputs.Hesitation ? ref afterHesitation : ref afterWord;
                if (outputs.Hesitation != WordTrial.NoWord && word != outputs.Stop && ended.Score - RestartCost > Math.Max(restart.Score, Unreached / 2))
                {
                    restart = new Token(ended.Score - RestartCost, Before: _passed.Count);
                    _passed.Add((word, ended));
                }
            }
        }
    }

    /// <summary>The whole path that ends in the word, against "anything else".</summary>
    public float ScoreOf(int word) => _ends[word].Score;

    public int LastFrameOf(int word) => _ends[word].LastFrame;

    /// <summary>The least of what the firmware asks: that the path, its last word, and what came before that each beat "anything else".</summary>
    public float LeadOf(int word) => _ends[word] is { Before: not Nothing } end ? Math.Min(end.Score, Math.Min(end.Own, _passed[end.Before].Token.Score + RestartSlack)) : ScoreOf(word);

    /// <summary>Adds the slope of <see cref="LeadOf"/>, times <paramref name="slope"/>.</summary>
    public void Backward(int word, float slope, Span<float> gradient)
    {
        var (end, lead) = (_ends[word], LeadOf(word));
        if (lead == end.Score || lead == end.Own)
        {
            Spread(word, end.LastFrame, slope, gradient);
        }

        for (int before = lead == end.Own ? Nothing : end.Before; before != Nothing; before = _passed[before].Token.Before)
        {
            Spread(_passed[before].Word, _passed[before].Token.LastFrame, slope, gradient);
        }
    }

    public void Dispose() => ArrayPool<float>.Shared.Return(_stayShares);

    private static Token Better(Token first, Token second) => second.Score > first.Score ? second : first;

    /// <summary>Moves one word on by a frame, and returns the token of its last state.</summary>
    private static Token Advance(Span<Token> tokens, Token entry, ReadOnlySpan<float> scores, Span<float> stayShares)
    {
        for (int state = tokens.Length - 1; state >= 0; state--)
        {
            ref Token token = ref tokens[state];
            ref readonly Token entered = ref state > 0 ? ref tokens[state - 1] : ref entry;
            float score = LogSum.Of(token.Score, entered.Score, out stayShares[state]) + scores[state];
            if (token.Score <= entered.Score)
            {
                token = entered;
            }

            token.Score = score;
        }

        return tokens[^1] with { Own = tokens[^1].Score - tokens[^1].AtEntry };
    }

    private Span<float> SharesAt(int word, int frame) => _stayShares.AsSpan(((word * (_trial.End - _trial.First)) + frame - _trial.First) * _outputs.States, _outputs.States);

    /// <summary>Spreads the slope back over one word's paths, in proportion to their probability.</summary>
    private void Spread(int word, int lastFrame, float slope, Span<float> gradient)
    {
        Span<float> shares = stackalloc float[_outputs.States];
        shares[^1] = 1;
        for (int frame = lastFrame; frame >= _trial.First; frame--)
        {
            Span<float> stayShares = SharesAt(word, frame), slopes = gradient[_outputs.At(word, frame)..];
            for (int state = 0; state < shares.Length; state++)
            {
                // Small shares are dropped, as denormal numbers are slow.
                float share = shares[state] > 1e-6f ? shares[state] : 0;
                slopes[state] += slope * share;
                shares[state] = share * stayShares[state];
                if (state > 0)
                {
                    shares[state - 1] += share - shares[state];
                }
            }
        }
    }

    /// <param name="AtEntry">The score with which it entered its word.</param>
    /// <param name="Own">What the word added, once it has ended.</param>
    /// <param name="Before">The word that it passed before this one, as an index into <see cref="_passed"/>.</param>
    private record struct Token(float Score, float AtEntry = 0, float Own = 0, int LastFrame = 0, int Before = Nothing)
    {
        public readonly Token Less(float cost) => this with { Score = Score - cost };
    }
}
