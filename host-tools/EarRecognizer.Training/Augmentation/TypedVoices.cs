using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Common;
using EarRecognizer.Training.Scenes;

namespace EarRecognizer.Training.Augmentation;

/// <summary>Synthesized takes of a vocabulary, and of words that sound like it, in the same voices.</summary>
internal static class TypedVoices
{
    private const int TakesPerCommand = 80;
    private const int TakesPerNumber = 50;
    private const int TakesPerOtherWord = 4;
    private const int TakesPerUsualNearWord = 24;
    private const int MostNearWords = 900;

    public static IReadOnlyList<string> EverydayWords { get; } = (
        "zero one two three four five six seven eight nine ten no on off okay hello hey what where when why who how now then here there this that and but so not "
        + "good bad well wait look come back again please thanks sorry maybe today robot little water over under about after before never go up down left right stop yes").Split(' ');

    /// <summary>Hesitations, cries and laughs.</summary>
    public static IReadOnlyList<string> Interjections { get; } = "uh huh ah aah um er eh oh ooh ow ha hah haha hmm ugh oops yay woof wow yeah aha".Split(' ');

    /// <summary>Those of the <see cref="Interjections"/> that people say while they look for a word.</summary>
    public static IReadOnlyList<string> Hesitations { get; } = "uh ah aah um er eh oh hmm".Split(' ');

    /// <summary>The commands are said too: if only the other words sounded synthetic, that is what the network would learn of them.</summary>
    public static IReadOnlyList<Take> Say(CastingSheet sheet, string language, int seed, IWorkLog log)
    {
        IEnumerable<string> near = sheet.NearWords.OrderBy(word => (sheet.DistanceOf(word), StableHash.Of(word))).Take(MostNearWords);
        (string Word, int Count)[] orders =
        [
            .. sheet.Words.Select(word => (word, TakesPerCommand)),
            .. sheet.UsualNearWords.Select(word => (word, TakesPerUsualNearWord)),
            .. near.Concat(EverydayWords).Except(sheet.Words).Except(sheet.UsualNearWords).Select(word => (word, sheet.DistanceOf(word) == 1 ? 2 * TakesPerOtherWord : TakesPerOtherWord)),
            .. Grammars.NumberWords.English.Where(word => language.StartsWith("en", StringComparison.Ordinal) && sheet.Lexicon.ContainsKey(word)).Except(sheet.Words).Select(word => (word, TakesPerNumber)),
        ];
        return Say(orders, language, seed, log);
    }

    public static IReadOnlyList<Take> Say((string Word, int Count)[] orders, string language, int seed, IWorkLog log)
    {
        IReadOnlyList<ISpeechEngine> engines = Synthesizer.Voices(language);
        var takes = new List<Take>();
        foreach (var (index, (word, count)) in orders.Index())
        {
            log.Progress("Synthesizing voices", index, orders.Length);
            takes.AddRange(Synthesizer.Say(word, engines, count, seed + index).Select(take => new Take(new Clip($"{word} ({take.Voice})", word, take.Voice), take.Samples)));
        }

        log.Progress("Synthesizing voices", 1, 1);
        return takes;
    }
}
