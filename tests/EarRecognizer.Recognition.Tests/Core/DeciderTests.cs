using EarRecognizer.Core;
using static EarRecognizer.Recognition.Tests.DeciderRig;
using static EarRecognizer.Recognition.Tests.RowModel;

namespace EarRecognizer.Recognition.Tests;

public class DeciderTests
{
    private const int WordHops = 25;

    [Theory]
    [InlineData(1, 0, 3, 9, 0, 8 / 9.0, 1)]
    [InlineData(1, 0, 1, 9, 0, 2 / 3.0, 9)]
    [InlineData(1, 0, 9, 1, 0, 2 / 3.0, 9)]
    [InlineData(1, 1, 0, 9, 1, 2 / 3.0, 5)]
    [InlineData(1, 9, 1, 0, 1, 1 / 3.0, 9)]
    [InlineData(2, -3, 9, 0, 0, 8 / 9.0, 1)]
    [InlineData(2, -9, -8, 0, 0, 2 / 3.0, 9)]
    [InlineData(2, 9, -1, 0, 1, 2 / 3.0, 5)]
    [InlineData(2, 3, 9, 0, 0, 1 / 9.0, 9)]
    public void TheNearestRivalSetsTheConfidenceAndStopGetsTheBenefitOfTheDoubt(int version, int go, int stop, int other, int best, double confidence, int code)
    {
        var rig = new DeciderRig(version);

        Assert.Equal(code, rig.Say(WordHops, go, stop, other));
        Assert.Equal((best, code != 9), (rig.Decision.BestWord, rig.Decision.IsAccepted));
        Assert.Equal(confidence, rig.Decision.ConfidenceQ15 / 32768.0, 0.001);
    }

    [Fact]
    public void SilenceIsNoRival() => Assert.Equal(1, new DeciderRig().Say(WordHops, -3, Far, 0, -50));

    [Fact]
    public void TheThresholdIsASetting()
    {
        Assert.Equal(1, new DeciderRig(version: 1) { Decider = { ThresholdQ15 = 20000 } }.Say(WordHops, 0, 1));
        Assert.Equal(9, new DeciderRig(version: 1) { Decider = { ThresholdQ15 = 32000 } }.Say(WordHops, 0, 3));
        Assert.Throws<ArgumentOutOfRangeException>(() => new DeciderRig().Decider.ThresholdQ15 = 32769);
    }

    [Theory]
    [InlineData(4, 1, null)]
    [InlineData(5, 1, 9)]
    [InlineData(4, -9, 1)]
    public void AClickThatIsNoWordGetsNoAnswer(int hops, double cost, int? code) => Assert.Equal(code, new DeciderRig().Say(hops, cost));

    [Theory]
    [InlineData(new[] { 3.0, -1, -2, -3, -2.5, -4 }, new[] { 4 })]
    [InlineData(new[] { 3.0, -2, -6, -7, -9 }, new[] { 3 })]
    [InlineData(new[] { 3.0, 0.2, 0.2, 5 }, new int[0])]
    public void StopIsSpottedOnceWhenItsCostStopsFallingOrAtOnceWhenItIsSure(double[] costs, int[] hops) => Assert.Equal(hops, new DeciderRig().Open().Spot(Stop, costs));

    [Fact]
    public void SpottingKeepsToTheStopWordsShareOfTheThreshold()
    {
        // 0.977 takes a margin of 5.4 bits, and half of it none.
        DeciderRig Strict() => new DeciderRig(hasWakeWord: true) { Decider = { ThresholdQ15 = 32000 } }.Open();

        Assert.Equal([1], Strict().Spot(Stop, -1, -1));
        Assert.Empty(Strict().Spot(Wake, -5, -5));
        Assert.Equal([1], Strict().Spot(Wake, -6, -6));
    }

    [Fact]
    public void ACommandIsNeverSpotted() => Assert.Empty(new DeciderRig().Open().Spot(Go, -20, -20, -10));

    [Theory]
    [InlineData(5, 34, false)]
    [InlineData(5, 35, true)]
    [InlineData(-9, 60, false)]
    public void StopCountsAgainOnceItHasDiedAwayAndHalfASecondHasPassed(double between, int hops, bool countsAgain)
    {
        DeciderRig rig = new DeciderRig().Open();

        Assert.Equal(countsAgain ? [0, hops + 1] : [0], rig.Spot(Stop, [-9, .. Enumerable.Repeat(between, hops), -9]));
    }

    [Fact]
    public void StopWinsOverWhateverWasSaidWithIt()
    {
        DeciderRig rig = new DeciderRig().Open().Wait(200);

        Assert.Equal([0], rig.Spot(Stop, -9));
        Assert.Equal(((byte)5, true, 131L, 201L), (rig.Decision.Code, rig.Decision.IsAccepted, rig.Decision.StartHop, rig.Decision.EndHop));
        Assert.Null(rig.Wait(WordHops).Close(-50));
        Assert.Equal(1, rig.Wait(500).Say(WordHops, -3));
    }

