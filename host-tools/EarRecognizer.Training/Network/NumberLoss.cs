using System.Buffers;
using System.Numerics.Tensors;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;
using EarRecognizer.Training.Words;

namespace EarRecognizer.Training.Network;

/// <summary>
/// Teaches the speech sounds to tell numbers apart as a grammar's search does. Any string of number words, silence and "anything
/// else" may be heard, and the loss is how much of that probability lies outside what was said. Wrong words get a head start, so
/// that the right one must win clearly. In the literature this is boosted, lattice-free MMI.
/// </summary>
internal sealed class NumberLoss
{
    /// <summary>In nats a frame.</summary>
    private const float Boost = 0.5f;

    /// <summary>No path falls further behind than this, which keeps the numbers in range.</summary>
    private const float Leak = 1e-14f;
    private const float LeastScore = -14;

    // What a word gains on each step and pays to begin. A grammar's are more lenient, so the right word wins there with room to spare.
    private const float Allowance = 1.5f;
    private const float RarityShare = 0.6f;
    private const float WordCost = 10;

    private const int ElseRow = PhoneStates.Count;

    /// <summary>"Anything else" gets this share of all sounds together. The search gives it the likeliest, but then only that one would learn.</summary>
    private const float ElseShare = 0.5f;

    private readonly int[] _rows;
    private readonly int[] _firsts;
    private readonly float[] _entries;
    private readonly float[] _bonuses = [.. Enumerable.Range(0, PhoneStates.Count).Select(state => state == PhoneStates.Silence ? 0 : Allowance + (RarityShare * PhraseWord.RarityOf(state)))];

    /// <param name="words">The phones of each word of a <see cref="NumberLabels"/>.</param>
    public NumberLoss(IReadOnlyList<byte[]> words)
    {
        int[][] chains = [[PhoneStates.Silence], [ElseRow], .. words.Select(phones => PhraseWord.StatesOf(phones).Select(state => (int)state).ToArray())];
        _rows = [.. chains.SelectMany(chain => chain)];
        _firsts = [.. Enumerable.Range(0, chains.Length + 1).Select(count => chains.Take(count).Sum(chain => chain.Length))];
        _entries = [1, .. Enumerable.Repeat(MathF.Exp(-WordCost), chains.Length - 1)];
    }

    /// <summary>Adds to <paramref name="gradient"/>, and returns the weighted loss.</summary>
    public double Apply(Example example, ReadOnlySpan<float> scores, Span<float> gradient, int width, float weight)
    {
        uint[] allowed = example.Numbers;
        double loss = 0;
        Span<float> shares = stackalloc float[ElseRow];
        foreach (var (first, end) in Runs.Where(allowed.Length, frame => allowed[frame] != 0))
        {
            int frames = end - first, states = _rows.Length;
            float[] room = ArrayPool<float>.Shared.Rent((2 * frames * states) + (frames * (ElseRow + 1)));
            Span<float> outputs = room.AsSpan(0, frames * states), forward = room.AsSpan(frames * states, frames * states), slopes = room.AsSpan(2 * frames * states, frames * (ElseRow + 1));
            slopes.Clear();
            Look(scores[(first * width)..], width, allowed.AsSpan(first..end), outputs);
            loss += Sum(outputs, forward, slopes, weight);
            for (int frame = 0; frame < frames; frame++)
            {
                Scale(outputs.Slice(frame * states, states), allowed[first + frame], 0);
            }

            loss -= Sum(outputs, forward, slopes, -weight);
            for (int frame = 0; frame < frames; frame++)
            {
                Span<float> own = slopes.Slice(frame * (ElseRow + 1), ElseRow + 1), to = gradient.Slice((first + frame) * width, ElseRow);
                TensorPrimitives.Add(to, own[..ElseRow], to);

                Relative(scores.Slice((first + frame) * width, ElseRow), shares);
                TensorPrimitives.Exp(shares, shares);
                TensorPrimitives.MultiplyAdd(shares, own[ElseRow] / TensorPrimitives.Sum<float>(shares), to, to);
            }

            ArrayPool<float>.Shared.Return(room);
        }

        return weight * loss;
    }

    private static void Relative(ReadOnlySpan<float> logits, Span<float> toLikeliest)
    {
        TensorPrimitives.Subtract(logits, TensorPrimitives.Max(logits), toLikeliest);
        TensorPrimitives.Max(toLikeliest, LeastScore, toLikeliest);
    }

