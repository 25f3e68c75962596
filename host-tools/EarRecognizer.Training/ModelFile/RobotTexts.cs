using System.Text;
using EarRecognizer.Common;
using EarRecognizer.Core;

namespace EarRecognizer.Training.ModelFile;

/// <summary>What a word sends a robot that takes text.</summary>
internal static class RobotTexts
{
    /// <summary>Where the amount goes.</summary>
    public const string AmountMark = "%d";

    /// <summary>The name by which a stop gets its text, whatever the stop word is.</summary>
    public const string Stop = "stop";

    /// <summary>The cause and the remedy, or null if the text can be sent.</summary>
    public static string? FaultIn(string text) =>
        text.Any(letter => char.IsControl(letter) || letter is '\u2028' or '\u2029') || text.Contains("\\n", StringComparison.Ordinal) || text.Contains("\\r", StringComparison.Ordinal)
            ? "A word sends one line, so its text has no line ends or other control characters. The setting text-end ends the line."
        : string.IsNullOrWhiteSpace(text) ? "The text is empty. Write what the robot is to get."
        : Encoding.UTF8.GetByteCount(text) > Model.MaxTextBytes ? $"A word's text has at most {Model.MaxTextBytes} bytes. Shorten it."
        : text.Split(AmountMark).Length > 2 ? $"A text takes the amount once. Leave one {AmountMark} in it."
        : null;

    /// <summary>Gives words the texts that are asked for. The others keep those that they have in the basis.</summary>
    public static Vocabulary Given(Vocabulary vocabulary, IReadOnlyDictionary<string, string> asked, Model? basis)
    {
        Vocabulary? kept = basis is null ? null : Vocabulary.KeptFrom(basis);
        var texts = new Dictionary<string, string>((kept?.Words ?? []).Select(word => KeyValuePair.Create(word.Text, word.Sends)), WordNames.Comparer);
        string stop = kept?.StopSends ?? "";
        foreach (var (name, text) in asked)
        {
            CommandWord? word = vocabulary.Words.FirstOrDefault(word => WordNames.Comparer.Equals(word.Text, name));
            string? fault = word is null && name != Stop ? $"There is no such word. The words are {Wording.Quoted(vocabulary.Words.Select(each => each.Text))}."
                : word is { IsWake: true } ? "The wake word tells the robot nothing. Leave it out."
                : text.Contains(AmountMark, StringComparison.Ordinal) ? $"{AmountMark} stands for an amount, which only a grammar's phrase has. Train with --grammar, and write {{send=text}} there."
                : FaultIn(text);
            texts[name] = fault is null ? text : throw new UsageException($"--send cannot give '{name}' that text. {fault}");
            stop = word is null || word.Code == vocabulary.StopCode ? text : stop;
        }

        vocabulary = vocabulary with
        {
            Words = [.. vocabulary.Words.Select(word => word with { Sends = vocabulary.RoleOf(word) == Role.Command ? texts.GetValueOrDefault(word.Text, "") : "" })],
            StopSends = stop,
        };
        return LacksStop(vocabulary) ? throw new UsageException($"The robot would not understand the usual line for a stop. Give its text too, with --send {Stop}=TEXT.") : vocabulary;
    }

    public static bool LacksStop(Vocabulary vocabulary) => vocabulary is { HasRobotTexts: true, StopSends: "" };

    /// <summary>Once any word has a text, a word without one sends nothing, as its letters might be the robot's commands.</summary>
    public static IEnumerable<string> Advice(Vocabulary vocabulary) =>
        vocabulary.HasRobotTexts && vocabulary.Words.Where(word => word is { IsMotion: true, Sends: "" }).Select(word => word.Text).ToArray() is [_, ..] mute
            ? [$"There is no text for {Wording.Quoted(mute)}, so a robot that takes text gets a stop in its place. Give each motion a text."]
            : [];
}
