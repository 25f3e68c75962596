using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Studio.Teaching;

/// <summary>A model that can be started from.</summary>
/// <param name="Name">As the corpus's record has it.</param>
internal sealed record BasisView(string Name, string[] Words)
{
    private static readonly BasisView[] Shipped = [.. ModelFiles.PlainNames.Select(name => new BasisView(name, ModelFiles.Shipped(name).Words))];

    /// <summary>The shipped models, and the chosen one if it is none of them.</summary>
    public static BasisView[] Offered(string? chosen, IEnumerable<string> itsWords) =>
        chosen is null || ModelFiles.PlainNames.Contains(chosen) ? Shipped : [.. Shipped, new(chosen, [.. itsWords])];
}
