using EarRecognizer.Link;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Words;

namespace EarRecognizer.Training.Steering;

/// <summary>What the sketch in board/RobotReceiver does for each code, and the words that ask for it.</summary>
internal static class ExampleRobot
{
    public const int Forward = DriveCodes.Forward;
    public const int Back = DriveCodes.Back;
    public const int Left = DriveCodes.Left;
    public const int Right = DriveCodes.Right;
    public const int Stop = 5;
    public const int Go = DriveCodes.Go;

    /// <summary>Said without an amount, this code and all above it do nothing.</summary>
    public const int FirstIdleCode = 7;

    private static readonly Dictionary<string, int> Meanings = new(WordNames.Comparer)
    {
        ["up"] = Forward,
        ["forward"] = Forward,
        ["forwards"] = Forward,
        ["ahead"] = Forward,
        ["ileri"] = Forward,
        ["down"] = Back,
        ["back"] = Back,
        ["backward"] = Back,
        ["backwards"] = Back,
        ["reverse"] = Back,
        ["geri"] = Back,
        ["left"] = Left,
        ["sol"] = Left,
        ["sola"] = Left,
        ["right"] = Right,
        ["sağ"] = Right,
        ["sağa"] = Right,
        ["go"] = Go,
    };

    // Beside these a word means what it does alone, as in "turn left". Beside any other it may not, as in "slow down".
    private static readonly HashSet<string> Fillers = new(["turn", "go", "move", "drive", "to", "the", "now", "please", "dön", "git"], WordNames.Comparer);

    // The other words of the shipped models. Robots rely on these codes, though the 6 of "pan" is this one's "go".
    private static readonly Dictionary<string, int> OtherShippedCodes = new(WordNames.Comparer) { ["pan"] = 6, ["yes"] = 7, ["move"] = 7 };

    /// <summary>In the order in which one is picked as the stop word.</summary>
    public static IReadOnlyList<string> StopWords { get; } = ["stop", "kill", "halt", "dur"];

    public static string ActionOf(int code) => code switch
    {
        Forward or Go => "drives forward",
        Back => "drives back",
        Left => "turns left",
        Right => "turns right",
        Stop => "stops",
        _ => "does nothing",
    };

    public static bool Moves(int code) => code is not Stop and >= Forward and < FirstIdleCode;

    /// <summary>The code that does what an English or Turkish word or phrase says, or null for any other.</summary>
    public static int? CodeMeantBy(string text)
    {
        text = Unpunctuated(text);
        string word = Phrases.WordsOf(text).Where(part => !Fillers.Contains(part)).ToArray() is [var only] ? only : text;
        return StopWords.Contains(word, WordNames.Comparer) ? Stop : Meanings.TryGetValue(word, out int code) ? code : null;
    }

    /// <summary>"Stop!" says what "Stop" does.</summary>
    public static string Unpunctuated(string text) => string.Concat(text.Where(letter => letter is '-' or '_' || !char.IsPunctuation(letter))).Trim();

    /// <summary>The same, or else the code that the word has in a shipped model.</summary>
    public static int? UsualCodeOf(string word) => CodeMeantBy(word) ?? (OtherShippedCodes.TryGetValue(word, out int code) ? code : null);

    public static bool IsUsuallyStill(string word) => WordNames.Comparer.Equals(word, "yes");

    public static bool AsksForNoDriving(string word) => IsUsuallyStill(word) || WordNames.Comparer.Equals(word, "pan");

    public static bool MeanTheSame(string one, string other) => CodeMeantBy(one) is { } meant && meant == CodeMeantBy(other);
}
