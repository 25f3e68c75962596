using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Cli;

/// <summary>What a command line asks of the words. Whatever it leaves open, the corpus's record decides.</summary>
/// <param name="Plan">Its words are those of --words, or none.</param>
/// <param name="Typed">Null without --say.</param>
internal sealed record WordWishes(VocabularyPlan Plan, IReadOnlyList<string>? Typed, string? From, string? Language)
{
    /// <summary>For --from and --wake, it undoes an earlier choice.</summary>
    public const string None = "none";
}
