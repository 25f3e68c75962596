using System.Globalization;
using EarRecognizer.Training;
using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;

namespace EarRecognizer.Studio.Teaching;

/// <param name="Fault">Its cause and its remedy.</param>
internal sealed record MistakeView(int Line, int Column, string Fault);

/// <summary>What the state says of the corpus's grammar. A page fetches the text when the revision is not the one that it has.</summary>
/// <param name="Remarks">The codes that were given out, and the warnings.</param>
internal sealed record GrammarView(string Revision, MistakeView? Mistake, IReadOnlyList<string> Modes, int Commands, IReadOnlyList<string> Remarks);

/// <summary>A grammar as the user has it now, which may be half written.</summary>
/// <param name="LastSound">Of this text or, while it has a mistake, of the last that had none. So the list of words stands still as one types.</param>
internal sealed record GrammarDraft(string Text, Grammar? LastSound, GrammarException? Mistake)
{
    public string Revision => RevisionOf(Text);

    /// <summary>The words whose takes count.</summary>
    public Vocabulary SpokenWords { get; } = LastSound is null ? new([], VocabularyPlan.DefaultStopCode) : GrammarRecipe.SpokenWords(LastSound);

    /// <exception cref="GrammarException">The text has a mistake.</exception>
    public Grammar Sound => Mistake is null ? LastSound! : throw new GrammarException(Mistake.At, Mistake.Fault);

    public static string RevisionOf(string text) => StableHash.Of(text).ToString("x8", CultureInfo.InvariantCulture);

    /// <summary>Whether a word is there only as a part of numbers.</summary>
    public bool IsOfNumbers(CommandWord word) => SpokenWords.RoleOf(word) == Role.Command && LastSound?.Places.ContainsKey(word.Text) == false;

    /// <param name="ofTraining">A mistake that only training could find.</param>
    public GrammarView View(GrammarException? ofTraining) => (Mistake ?? ofTraining) is { } mistake
        ? new(Revision, new MistakeView(mistake.At.Line, mistake.At.Column, mistake.Fault), [], 0, [])
        : new(Revision, null, [.. Sound.Phrasebook.Modes.Select(mode => mode.Name)], Sound.Vocabulary.Words.Count(word => !word.IsWake), [.. Sound.Notes, .. Sound.Warnings]);
}
