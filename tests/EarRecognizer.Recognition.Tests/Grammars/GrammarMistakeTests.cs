using EarRecognizer.Training.Grammars;

namespace EarRecognizer.Recognition.Tests;

public class GrammarMistakeTests
{
    /// <summary>The sign ¦ marks the place that the message must give.</summary>
    [Theory]
    [InlineData("public <a> = left | right¦\npublic <b> = up;", "Put a semicolon")]
    [InlineData("¦pubic <a> = left;", "Check its spelling")]
    [InlineData("public <a> = left;\n¦import <other.*>;", "Imports are not supported")]
    [InlineData("public <a> = ¦/2/ left | /1/ right;", "Weights are not supported")]
    [InlineData("public <a> = go\n    ¦<directon>;\n<direction> = left | right;", "Did you mean <direction>?")]
    [InlineData("public <a> = go;\n<unused> = ¦<nowhere>;", "is not defined")]
    [InlineData("public <a> = <b>;\n<b> = [very] ¦<b> fast | go;", "left recursion")]
    [InlineData("public <a> = <b>;\n<b> = very ¦<b> fast | go;", "uses itself before its own end")]
    [InlineData("public <a> = go;\n¦<a> = left;", "defined twice")]
    [InlineData("¦<a> = left;", "no public rule")]
    [InlineData("public <a> = turn ¦(left | right;", "is not closed")]
    [InlineData("public <a> = left ¦{code=3 | right {code=4};", "is not closed")]
    [InlineData("public <a> = left | ¦| right;", "A word should come here")]
    [InlineData("public <a> = left; ¦/* never ended", "Close it with */")]
    [InlineData("public <a> = left ¦{code=9};", "is not a code")]
    [InlineData("public <a> = left ¦{fast};", "is not a tag")]
    [InlineData("public <a> = left ¦<9-1>;", "Give the smaller first")]
    [InlineData("public <a> = left ¦<1-1000>;", "from 0 to 999")]
    [InlineData("public <a> = left <1-9> at ¦<1-9>;", "one amount")]
    [InlineData("public <a> = go | ¦[left] {code=3};", "without any word")]
    [InlineData("public <a> = left {code=3}\n | ¦[turn] left {code=4};", "sounds the same")]
    [InlineData("public <a> = go | camera ¦{mode=camra};\npublic <camera> = drive {mode=a};", "Did you mean camera?")]
    [InlineData("public <a> = go | camera {mode=b};\npublic ¦<b> = up | down;", "has no way out")]
    [InlineData("public <a> = go;\npublic ¦<b> = drive {mode=a};", "No phrase leads to the mode")]
    [InlineData("public <a> = go | ¦stop now {code=7};", "stops the robot wherever it is said")]
    [InlineData("public <a> = ¦left <1-9> {send=L} | stop {send=S};", "Put %d where the number goes")]
    [InlineData("public <a> = left ¦{send=L\\nF} | stop {send=S};", "one line")]
    [InlineData("public ¦<a> = left {send=L};", "Add its text")]
    public void AMistakeGetsItsLineItsColumnAndARemedy(string marked, string remedy)
    {
        string[] before = marked[..marked.IndexOf('¦', StringComparison.Ordinal)].Split('\n');

        GrammarException error = Assert.Throws<GrammarException>(() => new Grammar(marked.Replace("¦", "", StringComparison.Ordinal)));

        Assert.Equal(new Position(before.Length, before[^1].Length + 1), error.At);
        Assert.Contains(remedy, error.Fault, StringComparison.Ordinal);
    }

    [Fact]
    public void TwoSpellingsOfOneSoundMayNotDoDifferentThings()
    {
        Dictionary<string, byte[]> phones = new() { ["right"] = [1, 2, 3], ["write"] = [1, 2, 3], ["rye"] = [1, 2], ["tea"] = [3], ["light"] = [4, 2, 3] };
        SoundAlikes Alikes(string phrases) => new(new Grammar($"public <a> = {phrases};"), phones);

        Assert.Contains("'write' sounds the same as 'right'", Assert.Throws<GrammarException>(Alikes("right | write").RefuseTwins).Fault, StringComparison.Ordinal);
        Assert.Contains("'rye tea' sounds the same as 'right'", Assert.Throws<GrammarException>(Alikes("right | rye tea").RefuseTwins).Fault, StringComparison.Ordinal);
        Alikes("(right | write) {code=4} | light").RefuseTwins();
        Assert.Contains("'light'", Assert.Single(Alikes("right | light").Warnings(_ => false)), StringComparison.Ordinal);
    }

    public static TheoryData<string, string> TooMuch => new()
    {
        { "text", "characters" },
        { "brackets", "deep" },
        { "rules", "deep" },
        { "doubling", "too many phrases" },
        { "subsets", "too many phrases" },
        { "length", "words and tags" },
        { "commands", "different commands" },
        { "modes", "modes" },
    };

    [Theory]
    [MemberData(nameof(TooMuch))]
    public void AGrammarPastALimitIsRefused(string kind, string fault)
    {
        static string Each(int count, Func<int, string> text, string between = " ") => string.Join(between, Enumerable.Range(0, count).Select(text));
        string text = kind switch
        {
            "text" => "public <a> = go;" + new string(' ', GrammarLimits.Characters),
            "brackets" => $"public <a> = {new string('(', 90_000)}go{new string(')', 90_000)};",
            "rules" => $"public {Each(5000, rule => $"<r{rule}> = go <r{rule + 1}>;")} <r5000> = go;",
            "doubling" => $"public {Each(40, rule => $"<r{rule}> = <r{rule + 1}> <r{rule + 1}>;")} <r40> = go;",
            "subsets" => $"public <a> = (left | right)* left {Each(30, _ => "(left | right)")};",
            "length" => $"public <a> = {Each(41, _ => "go")};",
            "commands" => $"public <a> = {Each(300, word => $"w{word} {{code=20}} {{send=t{word}}}", " | ")};",
            _ => Each(17, mode => $"public <m{mode}> = next {{mode=m{(mode + 1) % 17}}};"),
        };

        Assert.Contains(fault, Assert.Throws<GrammarException>(() => new Grammar(text)).Fault, StringComparison.Ordinal);
    }

    [Fact]
    public void ADamagedGrammarIsRefusedWithAPlaceInItsTextOrGivesAModel()
    {
        string rover = File.ReadAllText(Repository.PathOf("firmware/EarRecognizer.Models/rover.jsgf"));
        string[] pieces = [.. "<>{}[]()|*+;=/\"\\\n\0\ud83d-".Select(sign => $"{sign}"), " <drive> ", " <NULL> ", " <VOID> ", " public ", " stop ", " {code=5} ", " {a=b} ", " <0-0> ", "", " é "];
        var (random, rounds, built) = (new Random(1), Tampering.Rounds(usual: 400), 0);
        for (int round = 0; round < rounds; round++)
        {
            string text = rover;
            for (int changes = random.Next(1, 4); changes > 0; changes--)
            {
                int at = random.Next(text.Length);
                text = text[..at] + pieces[random.Next(pieces.Length)] + text[Math.Min(text.Length, at + (random.Next(3) * random.Next(8)))..];
            }

            if (Record.Exception(() => new PhraseRig(text)) is { } error)
            {
                Position place = Assert.IsType<GrammarException>(error).At;
                Assert.InRange(place.Column, 1, text.Split('\n')[place.Line - 1].Length + 1);
                continue;
            }

            built++;
        }

        Assert.InRange(built, rounds / 20, rounds / 2);
    }
}
