using EarRecognizer.Studio.Boards;

namespace EarRecognizer.Studio.Tests;

/// <summary>What the page says can be said, as it is read back from a model's graph.</summary>
public sealed class PhraseTests
{
    [Theory]
    [InlineData("[turn] left [<1-180> [degrees]]", "[turn] left [1–180 [degrees]]")]
    [InlineData("(go | forward) [<1-9> [meters]]", "(go | forward) [1–9 [meters]]")]
    [InlineData("[please | now] lights (on {light=on} | off {light=off})", "[please | now] lights (on | off)")]
    [InlineData("<0-20> | go home | go back now", "0–20 | go (home | back now)")]
    [InlineData("very+ fast", "very fast | very very fast | very very very fast | …")]
    public void ACommandIsShownWithAllItsWays(string written, string shown) =>
        Assert.Equal([shown, "stop"], BoardGrammar.ModesOf(ToneGrammar.Of($"public <main> = ({written}) {{code=3}};"))[0].Phrases!.Select(phrase => phrase.Pattern));

    [Fact]
    public void EachModeHasItsOwnPhrasesAndTheStopAndWakeWords()
    {
        const string text = "public <drive> = left {code=3} | freeze {code=5} | camera {mode=camera}; public <camera> = left {code=23} | done {code=7} {mode=drive};";

        ModeView[] modes = BoardGrammar.ModesOf(ToneGrammar.Of(text, wakeWord: "robot"));

        Assert.Equal(
            ["drive: left, camera>camera, stop | freeze, robot", "camera: left, done>drive, stop, robot"],
            modes.Select(mode => $"{mode.Name}: {string.Join(", ", mode.Phrases!.Select(phrase => $"{phrase.Pattern}>{phrase.NextMode}".TrimEnd('>')))}"));
        Assert.NotEqual(modes[0].Phrases![0].Word, modes[1].Phrases![0].Word);
    }
}
