using EarRecognizer.Core;

namespace EarRecognizer.Training.Recognition;

/// <summary>What a grammar adds to a decision. Each part is null where it does not apply, and all are without a grammar.</summary>
/// <param name="Text">The words that were heard.</param>
/// <param name="Amount">The number that was said.</param>
/// <param name="Mode">The mode from now on, where there are several.</param>
/// <param name="Tags">Of a tag that came more than once, the values with spaces between them.</param>
internal sealed partial record Said(string? Text, int? Amount, string? Mode, IReadOnlyDictionary<string, string>? Tags)
{
    public static Said Nothing { get; } = new(null, null, null, null);

    public static Said Of(Decision decision, Model model) =>
        !model.HasGrammar ? Nothing : Of(Phrase.Labels(model, decision.Labels, decision.LabelCount), model.Words[decision.BestWord], decision.Amount, model.Modes, decision.Mode);

    /// <summary>For people: the word with its amount and tags.</summary>
    public string After(string? word) => string.Join(' ', [word ?? "", .. Amount is { } amount ? [$"{amount}"] : (string[])[], .. (Tags ?? new Dictionary<string, string>()).Select(tag => $"{{{tag.Key}={tag.Value}}}")]);

    private static Said Of(string[] labels, string word, int amount, string[] modes, int mode) => new(
        Phrase.Text(labels, word),
        amount == Decision.NoAmount ? null : amount,
        modes.Length > 1 ? modes.ElementAtOrDefault(mode) : null,
        Phrase.Tags(labels) is [_, ..] tags ? tags.Select(tag => tag.Split('=', 2)).GroupBy(tag => tag[0], tag => tag[1]).ToDictionary(tag => tag.Key, tag => string.Join(' ', tag)) : null);
}
