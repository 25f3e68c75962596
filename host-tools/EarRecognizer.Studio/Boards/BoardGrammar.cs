using EarRecognizer.BoardClient;
using EarRecognizer.Core;

namespace EarRecognizer.Studio.Boards;

/// <param name="Word">The index of the board's word that it leads to.</param>
/// <param name="NextMode">The mode that it goes to, if that is another.</param>
internal sealed record PhraseView(int Word, string Pattern, string? NextMode);

/// <param name="Phrases">Null where the studio lacks the board's model, as a board does not tell them.</param>
internal sealed record ModeView(string Name, IReadOnlyList<PhraseView>? Phrases);

/// <summary>What a page is told about the grammar of a board's model.</summary>
/// <param name="Words">The single words that its phrases are made of.</param>
internal sealed record BoardGrammar(IReadOnlyList<ModeView> Modes, IReadOnlyList<string> Words)
{
    /// <summary>Null for a model without one.</summary>
    /// <param name="model">The one that the board runs, if that is at hand.</param>
    public static BoardGrammar? Of(BoardConnection board, Model? model) => board.Grammar is not { } grammar ? null : new(
        model is null ? [.. grammar.Modes.Select(name => new ModeView(name, null))] : ModesOf(model),
        [.. grammar.Labels.Except(Phrase.Tags(grammar.Labels))]);

    public static ModeView[] ModesOf(Model model)
    {
        var graph = new GraphPhrases(model);
        IEnumerable<PhraseView> PhrasesIn(int mode) =>
            from word in Enumerable.Range(0, model.WordCount)
            let found = graph.Of(word, mode)
            where found.Phrases.Count > 0 || !found.AreAll
            let next = model.Graph.NextModes[word]
            select new PhraseView(word, PhrasePattern.Of(found.Phrases.Count > 0 ? found.Phrases : [[model.Words[word]]], found.AreAll), next == mode ? null : model.Modes.ElementAtOrDefault(next));
        return [.. model.Modes.Select((name, mode) => new ModeView(name, [.. PhrasesIn(mode)]))];
    }
}
