using System.Numerics.Tensors;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.VirtualBoard.Demo;
using static EarRecognizer.Board.Tests.Field.Sounds;

namespace EarRecognizer.Board.Tests.Field;

/// <summary>A word cut from its clip with a margin for weak consonants, at the scenarios' level of voice.</summary>
/// <param name="Start">The sample of <paramref name="Sound"/> at which the word begins.</param>
/// <param name="Length">In samples, without the margins.</param>
internal sealed record SpokenWord(string Text, float[] Sound, int Start, int Length)
{
    /// <summary>The voice's root mean square: −24 dBFS.</summary>
    public const double Level = 2000;

    private const int Margin = Rate * 15 / 100;
    private const int Hop = 120;

    /// <summary>The demo's synthesized words, one of which is no command.</summary>
    public static IReadOnlyList<SpokenWord> OfDemo { get; } = CutDemo([.. DemoSpeech.Samples(), .. new short[Rate]]);

    /// <summary>How many samples of a weak first consonant, down to 35 dB under the voice, come before <see cref="Start"/>.</summary>
    public int Onset => Hop * Levels.FramePowers(Sound[..Start]).Reverse().TakeWhile(power => Math.Sqrt(power) > Level * Levels.Amplitude(-35)).Count();

    public static SpokenWord From(string text, short[] clip)
    {
        float[] samples = Levels.ToFloats(clip);
        TensorPrimitives.Subtract(samples, TensorPrimitives.Average<float>(samples), samples);
        SpeechExtent speech = Levels.FindSpeech(samples);
        (int from, int to) = (Math.Max(0, speech.Start - Margin), Math.Min(samples.Length, speech.End + Margin));
        float[] sound = [.. samples[from..to].Times(Level / Math.Sqrt(Math.Max(1, speech.Power)))];
        return new SpokenWord(text, Effects.Fade(sound, (speech.Start - from) / 3, (to - speech.End) / 3), speech.Start - from, speech.End - speech.Start);
    }

    /// <summary>Without the hiss and clicks of a noisy clip, which would pass for a part of the word and lengthen a gap beside it.</summary>
    public SpokenWord Trimmed()
    {
        const int longestGapHops = 10;
        double[] powers = Levels.FramePowers(Sound);
        double loud = Math.Max(Level * Level / 100, 4 * powers.Order().ElementAt(powers.Length / 10));
        int peak = Array.IndexOf(powers, powers.Max());
        int Edge(IEnumerable<int> hops) => hops.Aggregate(peak, (edge, hop) => powers[hop] >= loud && Math.Abs(hop - edge) <= longestGapHops ? hop : edge);
        int start = Hop * Edge(Enumerable.Range(0, peak).Reverse()), end = Hop * (Edge(Enumerable.Range(peak, powers.Length - peak)) + 1);
        (int from, int to) = (Math.Max(0, start - Margin), Math.Min(Sound.Length, end + Margin));
        return new SpokenWord(Text, Effects.Fade(Sound[from..to], (start - from) / 3, (to - end) / 3), start - from, end - start);
    }

    /// <summary>It swells from nothing, and has its full strength 60 ms after its start.</summary>
    public SpokenWord Softened() => this with { Sound = Effects.Fade([.. Sound], Start + SampleAt(0.06), 0) };

    public SpokenWord DrawnOut(double seconds) => Stretched(_ => SampleAt(seconds) - Length);

    public SpokenWord WithVowelTimes(double times) => Stretched(vowel => (int)((vowel + Hop) * (times - 1)));

    private static SpokenWord[] CutDemo(short[] demo) => [.. DemoSpeech.Script.Select(said => From(said.Word, demo[SampleAt(said.Start - 0.1)..SampleAt(said.Start + 1.1)]))];

    /// <summary>Stretches the vowel and keeps its pitch, by overlapping pieces where their waveforms match best.</summary>
    /// <param name="addedTo">The samples to add to a vowel of a given length.</param>
    private SpokenWord Stretched(Func<int, int> addedTo)
    {
        const int Search = 50;
        double[] powers = Levels.FramePowers(Sound);
        double loud = powers.Max() / 8;
        int peak = Array.IndexOf(powers, powers.Max());
        int from = (peak - powers[..peak].Reverse().TakeWhile(power => power >= loud).Count()) * Hop;
        int to = (peak + powers[(peak + 1)..].TakeWhile(power => power >= loud).Count()) * Hop;
        int added = addedTo(to - from);
        float[] source = [.. Sound, .. new float[3 * Hop]];
        float[] drawn = new float[Sound.Length + added];
        for (int at = 0, follows = 0; at < drawn.Length; at += Hop)
        {
            int aim = at - (int)(added * Math.Clamp((at - from) / (double)(to - from + added), 0, 1));
            int best = at <= from ? at : Enumerable.Range(Math.Max(0, aim - Search), 2 * Search)
                .MaxBy(start => TensorPrimitives.Dot<float>(source.AsSpan(start, Hop), source.AsSpan(follows, Hop)) / (1 + TensorPrimitives.Norm<float>(source.AsSpan(start, Hop))));
            for (int i = 0; i < Hop && at + i < drawn.Length; i++)
            {
                drawn[at + i] = float.Lerp(source[follows + i], source[best + i], (float)i / Hop);
            }

            follows = best + Hop;
        }

        return this with { Sound = drawn, Length = Length + added };
    }
}
