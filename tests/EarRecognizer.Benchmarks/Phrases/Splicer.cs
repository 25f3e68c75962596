using EarRecognizer.Audio.Simulation;
using EarRecognizer.Board.Tests.Field;

namespace EarRecognizer.Benchmarks.Phrases;

/// <summary>Joins words in a quiet room, with given pauses between their loud parts.</summary>
internal static class Splicer
{
    private const double LeadSeconds = 0.6;
    private const double TailSeconds = 1.0;
    private const double RoomDb = -40;

    /// <param name="pause">Gives each pause, in seconds.</param>
    public static short[] Join(IReadOnlyList<SpokenWord> words, Func<double> pause, Random random)
    {
        List<int> starts = [Sounds.SampleAt(LeadSeconds)];
        starts.AddRange(words.SkipLast(1).Select(word => word.Length + Sounds.SampleAt(pause())).ToArray());
        var sound = new float[starts.Sum() + words[^1].Length + Sounds.SampleAt(TailSeconds)];
        foreach (var (index, word) in words.Index())
        {
            Effects.Add(sound, word.Sound, starts.Take(index + 1).Sum() - word.Start, 1);
        }

        return Levels.ToSamples([.. sound.Select(sample => sample + (float)(SpokenWord.Level * Levels.Amplitude(RoomDb) * random.Gaussian()))]);
    }

    /// <summary>The word's first moments, broken off.</summary>
    public static SpokenWord Onset(SpokenWord word, int length) => word with { Sound = Effects.Fade(word.Sound[..(word.Start + length)], 0, Sounds.SampleAt(0.01)), Length = length };

    /// <summary>The word in two pieces, cut where it is loudest.</summary>
    public static SpokenWord[] Broken(SpokenWord word)
    {
        double[] powers = Levels.FramePowers(word.Sound);
        int cut = Math.Clamp(Array.IndexOf(powers, powers.Max()) * Core.Framing.Hop, word.Start + 1, word.Start + word.Length - 1);
        return [Onset(word, cut - word.Start), new SpokenWord(word.Text, Effects.Fade(word.Sound[cut..], Sounds.SampleAt(0.01), 0), 0, word.Start + word.Length - cut)];
    }
}
