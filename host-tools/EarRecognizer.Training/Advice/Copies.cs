using System.Numerics.Tensors;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Advice;

/// <summary>Finds takes that are one recording twice, also at another level or in another format. They hide how much a word varies.</summary>
internal static class Copies
{
    /// <summary>Nobody says a word twice with waveforms that correlate this well.</summary>
    private const double LeastCorrelation = 0.97;

    /// <summary>Two copies' words may be found this far apart.</summary>
    private const int SlackHops = 2;

    public static Spoken[] Without(IEnumerable<Spoken> takes) =>
        [.. takes.Aggregate(new List<Spoken>(), (kept, take) => kept.Exists(known => AreSame(known, take)) ? kept : [.. kept, take])];

    public static IEnumerable<string> Advice(string word, Spoken[] all, Spoken[] kept)
    {
        string[] copies = [.. all.Where(take => !kept.Any(known => ReferenceEquals(known, take))).Select(take => take.Take.Clip.Path)];
        if (copies.Length > 0)
        {
            yield return $"{string.Join(" and ", copies.Distinct())} {(copies.Length == 1 ? "is a copy" : "are copies")} of another take of '{word}', which leaves it {kept.Length} different "
                + $"{(kept.Length == 1 ? "take" : "takes")}. Say the word anew for each take, so that the model learns how it varies.";
        }
    }

    private static bool AreSame(Spoken one, Spoken other)
    {
        WordPlace first = one.Words[0], second = other.Words[0];
        if (Math.Abs(first.LoudEnd - first.LoudStart - (second.LoudEnd - second.LoudStart)) > 2 * SlackHops)
        {
            return false;
        }

        float[] word = Levels.ToFloats(one.Take.Samples.AsSpan((first.LoudStart * Framing.Hop)..(first.LoudEnd * Framing.Hop)));
        var around = new float[word.Length + (2 * SlackHops * Framing.Hop)];
        int from = (second.LoudStart - SlackHops) * Framing.Hop;
        Effects.Add(around, Levels.ToFloats(other.Take.Samples.AsSpan(Math.Max(from, 0))), Math.Max(-from, 0), 1);
        return Enumerable.Range(0, around.Length - word.Length + 1).Any(lag => Math.Abs(TensorPrimitives.CosineSimilarity(word, around.AsSpan(lag, word.Length))) >= LeastCorrelation);
    }
}