    [Theory]
    [InlineData(2, 18, Go, 12)]
    [InlineData(2, 19, Go, 0)]
    [InlineData(2, 1, Stop, 0)]
    [InlineData(1, 1, Go, 0)]
    public void ACommandInOneBreathWithOtherSpeechIsDoubted(int version, int gapHops, int word, double doubtBits)
    {
        var rig = new DeciderRig(version);
        rig.Say(WordHops, 9, 9, 0);

        Assert.Equal(doubtBits, DoubtOf(rig.Wait(gapHops), word), 0.02);
    }

    [Theory]
    [InlineData(70, 30, 0)]
    [InlineData(71, 18, 12)]
    [InlineData(71, 19, 4)]
    [InlineData(400, 48, 4)]
    [InlineData(400, 49, 2)]
    [InlineData(400, 138, 2)]
    [InlineData(400, 139, 0)]
    public void ACommandSoonAfterTalkIsDoubted(int talkHops, int gapHops, double doubtBits)
    {
        var rig = new DeciderRig();
        rig.Say(talkHops, 9);

        Assert.Equal(doubtBits, DoubtOf(rig.Wait(gapHops), Go), 0.02);
    }

    [Theory]
    [InlineData(9, 238, 5)]
    [InlineData(9, 239, 3)]
    [InlineData(9, 359, 2)]
    [InlineData(9, 449, 0)]
    [InlineData(-20, 30, 0)]
    public void TalkThatGoesOnIsRememberedLongerAndACommandEndsIt(double cost, int gapHops, double doubtBits)
    {
        var rig = new DeciderRig();
        rig.Say(400, 9);
        rig.Wait(100).Say(100, cost);

        Assert.Equal(doubtBits, DoubtOf(rig.Wait(gapHops), Go), 0.02);
    }

    [Theory]
    [InlineData(68, 2)]
    [InlineData(69, 0)]
    public void TwoScrapsOfSpeechCloseTogetherAreTalk(int gapHops, double doubtBits)
    {
        var rig = new DeciderRig();
        rig.Say(WordHops, 9);
        rig.Wait(gapHops).Say(WordHops, 9);

        Assert.Equal(doubtBits, DoubtOf(rig.Wait(30), Go), 0.02);
    }

    /// <summary>The levels are those of the speech before the command, which has 60 dB.</summary>
    [Theory]
    [InlineData(new[] { 52.5 }, 12)]
    [InlineData(new[] { 51.5 }, 0)]
    [InlineData(new[] { 56.5, 40, 40 }, 12)]
    [InlineData(new[] { 55.5, 40, 40 }, 0)]
    public void ACommandThatStandsOutFromTheSpeechBeforeItIsNotDoubted(double[] levelsDb, double doubtBits)
    {
        var rig = new DeciderRig();
        foreach (double levelDb in levelsDb)
        {
            rig.LevelDb = levelDb;
            rig.Wait(5).Say(WordHops, 9);
        }

        rig.LevelDb = 60;

        Assert.Equal(doubtBits, DoubtOf(rig.Wait(5), Go), 0.02);
    }

    [Fact]
    public void ACommandMayFollowAnotherAtOnce()
    {
        var rig = new DeciderRig();
        rig.Say(WordHops, -3);

        Assert.Equal(0, DoubtOf(rig.Wait(1), Go), 0.02);
    }

    [Fact]
    public void AWordWithAHoleIsRejectedAndNotSpotted()
    {
        DeciderRig rig = new DeciderRig().Open().Wait(10);
        rig.Marks.Next |= HopMarks.Lost;

        Assert.Empty(rig.Spot(Stop, -9, -9));
        Assert.Equal((9, false, 0), (rig.Close(-9), rig.Decision.IsWhole, rig.Decision.ConfidenceQ15));
        Assert.Equal(1, rig.Wait(30).Say(WordHops, -9));
    }

    [Theory]
    [InlineData(HopMarks.Attended, 0, Go, null)]
    [InlineData(HopMarks.Attended, 0, Stop, null)]
    [InlineData(HopMarks.Attended, 1, Go, 1)]
    [InlineData(HopMarks.Foreign, 0, Go, null)]
    [InlineData(HopMarks.Foreign, 0, Stop, 5)]
    [InlineData(HopMarks.Foreign, 1, Go, 1)]
    public void AWordNeedsOneHopWithTheSwitchDownAndUnlessItIsStopOneWithoutTheBoardsOwnSound(int mark, int markedHops, int word, int? code)
    {
        var rig = new DeciderRig();
        rig.Marks.Next &= ~mark;
        rig.Open().Wait(WordHops).Marks.Next |= mark;

        Assert.Equal(code, rig.Wait(markedHops).Close(word == Go ? -9 : Far, word == Stop ? -9 : Far));
    }

