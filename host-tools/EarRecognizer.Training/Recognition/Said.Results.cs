using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.Training.Recognition;

// The .NET library shares the other part, and knows nothing of boards.
internal sealed partial record Said
{
    public static Said Of(WordResult result, Model model) =>
        !model.HasGrammar ? Nothing : Of(Phrase.Labels(model, result.Labels, result.Labels.Length), model.Words[result.BestWord], result.Amount, model.Modes, result.Mode);

    /// <summary>A result may outlive its model, whose labels it then no longer fits.</summary>
    public static Said Of(WordResult result, string word, GrammarInfo? grammar) => grammar is null ? Nothing
        : Of([.. result.Labels.Select(grammar.Labels.ElementAtOrDefault).OfType<string>()], word, result.Amount, grammar.Modes, result.Mode);
}
