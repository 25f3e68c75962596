using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using EarRecognizer.Common;

namespace EarRecognizer.Audio;

/// <summary>Words and speakers in any language, as file names that Windows, macOS and Linux all take and that <see cref="Corpus"/> reads back.</summary>
internal static partial class TakeNames
{
    /// <summary>As long as a word of a model may be.</summary>
    public const int MaxBytes = 96;

    private static readonly SearchValues<char> Forbidden = SearchValues.Create("/\\:*?\"<>|");

    /// <summary>The word, trimmed and composed. Throws a <see cref="UserException"/> if it cannot name a folder.</summary>
    public static string Word(string name) => Checked("word", name, word =>
        word.StartsWith('_') ? "a folder that starts with '_' holds no word"
        : word.EndsWith('.') ? "Windows drops a dot at the end of a name"
        : word is "@eaDir" or "lost+found" ? "the system keeps that name for itself"
        : null);

    /// <summary>The speaker, trimmed and composed. Throws a <see cref="UserException"/> if it cannot start a file's name.</summary>
    public static string Speaker(string name) => Checked("speaker", name, speaker =>
        speaker.Contains('_', StringComparison.Ordinal) ? "'_' ends the speaker's part of a file name ('-' will do)" : null);

    private static string Checked(string kind, string given, Func<string, string?> ownFault)
    {
        string name = string.Concat(given.Trim().EnumerateRunes().Select(rune => IsUnprintable(rune) ? Rune.ReplacementChar : rune)).Normalize();
        if (name.Length == 0)
        {
            throw new UserException($"A {kind} needs a name.");
        }

        int forbidden = name.AsSpan().IndexOfAny(Forbidden);
        string? fault = name.Contains('\uFFFD', StringComparison.Ordinal) ? "it has a character that cannot be shown"
            : forbidden >= 0 ? $"a file name cannot hold '{name[forbidden]}'"
            : name.StartsWith('.') ? "a name that starts with a dot is hidden"
            : Encoding.UTF8.GetByteCount(name) > MaxBytes ? $"it is longer than {MaxBytes} bytes"
            : WindowsDevice().IsMatch(name) ? "Windows keeps that name for a device"
            : ownFault(name);
        return fault is null ? name : throw new UserException($"'{name}' cannot name a {kind}: {fault}. Spell it another way.");
    }

    // Joiners stay, since Persian and the Indic scripts spell with them. Direction overrides would disguise a name.
    private static bool IsUnprintable(Rune rune) =>
        Rune.GetUnicodeCategory(rune) is UnicodeCategory.Control or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator or UnicodeCategory.OtherNotAssigned
        || rune.Value is (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069);

    [GeneratedRegex(@"^(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³]) *(\.|$)", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex WindowsDevice();
}
