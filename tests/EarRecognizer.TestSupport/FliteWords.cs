using EarRecognizer.Audio;
using EarRecognizer.Common;

namespace EarRecognizer.TestSupport;

/// <summary>
/// Words that the trunk takes for speech, which it does not always do with <see cref="ToneWords"/>. Each was synthesized
/// once, with flite's voice rms, so that tests need no synthesizer. The Turkish ones are an English voice's attempts.
/// </summary>
internal static class FliteWords
{
    private const int PhrasePauseSamples = AudioFile.SampleRate / 4;
    private const int NoisePeak = 12;

    private static readonly Dictionary<string, string> FileNames = new() { ["sağ"] = "saga", ["sağa"] = "saga", ["ışık"] = "isik" };

    /// <summary>A word of tests/fixtures/speech, or a phrase of them with pauses, trimmed close. Each take has its own pitch, pace and level.</summary>
    public static short[] Say(string text, int take)
    {
        var random = new Random(take);
        float[] spoken = [.. text.Split(' ').SelectMany(word => Pcm.ToFloats(Read(word)).Concat(new float[PhrasePauseSamples])).SkipLast(PhrasePauseSamples)];
        float[] paced = Resampler.Resample(spoken, AudioFile.SampleRate, 7800 + (take * 160 % 420));
        double gain = 0.5 + (0.4 * random.NextDouble());
        return Array.ConvertAll(Pcm.ToShorts(paced), sample => (short)((gain * sample) + random.Next(-NoisePeak, NoisePeak + 1)));
    }

    /// <summary>Writes a corpus of the takes from <paramref name="firstTake"/> on, and gives its folder.</summary>
    public static string WriteCorpus(string folder, IEnumerable<string> words, int firstTake, int takes)
    {
        foreach ((string word, int take) in words.SelectMany(_ => Enumerable.Range(firstTake, takes), (word, take) => (word, take)))
        {
            AtomicFile.WriteBytes(Path.Combine(folder, word, $"rms_{take}.wav"), WavWriter.ToBytes(Say(word, take)));
        }

        return folder;
    }

    private static short[] Read(string word) => AudioFile.Read(Repository.PathOf($"tests/fixtures/speech/{FileNames.GetValueOrDefault(word, word)}.wav"));
}
