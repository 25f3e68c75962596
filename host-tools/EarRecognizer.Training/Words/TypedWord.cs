using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Common;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Words;

/// <summary>A word from its pronunciation: the trunk's rows for its sounds, one after another, against the best sound of each step.</summary>
internal static class TypedWord
{
    /// <summary>For each text, the phones of each of its words.</summary>
    public static Dictionary<string, byte[][]> Pronounce(IEnumerable<string> texts, string language)
    {
        Dictionary<string, string[]> parts = texts.ToDictionary(text => text, text => Phrases.WordsOf(Synthesizer.PlainWords(text)));
        Dictionary<string, byte[]> lexicon = parts.Count == 0 ? [] : Transcript.Pronounce(parts.Values.SelectMany(words => words), language);
        return parts.ToDictionary(text => text.Key, text => text.Value.Select(word => lexicon[word]).Where(phones => phones.Length > 0).ToArray() is { Length: > 0 } phones
            ? phones
            : throw new UserException($"The synthesizer gives no sounds for '{text.Key}' in the language '{language}'. Check --language, or record the word instead."));
    }

    public static double StatesFor(Trunk trunk, byte[][] words) => words.Sum(phones => phones.Length) * (trunk.IsLight ? 1 : Tune.O("spp", 4));

    /// <param name="words">The phones of each word of the phrase.</param>
    public static WordHmm Of(Trunk trunk, byte[][] words, Role role, int? states = null)
    {
        Row[] halves = [.. PhoneStates.Of(words.SelectMany(phones => phones)).Select(state => trunk.Phones[state])];
        int count = states ?? (int)StatesFor(trunk, words);
        Row[] rows = [.. Enumerable.Range(0, count).Select(state => halves[(int)((state + 0.25) * halves.Length / count)].Towards(halves[(int)((state + 0.75) * halves.Length / count)], 0.5f))];
        rows = [.. rows.Select(row => row with { Bias = row.Bias + Tune.O("th", 2) }), .. Enumerable.Repeat(trunk.Phones[0], (int)Tune.O("sil", 0))];
        return trunk.Evidence.AcceptedFrom(new WordHmm(rows, [.. rows.Select(_ => -Tune.O("en", 0))], new float[rows.Length], Trunk.PhoneBackground), Tune.O("ev", 0), role == Role.Stop);
    }
}
