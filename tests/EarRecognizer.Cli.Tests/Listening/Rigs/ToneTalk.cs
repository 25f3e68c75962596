using EarRecognizer.Audio;
using EarRecognizer.TestSupport;

namespace EarRecognizer.Cli.Tests.Listening.Rigs;

/// <summary>Speech for <see cref="ToneModels"/>.</summary>
internal static class ToneTalk
{
    private const int NoisePeak = 12;

    /// <summary>A word every 1.5 s in a faintly noisy room, at 8 kHz. A '.' is a turn with no word.</summary>
    public static short[] Say(string vowels) => Say([.. vowels.Select(vowel => $"{vowel}")]);

    /// <summary>The same for phrases of one or two vowels.</summary>
    public static short[] Say(params string[] phrases)
    {
        const int lead = AudioFile.SampleRate * 3 / 4, turn = AudioFile.SampleRate * 3 / 2;
        short[] sound = new Random(1).GetItems<short>([-NoisePeak, 0, NoisePeak], turn * phrases.Length);
        foreach (var (index, phrase) in phrases.Index().Where(said => said.Item != "."))
        {
            ToneWords.Say(phrase, 100).CopyTo(sound, lead + (index * turn));
        }

        return sound;
    }

    public static short[] At(int rate, short[] sound) => Pcm.ToShorts(Resampler.Resample(Pcm.ToFloats(sound), AudioFile.SampleRate, rate));
}
