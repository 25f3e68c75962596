namespace EarRecognizer;

/// <summary>A word that was recognized and accepted.</summary>
/// <param name="Word">One of <see cref="VoiceModel.Words"/>.</param>
/// <param name="Code">The byte that a robot gets for it.</param>
/// <param name="Confidence">How clearly the word won, from 0 to 1. It is a score, and not the chance that the word is right.</param>
/// <param name="Start">When it began, from the first sample.</param>
/// <param name="End">When it ended.</param>
public sealed record VoiceCommand(string Word, byte Code, double Confidence, TimeSpan Start, TimeSpan End)
{
    private readonly string? _text;

    /// <summary>The words that were heard, such as "turn left ninety". Without a grammar it is <see cref="Word"/>.</summary>
    public string Text { get => _text ?? Word; init => _text = value; }

    /// <summary>The number that was said with the word, or null. A robot that cannot use it should stop, and not obey the bare word.</summary>
    public int? Amount { get; init; }

    /// <summary>The grammar's mode from now on, or null unless it has several.</summary>
    public string? Mode { get; init; }

    /// <summary>The tags of the grammar's own along the phrase, or null if it has none.</summary>
    public IReadOnlyDictionary<string, string>? Tags { get; init; }
}