    [Fact]
    public void AWordThatBeganBeforeItWasWantedIsPassedOver()
    {
        var rig = new DeciderRig { Decider = { WantedFromHop = 1 } };

        Assert.Null(rig.Say(WordHops, -9));
        Assert.Equal(1, rig.Wait(30).Say(WordHops, -9));
    }

    [Fact]
    public void AsleepOnlyStopCountsAndItWakesNothing()
    {
        var rig = new DeciderRig(hasWakeWord: true);

        Assert.Equal((0, false, false), (rig.Say(WordHops, -9), rig.Decision.IsAccepted, rig.Decision.IsWake));
        Assert.Equal(0, rig.Wait(30).Say(WordHops, 9));
        Assert.Equal(5, rig.Wait(30).Say(WordHops, Far, -9));
        Assert.Equal(0, rig.Wait(30).Say(WordHops, -9));
        Assert.Equal(1, new DeciderRig(hasWakeWord: true) { Decider = { WakeWindowHops = 0 } }.Say(WordHops, -9));
    }

    [Theory]
    [InlineData(100, -9, 1, 1)]
    [InlineData(101, -9, 0, 0)]
    [InlineData(100, 9, 9, 0)]
    public void TheWindowRunsFromTheWakeWordAndFromEachCommand(int gapHops, double cost, int code, int nextCode)
    {
        DeciderRig rig = new DeciderRig(hasWakeWord: true) { Decider = { WakeWindowHops = 100 } }.Open().Wait(WordHops);

        Assert.Equal([0], rig.Spot(Wake, -9));
        Assert.Equal((0, true), (rig.Decision.Code, rig.Decision.IsWake));
        Assert.Null(rig.Close(9, 9, -9));
        Assert.Equal(code, rig.Wait(gapHops).Say(WordHops, cost));
        Assert.Equal(nextCode, rig.Wait(100).Say(WordHops, -9));
    }

    [Fact]
    public void ACommandMayFollowTheWakeWordInTheSameBreathEvenAfterTalk()
    {
        var rig = new DeciderRig(hasWakeWord: true);
        rig.Say(300, 9);
        rig.Wait(5).Open().Wait(WordHops).Spot(Wake, -21);
        long wokenHop = rig.Hop;

        // The wake word still costs less, but has had its answer.
        Assert.Equal(1, rig.Wait(WordHops).Close(-3, Far, -20));
        Assert.Equal((wokenHop, 3 << 8), (rig.Decision.StartHop, rig.Decision.MarginQ8));
    }

    [Fact]
    public void OnlyTheFirstThingSaidAfterTheWakeWordIsExpectedToBeACommand()
    {
        DeciderRig rig = new DeciderRig(hasWakeWord: true).Open().Wait(WordHops);
        rig.Spot(Wake, -9);
        rig.Close(9, 9, -9);

        Assert.Equal(-2, DoubtOf(rig.Wait(30), Go), 0.15);
        Assert.Equal(0, DoubtOf(rig.Wait(30), Go), 0.15);
    }

    [Theory]
    [InlineData(0, 30, 0)]
    [InlineData(400, 30, 4)]
    [InlineData(40, 5, 12)]
    public void AWakeWordInTalkIsDoubtedAsACommandIs(int talkHops, int gapHops, double doubtBits)
    {
        DeciderRig spotted = new(hasWakeWord: true), ended = new(hasWakeWord: true);
        foreach (DeciderRig rig in (DeciderRig[])[spotted, ended])
        {
            rig.Say(talkHops, 9);
            rig.Wait(gapHops);
        }

        Assert.NotEmpty(spotted.Open().Wait(WordHops - 1).Spot(Wake, -6 - doubtBits, -6 - doubtBits));
        ended.Say(WordHops, Far, Far, -6 - doubtBits);

        Assert.All([spotted, ended], rig => Assert.Equal(6, LogOddsOf(rig.Decision), 0.15));
    }

    private static double LogOddsOf(Decision decision) => Math.Log2(decision.ConfidenceQ15 / (32768.0 - decision.ConfidenceQ15));

    /// <summary>By how many bits the log-odds of a word with a margin of 6 fall short of that.</summary>
    private static double DoubtOf(DeciderRig rig, int word)
    {
        rig.Say(WordHops, word == Go ? -6 : Far, word == Stop ? -6 : Far, 0);
        return 6 - LogOddsOf(rig.Decision);
    }
}
