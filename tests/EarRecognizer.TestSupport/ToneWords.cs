using EarRecognizer.Audio;
using EarRecognizer.Common;

namespace EarRecognizer.TestSupport;

/// <summary>Made-up words that need no synthesizer: a buzz through two gliding resonances, a burst for each syllable.</summary>
internal static class ToneWords
{
    private const int Rate = AudioFile.SampleRate;

    private static readonly Dictionary<char, (double First, double Second)> Formants = new()
    {
        ['a'] = (750, 1200),
        ['e'] = (520, 1850),
        ['i'] = (280, 2350),
        ['ı'] = (380, 1500),
        ['o'] = (500, 800),
        ['u'] = (300, 750),
    };

    /// <summary>Sounds the vowels of <paramref name="word"/>, trimmed close. Each take has its own pitch and pace.</summary>
    /// <param name="pitch">From 0 to 7. Two takes of one pitch can be so alike that they pass for copies.</param>
    public static short[] Say(string word, int take, int? pitch = null)
    {
        var random = new Random(take);
        (int period, int length) = (random.Next(54, 62), random.Next(1700, 2100));
        float[] sound = [.. word.Where(Formants.ContainsKey).SelectMany(vowel => Syllable(Formants[vowel], 54 + pitch ?? period, length).Concat(new float[Rate / 16])).SkipLast(Rate / 16)];
        return Pcm.ToShorts([.. sound.Select(sample => sample + (0.001f * (random.NextSingle() - 0.5f)))]);
    }

    /// <summary>Writes a corpus of the takes from <paramref name="firstTake"/> on, and gives its folder.</summary>
    public static string WriteCorpus(string folder, IEnumerable<string> words, int firstTake, int takes)
    {
        foreach ((string word, int take) in words.SelectMany(_ => Enumerable.Range(firstTake, takes), (word, take) => (word, take)))
        {
            AtomicFile.WriteBytes(Path.Combine(folder, word, $"tone_{take}.wav"), WavWriter.ToBytes(Say(word, take)));
        }

        return folder;
    }

    private static IEnumerable<float> Syllable((double First, double Second) formants, int period, int length) => Enumerable.Range(0, length).Select(i =>
    {
        double sincePulse = (double)(i % period) / Rate;
        double glide = 0.9 + (0.2 * i / length);
        double ring = Math.Sin(2 * Math.PI * glide * formants.First * sincePulse) + (0.6 * Math.Sin(2 * Math.PI * glide * formants.Second * sincePulse));
        return (float)(0.3 * Math.Sqrt(Math.Sin(Math.PI * i / length)) * Math.Exp(-400 * sincePulse) * ring);
    });
}
