using EarRecognizer.Audio;
using EarRecognizer.Core;
using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;

namespace EarRecognizer.Studio.Tests;

/// <summary>Models of grammars whose words sound like the vowels of <see cref="ToneModels"/>. They need no training, and hear without fail.</summary>
internal static class ToneGrammar
{
    private const int NoisePeak = 12;

    private static readonly Dictionary<string, string> Vowels = new()
    {
        ["left"] = "a",
        ["go"] = "i",
        ["ninety"] = "e",
        ["two"] = "o",
        ["camera"] = "e",
        ["up"] = "a",
        ["drive"] = "i",
        ["stop"] = "u",
    };

    public static Model Rover { get; } = Of("""
        public <drive> = left <1-180> {code=3} | go <1-9> {code=6} | camera {mode=camera};
        public <camera> = up {code=21} {still} {axis=tilt} | drive {mode=drive};
        """);

    /// <summary>A word that has no vowel here is never heard.</summary>
    public static Model Of(string text, string? wakeWord = null)
    {
        var grammar = new Grammar(text, wakeWord: wakeWord);
        ModelBuilder tones = ModelReader.Read(ToneModels.Waking);
        var hmms = (RowHmms)tones.Hmms;
        WordHmm HmmOf(string word) => Vowels.TryGetValue(word, out string? vowel) ? hmms.Words[Array.IndexOf(ToneModels.Waking.Words, vowel)]
            : new WordHmm([hmms.Words[0].States[0] with { Bias = hmms.Words[0].States[0].Bias - 20 }], [40], [0], Background: 1);
        return (tones with
        {
            Vocabulary = grammar.Vocabulary,
            Hmms = hmms with { Words = [] },
            StockModel = null,
            Phrasing = new Phrasing { Grammar = grammar.Phrasebook, Lexicon = [.. GrammarRecipe.SpokenWords(grammar).Words.Select(word => new Entry(word.Text, HmmOf(word.Text)))] },
        }).Build();
    }

    /// <summary>A phrase in a faintly noisy room, at 8 kHz.</summary>
    public static short[] Say(string phrase, int secondsAfter = 1)
    {
        static short[] Room(int samples) => new Random(1).GetItems<short>([-NoisePeak, 0, NoisePeak], samples);
        return [.. Room(AudioFile.SampleRate), .. ToneWords.Say(string.Concat(phrase.Split(' ').Select(word => Vowels[word])), 100), .. Room(secondsAfter * AudioFile.SampleRate)];
    }
}
