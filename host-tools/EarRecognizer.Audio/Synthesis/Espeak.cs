using System.Collections.Concurrent;
using System.Globalization;
using EarRecognizer.Common;
using static System.FormattableString;

namespace EarRecognizer.Audio.Synthesis;

internal sealed class Espeak : ISpeechEngine
{
    // The variants that sound like people: none of the robots, whispers or echoing halls.
    private static readonly string[] HumanVariants =
    [
        "m1", "f1", "klatt", "m2", "f2", "klatt2", "m3", "f3", "klatt3", "m4", "f4", "klatt4", "m5", "f5", "m6", "Annie", "m7", "Andy",
        "linda", "adam", "steph", "benjamin", "belinda", "david", "Andrea", "edward", "anika", "john", "aunty", "max", "grandma",
        "paul", "steph2", "quincy", "Michael", "shelby", "robert", "Denis", "Lee", "travis", "grandpa",
    ];

    // More people sound American than Scottish or Caribbean.
    private static readonly string[] EnglishAccents =
        ["en-us", "en-us", "en-us", "en-us", "en-us", "en-us-nyc", "en-gb", "en-gb-x-rp", "en-gb-scotland", "en-gb-x-gbclan", "en-gb-x-gbcwmd", "en-029"];

    private static readonly string[] Endings = [".", ".", ".", "!", "!", ",", "?"];
    private static readonly ConcurrentDictionary<(string Program, string Option), string> Answers = new();

    private readonly string _program;
    private readonly string[] _accents;
    private readonly string[] _fixedOptions;

    public Espeak(string program, string language)
    {
        _program = program;

        // Columns: priority, language, gender, name, file, and then other languages as "(en 2)".
        // Voices are named by file, because espeak-ng ignores the variant after some language codes.
        string[][] voices = [.. Table("--voices").Where(row => !row[4].StartsWith("mb", StringComparison.Ordinal))];
        string? FileOf(string code) => (voices.FirstOrDefault(row => row[1].Equals(code, StringComparison.OrdinalIgnoreCase))
            ?? voices.Where(row => PriorityFor(row, code) is not null).MinBy(row => PriorityFor(row, code)))?[4];
        _accents = language == "en" ? [.. EnglishAccents.Select(FileOf).OfType<string>()] : (FileOf(language) ?? FileOf(language.Split('-')[0])) is { } file ? [file] : [];
        if (_accents.Length == 0)
        {
            throw new UserException($"espeak-ng has no language '{language}'. Give a code such as en, de or tr; 'espeak-ng --voices' lists them.");
        }

        HashSet<string> installed = [.. Table("--voices=variant").Select(row => row[4].Split('/', '\\')[^1])];
        Variants = [.. HumanVariants.Where(installed.Contains).DefaultIfEmpty("m1")];

        // Newer versions seed their breath noise from the clock unless told not to.
        _fixedOptions = Ask("--help").Contains("\n-D", StringComparison.Ordinal) ? ["-D"] : [];
    }

    public IReadOnlyList<string> Variants { get; }

    public SpeechJob Plan(string words, int turn, Random random) => Plan(
        words + Endings[random.Next(Endings.Length)],
        _accents[random.Next(_accents.Length)],
        Variants[turn % Variants.Count],
        wordsPerMinute: random.Next(115, 200),
        pitch: random.Next(25, 76),
        pitchRange: random.Next(25, 90));

    /// <summary>Pitch and its range run from 0 to 99, with the voice's own at 50.</summary>
    public SpeechJob Plan(string sentence, string accent, string variant, int wordsPerMinute, int pitch, int pitchRange) => new(
        $"espeak-{variant}",
        _program,

        // The low amplitude keeps the loudest variants from clipping.
        [.. _fixedOptions, "-v", $"{accent}+{variant}", "-s", Invariant($"{wordsPerMinute}"), "-p", Invariant($"{pitch}"), "-a", "50", "-b", "1", "--stdin", "-w"],

        // The range has no option, only an embedded command.
        Invariant($"\u0001{pitchRange}R {sentence}\n"));

    public byte[][] Pronounce(IReadOnlyList<string> words)
    {
        // Each line of its input is a clause, and gets a line of its output.
        ProgramResult result = ExternalProgram.Run(_program, ["-q", "--ipa", "--sep=_", "-b", "1", "-v", _accents[0]], string.Concat(words.Select(word => word + "\n")));
        string[] lines = result.Output.Split('\n')[..^1];
        return lines.Length == words.Count ? Array.ConvertAll(lines, Phones.FromIpa)
            : words.Count == 1 ? [Phones.FromIpa(result.Output)]
            : [.. words.Chunk((words.Count + 1) / 2).SelectMany(Pronounce)];
    }

    private static int? PriorityFor(string[] row, string code) =>
        string.Join(' ', row.Skip(5)).Split('(', ')').Select(entry => entry.Split(' ')).FirstOrDefault(entry => entry[0] == code) is [_, string priority]
            && int.TryParse(priority, CultureInfo.InvariantCulture, out int value) ? value : null;

    private IEnumerable<string[]> Table(string option) =>
        Ask(option).Split('\n').Skip(1).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)).Where(row => row.Length >= 5);

    private string Ask(string option) => Answers.GetOrAdd((_program, option), key => ExternalProgram.Run(key.Program, [key.Option]).Output);
}