    /// <summary>How likely each frame is in each state, against the likeliest sound.</summary>
    private void Look(ReadOnlySpan<float> scores, int width, ReadOnlySpan<uint> allowed, Span<float> outputs)
    {
        Span<float> rows = stackalloc float[ElseRow + 1], sounds = rows[..ElseRow];
        Span<float> plain = stackalloc float[ElseRow];
        for (int frame = 0; frame < allowed.Length; frame++)
        {
            Relative(scores.Slice(frame * width, ElseRow), sounds);
            TensorPrimitives.Exp(sounds, plain);
            rows[ElseRow] = ElseShare * TensorPrimitives.Sum<float>(plain);
            TensorPrimitives.Add(sounds, _bonuses, sounds);
            TensorPrimitives.Exp(sounds, sounds);
            Span<float> states = outputs.Slice(frame * _rows.Length, _rows.Length);
            for (int state = 0; state < states.Length; state++)
            {
                states[state] = rows[_rows[state]];
            }

            Scale(states, allowed[frame], MathF.Exp(Boost));
        }
    }

    /// <summary>Multiplies the states of the words that were not said.</summary>
    private void Scale(Span<float> states, uint allowed, float factor)
    {
        for (int word = 0, from = 0; word <= _entries.Length; word++)
        {
            if (word == _entries.Length || ((allowed >> word) & 1) != 0)
            {
                Span<float> wrong = states[from.._firsts[word]];
                TensorPrimitives.Multiply(wrong, factor, wrong);
                from = _firsts[Math.Min(word + 1, _entries.Length)];
            }
        }
    }

    /// <summary>Forward and backward. Adds each row's share of each frame to the slopes, and returns the log of all paths' probability.</summary>
    private double Sum(ReadOnlySpan<float> outputs, Span<float> forward, Span<float> slopes, float weight)
    {
        int states = _rows.Length, frames = outputs.Length / states;
        Span<float> other = stackalloc float[states], shares = stackalloc float[states];
        other.Fill(1f / states);
        double total = 0;
        for (int frame = 0; frame < frames; frame++)
        {
            Span<float> before = frame == 0 ? other : forward.Slice((frame - 1) * states, states), now = forward.Slice(frame * states, states);
            float ended = 0;
            for (int word = 0; word < _entries.Length; word++)
            {
                ended += before[_firsts[word + 1] - 1];
            }

            TensorPrimitives.Add(before[1..], before[..^1], now[1..]);
            for (int word = 0; word < _entries.Length; word++)
            {
                // Silence is only entered, as to stay in it too would count it twice.
                now[_firsts[word]] = (word == 0 ? 0 : before[_firsts[word]]) + (ended * _entries[word]);
            }

            TensorPrimitives.AddMultiply(now, Leak, outputs.Slice(frame * states, states), now);
            float sum = TensorPrimitives.Sum<float>(now);
            TensorPrimitives.Multiply(now, 1 / sum, now);
            total += Math.Log(sum);
        }

        other.Fill(1);
        for (int frame = frames - 1; frame >= 0; frame--)
        {
            ReadOnlySpan<float> now = forward.Slice(frame * states, states);
            float scale = 1 / TensorPrimitives.Dot(now, other);
            for (int state = 0; state < states; state++)
            {
                // Small shares are dropped, as denormal numbers are slow.
                double share = (double)now[state] * other[state] * scale;
                slopes[(frame * (ElseRow + 1)) + _rows[state]] += share > 1e-6 ? (float)share * weight : 0;
            }

            TensorPrimitives.Multiply(other, outputs.Slice(frame * states, states), shares);
            float entered = 0;
            for (int word = 0; word < _entries.Length; word++)
            {
                entered += shares[_firsts[word]] * _entries[word];
            }

            TensorPrimitives.Add(shares[1..], shares[..^1], other[..^1]);
            for (int word = 0; word < _entries.Length; word++)
            {
                other[_firsts[word + 1] - 1] = (word == 0 ? 0 : shares[_firsts[word + 1] - 1]) + entered;
            }

            TensorPrimitives.Multiply(other, 1 / TensorPrimitives.Sum<float>(other), other);
            TensorPrimitives.Add(other, Leak, other);
        }

        return total;
    }
}
