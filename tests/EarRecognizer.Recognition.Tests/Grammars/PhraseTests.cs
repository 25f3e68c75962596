using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Recognition.Tests;

/// <summary>What docs/grammars.md says may be said, through the firmware's search and decider.</summary>
public class PhraseTests
{
    private const string Robot = """
        #JSGF V1.0;
        grammar robot;
        public <drive> = [turn] left [<1-180> [degrees]] {code=3}
                       | [turn] right [<1-180> [degrees]] {code=4}
                       | go [<1-9> [meters]] {code=6}
                       | speed <1-9> {code=10} {still}
                       | paint (red {colour=red} | green {colour=green})+ {code=30}
                       | camera {mode=camera};
        public <camera> = up {code=21} {still} | left {code=23} {still} | drive {mode=drive};
        """;

    private static readonly string[] Small = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen".Split(' ');
    private static readonly string[] Tens = "- - twenty thirty forty fifty sixty seventy eighty ninety".Split(' ');

    [Theory]
    [InlineData("left", "left")]
    [InlineData("turn left ninety degrees", "left 90")]
    [InlineData("right one eighty", "right 180")]
    [InlineData("left a hundred and five", "left 105")]
    [InlineData("left four five", "left 45")]
    [InlineData("left .20 ninety", "left 90")]
    [InlineData("speed .43 three", "speed 3")]
    [InlineData("paint red green red", "paint red {colour=red green red}")]
    public void APhraseGivesItsCommandOnceWithItsAmountAndTags(string script, string told) => Assert.Equal(told, new PhraseRig(Robot).Told(script));

    [Theory]
    [InlineData("left one ninety")]
    [InlineData("go zero")]
    [InlineData("go twenty")]
    [InlineData("left banana")]
    [InlineData("banana left")]
    [InlineData("speed")]
    [InlineData("ninety")]
    [InlineData("up")]
    public void WhatIsNoWholePhraseIsRejectedAndNeverSentBare(string script) => Assert.Equal("?", new PhraseRig(Robot).Told(script));

    [Fact]
    public void EveryNumberIsHeardAsPeopleSayIt()
    {
        static string Under100(int number) => number < 20 ? Small[number] : Tens[number / 10] + (number % 10 == 0 ? "" : " " + Small[number % 10]);
        static IEnumerable<string> Ways(int number)
        {
            var (hundreds, rest) = Math.DivRem(number, 100);
            string[] heads = hundreds == 0 ? [] : [$"{Small[hundreds]} hundred", .. hundreds == 1 ? ["a hundred", "hundred"] : (string[])[]];
            return
            [
                string.Join(' ', $"{number}".Select(digit => Small[digit - '0'])),
                .. hundreds == 0 ? [Under100(rest)] : rest == 0 ? heads : heads.SelectMany(head => (string[])[$"{head} {Under100(rest)}", $"{head} and {Under100(rest)}"]),
                .. hundreds == 0 || rest == 0 ? [] : (string[])[$"{Small[hundreds]} {(rest < 10 ? "oh " : "")}{Under100(rest)}"],
            ];
        }

        var rig = new PhraseRig("public <entry> = enter <0-999> {code=10};");
        IEnumerable<int> numbers = [.. Enumerable.Range(0, 22), .. Enumerable.Range(1, 27).Select(step => 37 * step), 100, 105, 110, 115, 180, 200, 900];

        Assert.All(numbers, number => Assert.All(Ways(number), way => Assert.Equal($"enter {number}", rig.Told($"enter {way}"))));
    }

    [Fact]
    public void InAnotherLanguageANumberIsSaidDigitByDigit() =>
        Assert.Equal("sola 145", new PhraseRig("public <yol> = sola <1-180> {code=3};", language: "tr").Told("sola 1 4 5"));

    [Theory]
    [InlineData(1, "?")]
    [InlineData(20, "left 15")]
    public void AnAmountThatCouldBeAnotherIsRejected(float worse, string told) =>
        Assert.Equal(told, new PhraseRig(Robot, soundsLike: ("fifty", "fifteen", worse)).Told("left fifteen"));

    [Theory]
    [InlineData("left right", "right")]
    [InlineData("left ninety right forty", "right 40")]
    [InlineData("left left left", "left")]
    [InlineData("uh go", "go")]
    [InlineData("uh .12 go two", "?, go 2")]
    [InlineData("left* left", "left")]
    public void ACommandMayFollowAHesitationItselfOrOneThatItReplaces(string script, string told) => Assert.Equal(told, new PhraseRig(Robot).Told(script));

    [Theory]
    [InlineData("stop")]
    [InlineData("left stop")]
    [InlineData("stop left")]
    [InlineData("banana speed stop banana")]
    public void TheStopWordCountsAnywhereAndWinsOverTheRest(string script) => Assert.Equal("stop", new PhraseRig(Robot).Told(script));

    [Fact]
    public void OnlyTheModesPhrasesCountAndTheStopWord()
    {
        IReadOnlyList<Utterance> heard = new PhraseRig(Robot).Hear("left .90 camera .90 left .90 go .90 stop .90 up .90 drive .90 left");

        Assert.Equal([3, 0, 23, 9, 5, 21, 0, 3], heard.Select(each => (int)each.Code));
        Assert.Equal("drive camera camera camera camera camera drive drive", string.Join(' ', heard.Select(each => each.Said.Mode)));
    }

    [Theory]
    [InlineData("robot left ninety", "robot, left 90")]
    [InlineData("robot .40 go", "robot, go")]
    public void TheWakeWordLeadsToAPhraseWithOrWithoutAPause(string script, string told) => Assert.Equal(told, new PhraseRig(Robot, wakeWord: "robot").Told(script));

    [Theory]
    [InlineData(20, "speed 3, taken back")]
    [InlineData(60, "speed 3, ?")]
    public void AWordThatMayBeACorrectionTakesBackTheCommandJustBeforeIt(int pauseHops, string told) =>
        Assert.Equal(told, new PhraseRig("public <drive> = speed <1-9> {code=10} | back {code=2};", soundsLike: ("back", "bag", 40)).Told($"speed three .{pauseHops} bag"));

    [Fact]
    public void TheTextIsTheWordsThatWereHeardAndTheTimesAreTheirs()
    {
        var rig = new PhraseRig(Robot);
        var (bare, whole) = (Assert.Single(rig.Hear("go")), Assert.Single(rig.Hear("go two meters")));

        Assert.Equal(("go", "go two meters"), (bare.Said.Text, whole.Said.Text));

        // The wait for an amount is no part of the bare word.
        Assert.Equal(32 * 0.015, whole.End - bare.End, 0.001);
    }
}
