using EarRecognizer.Audio.Simulation;
using EarRecognizer.Board.Tests.Field;
using EarRecognizer.BoardClient;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Robot;

namespace EarRecognizer.Board.Tests;

public class HaltOnVoiceTests
{
    private const string On = "halt-on-voice=on motion-timeout=off";
    private const double MostDelay = 0.15;

    /// <summary>A tone's level, which its motor stays 20 dB under.</summary>
    private static readonly double VoiceLevel = Math.Sqrt(Levels.FindSpeech(Levels.ToFloats(ToneWords.Say(Forward, 100))).Power);

    [Theory]
    [MemberData(nameof(KindsAndImages), MemberType = typeof(TestModels))]
    public void SpeechHaltsAMovingRobotInTimeAndThenCountsAsUsual(string kind, bool stock) => Assert.All(Enumerable.Range(0, 8), offset =>
    {
        double start = 7 + (offset * 0.009);
        using var bench = new Bench(Speech.At(9, (1, Forward), (start, Back)), On, new BoardOptions { Stock = stock }, OfKind(kind)).RunToEnd();
        Assert.Equal("boot 5, command 1, voice 5, command 2", bench.Story);
        Assert.InRange(bench.TimeOf(bench.Acted[2]) - start, 0, MostDelay);
    });

    [Theory]
    [InlineData("", false, "boot 5, command 20, command 1, command 2")]
    [InlineData("push-to-talk=on " + On, true, "boot 5, command 20, command 1")]
    public void ItIsOffByDefaultAndHeedsTheTalkSwitch(string settings, bool hasSwitch, string story)
    {
        using var bench = new Bench(Speech.Every(1, Horn, Forward, Back), settings);
        bench.Board.Panel.RunButtonDown = hasSwitch;
        bench.RunTo(2.2).Board.Panel.RunButtonDown = false;
        Assert.Equal(story, bench.RunToEnd().Story);
    }

    [Fact]
    public void ARobotThatStandsGetsNoStopAndThePcIsToldOfOneThatWasHalted()
    {
        using var bench = new Bench(Speech.At(5, (0.5, Horn), (1.5, Forward), (3, Horn)), On);
        using BoardConnection pc = bench.Connect();
        bench.RunTo(2.5);
        Assert.False(pc.ReadStatus().IsHaltedByVoice);
        Assert.Equal("boot 5, command 20, command 1, voice 5, command 20", bench.RunToEnd().Story);
        Assert.True(pc.ReadStatus().IsHaltedByVoice);
        Assert.False(bench.Board.Robot.Motion.IsMoving);
    }

    [Theory]
    [InlineData(false, "")]
    [InlineData(true, "")]
    [InlineData(true, "buzzer=on")]
    public void ItsOwnMotorAndBeepDoNotHaltIt(bool stock, string settings) => Assert.All(Enumerable.Range(0, 30), seed =>
    {
        using Bench bench = WithMotor(seed, stock, settings);
        Assert.DoesNotContain(SendReason.Voice, bench.Acted.Select(acted => acted.Reason));
    });

    /// <summary>The motor's start is a sound, so the interpreter is scoring that when the voice comes.</summary>
    [Fact]
    public void TheStockImageHaltsInTimeWhileItIsBusyScoring() => Assert.All(Enumerable.Range(0, 40), seed =>
    {
        double after = 0.35 + (seed * 0.011);
        using Bench bench = WithMotor(seed, stock: true, voiceAfter: after);

        // The tone model takes two of the motors for its stop word, and that halts the robot first.
        RobotEvent halt = seed is 32 or 36 ? bench.Acted[2] : Assert.Single(bench.Acted, acted => acted.Reason == SendReason.Voice);
        Assert.Equal(5, halt.Code);
        Assert.InRange((halt.Time - bench.Acted[1].Time).TotalSeconds - after, 0, MostDelay);
    });

    /// <summary>A command, and a motor that starts a moment after its code and runs on.</summary>
    /// <param name="voiceAfter">Seconds from the code to another word.</param>
    private static Bench WithMotor(int seed, bool stock, string settings = "", double? voiceAfter = null)
    {
        Bench Play(IEnumerable<float> sound) => new Bench(Levels.ToSamples([.. sound]), $"{On} {settings}", new BoardOptions { Stock = stock }, ToneModels.Light).RunTo(6);
        float[] command = Levels.ToFloats(Speech.At(7, (1, Forward)));
        using Bench quiet = Play(command);
        double sentAt = quiet.TimeOf(quiet.Acted.Single(acted => acted.Code == 1));
        IEnumerable<float> scene = command.With(Sounds.SampleAt(sentAt + 0.02 + (seed % 4 * 0.08)), Sounds.Motor(new Random(seed)).Times(VoiceLevel * Levels.Amplitude(-20)));
        return Play(voiceAfter is { } after ? scene.With(Sounds.SampleAt(sentAt + after), Levels.ToFloats(ToneWords.Say(Horn, 101))) : scene);
    }
}
