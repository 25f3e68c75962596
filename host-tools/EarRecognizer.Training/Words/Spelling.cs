using EarRecognizer.Audio;
using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Common;
using EarRecognizer.Training.Augmentation;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Words;

/// <summary>What is known of the words that have no takes.</summary>
/// <param name="Pronunciations">For each, the phones of each of its parts.</param>
/// <param name="Voices">Takes of them and of other words, by text.</param>
internal sealed record Spelling(IReadOnlyDictionary<string, byte[][]> Pronunciations, ILookup<string, Spoken> Voices)
{
    private const int TakesPerTypedWord = 32;
    private const int TakesPerOtherWord = 4;

    public static Spelling None { get; } = new(new Dictionary<string, byte[][]>(), Array.Empty<Spoken>().ToLookup(_ => ""));

    /// <param name="rivals">The vocabulary's other words, which the typed ones must not take.</param>
    /// <param name="recorded">Real takes of any words, if the training has some.</param>
    public static Spelling Of(string[] typed, IEnumerable<string> rivals, IEnumerable<Spoken> recorded, string language, int seed, IWorkLog log)
    {
        if (typed is [])
        {
            return None;
        }

        Dictionary<string, string[]> parts = typed.ToDictionary(text => text, text => Phrases.WordsOf(Synthesizer.PlainWords(text)));
        string[] others = [.. rivals.Where(word => word.Any(char.IsLetter)).Concat(parts.Values.SelectMany(words => words)).Union(TypedVoices.EverydayWords).Except(typed)];
        Dictionary<string, byte[]> lexicon = Transcript.Pronounce(parts.Values.SelectMany(words => words).Concat(others.Select(Synthesizer.PlainWords)), language);
        Dictionary<string, byte[][]> pronunciations = parts.ToDictionary(text => text.Key, text => text.Value.Select(word => lexicon[word]).Where(phones => phones.Length > 0).ToArray() is [_, ..] phones
            ? phones
            : throw new UserException($"The synthesizer gives no sounds for '{text.Key}' in the language '{language}'. Check --language, or record the word instead."));

        // A word that sounds the same as a typed one, or holds it, is no fair test.
        bool IsFair(string other) => pronunciations.Values.All(phones => lexicon[Synthesizer.PlainWords(other)].AsSpan().IndexOf([.. phones.SelectMany(part => part)]) < 0);
        IReadOnlyList<Take> said = TypedVoices.Say([.. typed.Select(word => (word, TakesPerTypedWord)), .. others.Where(IsFair).Select(word => (word, TakesPerOtherWord))], language, seed, log);
        return new Spelling(pronunciations, InParallel.Map(said, take => Takes.In(take).Take(1)).SelectMany(found => found).Concat(recorded).ToLookup(take => take.Words[0].Text));
    }
}
