using System.Text.RegularExpressions;
using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Recognition.Tests;

public class GrammarLanguageTests
{
    [Fact]
    public void ASeededGrammarAllowsThePhrasesThatTheSameRegularExpressionMatches()
    {
        var random = new Random(1);
        List<string> phrases = [""];
        for (int at = 0; phrases[at].Length < 4; at++)
        {
            phrases.AddRange("abc".Select(letter => phrases[at] + letter).ToArray());
        }

        for (int round = 0; round < 150; round++)
        {
            List<string> rules = [];
            var (jsgf, pattern) = Expansion(random, depth: 4, rules);
            Phrasebook book = new Grammar($"public <top> = go {jsgf} {{code=20}};\n{string.Join('\n', rules)}").Phrasebook;
            var expected = new Regex($"^{pattern}$", RegexOptions.NonBacktracking);

            Assert.Equal(phrases.Where(phrase => expected.IsMatch(phrase)), phrases.Where(phrase => Allows(book, ["go", .. phrase.Select(letter => $"{letter}")])));
        }
    }

    [Fact]
    public void APhraseWithoutACodeGetsItsUsualOneOrAFreeOneAndIsTold()
    {
        var grammar = new Grammar("public <a> = left | dance | sing {code=20} {still} | camera {mode=b}; public <b> = drive {mode=a};");
        CommandWord Word(string text) => grammar.Vocabulary.Words.Single(word => word.Text == text);

        Assert.Equal([(3, true), (20, false), (0, false), (5, false)], ((string[])["left", "sing", "camera", "stop"]).Select(Word).Select(word => ((int)word.Code, word.IsMotion)));
        Assert.DoesNotContain(Word("dance").Code, (byte[])[0, 1, 2, 3, 4, 5, 6, 9, 10, 20]);
        Assert.Equal(2, grammar.Notes.Count);
        Assert.Contains($"'dance' on line 1 has no code, and gets {Word("dance").Code}", grammar.Notes[1], StringComparison.Ordinal);
    }

    [Fact]
    public void ATagThatIsNearlyOursIsWarnedOf() =>
        Assert.Contains("write {code=3}", Assert.Single(new Grammar("public <a> = left {cod=3} | right {node=b7} {code=4} {side=2};").Warnings, warning => warning.Contains("cod=", StringComparison.Ordinal)), StringComparison.Ordinal);

    private static bool Allows(Phrasebook book, string[] words) =>
        words.Aggregate((IEnumerable<int>)[book.Modes[0].Start], (places, word) => [.. book.Steps.Where(step => step.Word == word && places.Contains(step.From)).Select(step => step.To)]).Any(book.Ends.ContainsKey);

    private static (string Jsgf, string Pattern) Expansion(Random random, int depth, List<string> rules)
    {
        if (depth == 0 || random.Next(5) == 0)
        {
            string word = $"{"abc"[random.Next(3)]}";
            return (word, word);
        }

        var (first, second) = (Expansion(random, depth - 1, rules), Expansion(random, depth - 1, rules));
        int kind = random.Next(7);
        string rule = $"<r{rules.Count}>";
        rules.AddRange(kind == 5 ? [$"{rule} = {first.Jsgf};"] : kind == 6 ? [$"{rule} = a {first.Jsgf} [{rule}];"] : []);
        return kind switch
        {
            0 => ($"({first.Jsgf} {second.Jsgf})", $"({first.Pattern}{second.Pattern})"),
            1 => ($"({first.Jsgf} | {second.Jsgf})", $"({first.Pattern}|{second.Pattern})"),
            2 => ($"[{first.Jsgf}]", $"({first.Pattern})?"),
            3 => ($"({first.Jsgf})*", $"({first.Pattern})*"),
            4 => ($"({first.Jsgf})+", $"({first.Pattern})+"),
            5 => (rule, first.Pattern),
            _ => (rule, $"(a{first.Pattern})+"),
        };
    }
}
