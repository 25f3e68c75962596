using EarRecognizer.Common;

namespace EarRecognizer.Training.Grammars;

/// <summary>A place in a grammar's text. Both count from 1.</summary>
internal readonly record struct Position(int Line, int Column)
{
    public override string ToString() => $"line {Line}, column {Column}";
}

/// <param name="fault">The cause and the remedy, as sentences.</param>
internal sealed class GrammarException(Position at, string fault) : UserException($"In the grammar, {at}: {fault}")
{
    public Position At => at;

    public string Fault => fault;
}

internal abstract record Expansion(Position At);

internal sealed record Word(Position At, string Text) : Expansion(At);

internal sealed record Number(Position At, int Least, int Most) : Expansion(At);

internal sealed record Reference(Position At, string Name) : Expansion(At);

/// <param name="Value">Null for a tag that is only a name.</param>
internal sealed record Tag(Position At, string Name, string? Value) : Expansion(At)
{
    public const string Code = "code";
    public const string Still = "still";
    public const string Mode = "mode";
    public const string Send = "send";

    /// <summary>Whether it is reported to programs, rather than telling us what the phrase does.</summary>
    public bool IsUsers => Name is not (Code or Still or Mode or Send);
}

/// <summary>With no items, nothing need be said.</summary>
internal sealed record Sequence(Position At, IReadOnlyList<Expansion> Items) : Expansion(At);

/// <summary>With no items, nothing can be said.</summary>
internal sealed record Choice(Position At, IReadOnlyList<Expansion> Items) : Expansion(At);

internal sealed record Repeat(Position At, Expansion Item, bool MayBeAbsent) : Expansion(At);

internal sealed record Rule(Position At, string Name, bool IsPublic, Expansion Body);

/// <summary>The limits of docs/grammars.md.</summary>
internal static class GrammarLimits
{
    public const int Characters = 200_000;

    /// <summary>Brackets within brackets and rules within rules, together.</summary>
    public const int Nesting = 50;

    public const int MostAmount = 999;

    /// <summary>Words and tags, once every rule has been put in wherever it is used.</summary>
    public const int Items = 50_000;

    public const int Places = 4_000;

    public static GrammarException TooLarge(Position at) =>
        new(at, "The grammar has too many phrases once its rules are written out. Use fewer words, or fewer rules within rules.");

    public static GrammarException TooDeep(Position at) =>
        new(at, $"Brackets and rules lie within each other more than {Nesting} deep. Write the inner ones out.");
}
