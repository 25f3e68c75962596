using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Training.Recognition;
using static EarRecognizer.Recognition.Tests.DeciderRig;

namespace EarRecognizer.Recognition.Tests;

/// <summary>Each cause is staged before the real decider, and must then be read back from its decision.</summary>
public class RejectionTests
{
    private const int WordHops = 25;

    [Fact]
    public void AnAcceptedWordHasNone() => Assert.Null(Say(new DeciderRig(), -9));

    [Theory]
    [InlineData(1, 3, Far, 0, "other-speech", "It was nearest to 'go', but it sounded more like other speech.")]
    [InlineData(2, 3, Far, 0, "other-speech", "It was nearest to 'go', but it sounded more like other speech.")]
    [InlineData(2, -9, -8, 0, "close-words", "It was nearest to 'go', but 'stop' was almost as near.")]
    [InlineData(2, -1, 5, 0, "under-threshold", "It was nearest to 'go', but its confidence of 0.67 is under the threshold of 0.80.")]
    [InlineData(2, 1 << 21, 1 << 21, 0, "too-short", "It was too short to be any of the words.")]
    public void TheCostsTellWhatTheWordLostTo(int version, double go, double stop, double other, string reason, string why)
    {
        Rejection rejection = Say(new DeciderRig(version), go, stop, other)!;

        Assert.Equal((reason, why), (rejection.Reason, rejection.Why));
        Assert.Equal((reason == "too-short" ? null : "go", reason == "close-words" ? "stop" : null), (rejection.Nearest, rejection.Rival));
        Assert.Equal(reason != "too-short", rejection.IsMendedByTakes);
    }

    [Fact]
    public void ARaisedThresholdIsNotBlamedOnTheRival()
    {
        var strict = new DeciderRig { Decider = { ThresholdQ15 = 32440 } };

        Assert.EndsWith("of 0.89 is under the threshold of 0.99.", Say(strict, -9, -6)!.Why, StringComparison.Ordinal);
        Assert.Matches(@"of 0\.98\d{3} is under the threshold of 0\.98999\.$", Say(strict.Wait(500), -6.3)!.Why);
    }

    [Theory]
    [InlineData(-9, "amid-talk")]
    [InlineData(3, "other-speech")]
    public void TalkIsBlamedOnlyForAWordThatWouldHaveCountedWithoutIt(double go, string reason)
    {
        var rig = new DeciderRig();
        rig.Say(WordHops, 9);

        Assert.Equal(reason, Say(rig.Wait(5), go)!.Reason);
    }

    [Fact]
    public void LostAudioIsNamed()
    {
        var rig = new DeciderRig();
        rig.Marks.Next |= HopMarks.Lost;

        Assert.Equal(new Rejection("audio-lost", "go", "It was nearest to 'go', but some of the sound was lost."), Say(rig, -9));
    }

    [Fact]
    public void SteadyNoiseGetsNoAnswerAndIsNamedWhereAnOlderBoardRejectsIt()
    {
        DeciderRig rig = new DeciderRig(version: 1).Open().Wait(WordHops);
        Assert.False(rig.Decider.Close(rig.CostsQ8([-9]), WordHops, WordHops - 1, WordHops, isScored: true, rig.Decision, isNoise: true));

        rig.Say(WordHops, -9);
        WordResult result = ResultOf(rig, -9);
        (result.IsAccepted, result.Code) = (false, RobotCodes.NotRecognized);

        Assert.Equal("steady-noise", Rejection.Of(result, rig.Model, rig.Decider.ThresholdQ15)!.Reason);
    }

    [Fact]
    public void TheWakeWordIsNamed()
    {
        Assert.Equal(new Rejection("asleep", "go", "It was nearest to 'go', but the wake word 'robot' must come first."), Say(new DeciderRig(hasWakeWord: true), -9));
        Assert.Equal("It was nearest to the wake word 'robot', but it was not clear enough.", Say(new DeciderRig(hasWakeWord: true), Far, Far, -1)!.Why);
    }

    [Fact]
    public void ABoardsResultIsReadWithItsModelOnlyWhereThatIsTheOneItHolds()
    {
        var rig = new DeciderRig();
        rig.Say(WordHops, 9);
        rig.Wait(5).Say(WordHops, -9);
        WordInfo[] words = [new() { Word = "go", Code = 1 }, new() { Word = "stop", Code = 5 }];
        Rejection On(int crc) => Rejection.Of(
            ResultOf(rig, -9), new BoardInfo { HasKernel = true, ModelCrc = crc, ModelThresholdQ15 = rig.Model.ThresholdQ15 }, words, new BoardSettings(), null, rig.Model)!;

        Assert.Equal("amid-talk", On(rig.Model.Crc).Reason);
        Assert.Equal("It was nearest to 'go', but its confidence of 0.11 is under the threshold.", On(rig.Model.Crc + 1).Why);
    }

    [Fact]
    public void ARecognizersDecisionIsReadAtItsOwnThreshold()
    {
        short[] word = ToneWords.Say("a", 1);

        Assert.Null(Assert.Single(Transcriber.Transcribe(ToneModels.Full, word)).Rejection);
        Assert.NotNull(Assert.Single(Transcriber.Transcribe(ToneModels.Full, ToneWords.Say("ı", 1), Decider.CertainQ15)).Rejection);
    }

    private static Rejection? Say(DeciderRig rig, params double[] bits)
    {
        Assert.NotNull(rig.Say(WordHops, bits));
        return Rejection.Of(ResultOf(rig, bits), rig.Model, rig.Decider.ThresholdQ15);
    }

    private static WordResult ResultOf(DeciderRig rig, params double[] bits) => new()
    {
        StartHop = (int)rig.Decision.StartHop,
        EndHop = (int)rig.Decision.EndHop,
        Frames = rig.Decision.Frames,
        BestWord = rig.Decision.BestWord,
        Code = rig.Decision.Code,
        IsAccepted = rig.Decision.IsAccepted,
        IsWhole = rig.Decision.IsWhole,
        ConfidenceQ15 = rig.Decision.ConfidenceQ15,
        MarginQ8 = rig.Decision.MarginQ8,
        CostsQ8 = rig.CostsQ8(bits),
    };
}
