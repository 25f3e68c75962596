using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Steering;

/// <summary>The words and codes that a model or a board has.</summary>
internal static class Vocabularies
{
    public static Vocabulary Of(Model model) => Vocabulary.Of(model);

    /// <summary>A board does not say which mode a word leads to.</summary>
    public static Vocabulary Of(IEnumerable<WordInfo> words, int stopCode, GrammarInfo? grammar = null) => new(
        [.. words.Select((word, index) => new CommandWord(word.Word, (byte)word.Code, word.IsMotion) { NextMode = grammar is null || index == grammar.WakeWord || word.Code == stopCode ? null : 0 })],
        (byte)stopCode);

    /// <summary>Whether a robot gets the same for every word, whatever their order.</summary>
    public static bool SteersLike(this Vocabulary one, Vocabulary other) =>
        one.StopCode == other.StopCode && one.Words.Count == other.Words.Count && one.Words.All(word => other.Words.Any(twin =>
            WordNames.Comparer.Equals(twin.Text, word.Text) && (twin.Code, twin.IsMotion) == (word.Code, word.IsMotion)));
}
