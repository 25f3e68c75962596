using EarRecognizer.Audio;

namespace EarRecognizer.Studio.Tests;

internal static class Speech
{
    public const int BrowserRate = 48_000;

    private const int LeadSamples = AudioFile.SampleRate;
    private const int PauseSamples = AudioFile.SampleRate * 6 / 10;
    private const int NoisePeak = 20;

    /// <summary>The words one after another in a quiet room, at 8 kHz. Each is another take.</summary>
    public static short[] Say(int firstTake, params IEnumerable<string> words)
    {
        var random = new Random(firstTake);
        short[] spoken = [.. new short[LeadSamples], .. words.SelectMany((word, index) => FliteWords.Say(word, firstTake + index).Concat(new short[PauseSamples]))];
        return Array.ConvertAll(spoken, sample => (short)(sample + random.Next(-NoisePeak, NoisePeak + 1)));
    }
}
