using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Board.Tests.Profiles;

internal static class Rig
{
    public static string[] Names { get; } = ["reference", "lyrat", "a1s", "a1s-v2", "wrover-inmp441", "s3-inmp441"];

    public static BoardSettings Settings(string assignments) => SettingsText.Apply(new BoardSettings(), assignments.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    /// <summary>Those that the board has.</summary>
    public static Setting[] PinsOf(BoardSettings settings) => [.. Enum.GetValues<Setting>().Where(setting => setting is >= Wiring.FirstPin and <= Wiring.LastPin && settings.Has(setting))];
}
