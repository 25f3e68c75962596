namespace EarRecognizer.Studio.Boards;

/// <summary>Writes phrases as one line for people, as in: [turn] left [1–180 [degrees]].</summary>
internal static class PhrasePattern
{
    private const int MostLetters = 80;
    private const int Examples = 3;

    /// <summary>Where a pattern would be too long or untrue, it gives the first few phrases instead.</summary>
    public static string Of(IReadOnlyList<string[]> phrases, bool areAll) =>
        areAll && Ways(phrases) is var ways && string.Join(" | ", ways) is { Length: <= MostLetters } pattern ? pattern
        : string.Join(" | ", phrases.Take(Examples).Select(phrase => string.Join(' ', phrase)).Concat(areAll && phrases.Count <= Examples ? [] : ["…"]));

    /// <summary>The alternatives that together give just these phrases, apart from an empty one.</summary>
    private static string[] Ways(IReadOnlyList<string[]> phrases)
    {
        (string First, string Onward)[] openings = [.. phrases.Where(phrase => phrase is not []).GroupBy(phrase => phrase[0], phrase => phrase[1..]).Select(rests => (rests.Key, Tail([.. rests])))];
        (string[] Firsts, string Onward)[] alike = [.. openings.GroupBy(opening => opening.Onward, opening => opening.First).Select(firsts => (firsts.ToArray(), firsts.Key))];
        string[] ways = [.. alike.SelectMany(way => way.Onward == "" ? way.Firsts : [$"{Grouped(way.Firsts)} {way.Onward}"])];

        // Words after which all the other ways follow may be left out.
        return alike is [var one, var other] && new[] { (Lead: one, Main: other), (Lead: other, Main: one) }
            .Where(pair => pair.Lead.Onward == $"{Grouped(pair.Main.Firsts)} {pair.Main.Onward}".TrimEnd())
            .Select(pair => $"[{string.Join(" | ", pair.Lead.Firsts)}] {pair.Lead.Onward}").FirstOrDefault() is { } shortened ? [shortened] : ways;
    }

    private static string Tail(IReadOnlyList<string[]> rests) => Ways(rests) is not [_, ..] ways ? ""
        : rests.Any(rest => rest is []) ? $"[{string.Join(" | ", ways)}]"
        : Grouped(ways);

    private static string Grouped(string[] ways) => ways is [var only] ? only : $"({string.Join(" | ", ways)})";
}
