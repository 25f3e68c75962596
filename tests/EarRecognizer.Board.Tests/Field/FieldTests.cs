using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.VirtualBoard.Demo;
using static EarRecognizer.Board.Tests.Field.Sounds;

namespace EarRecognizer.Board.Tests.Field;

/// <summary>
/// The field scenarios in small. What the firmware answers for is checked exactly. What depends on a
/// shipped model has slack, and the benchmark <c>field</c> measures it.
/// </summary>
public class FieldTests
{
    private const int Trials = 14;

    private static readonly SpokenWord[] ToneWordsSaid = [.. new[] { Forward, Back, Horn, Stop }.Select((word, take) => SpokenWord.From(word, ToneWords.Say(word, 100 + take)))];
    private static readonly SpokenWord[] DemoWords = [.. SpokenWord.OfDemo.Where(word => word.Text != "banana")];
    private static readonly FieldRig Drive = new(ModelFiles.Shipped("drive"), stock: false);
    private static readonly FieldRig Stock = new(ModelFiles.Shipped("drive-light"), stock: true);
    private static readonly Dictionary<bool, int> ObeyedWhenClean = new[] { false, true }.ToDictionary(stock => stock, stock => Run(Scenario.Clean, stock).Count(outcome => outcome.IsObeyed));

    public static TheoryData<string> Harmless => [.. Scenario.Harmless.Append(Scenario.AfterMotor).Append(Scenario.TwoCommands).Select(scenario => scenario.Name)];

    public static TheoryData<string> Wordless => [.. Scenario.Wordless.Select(scenario => scenario.Name)];

    [Fact]
    public void TheDemosCommandsAreAllObeyedOnBothImages() => Assert.All([Drive, Stock], rig => Assert.Equal(
        DemoWords.Select(word => word.Text),
        rig.Play(new Trial(White(new Random(1))).Disturb(Levels.ToFloats(DemoSpeech.Samples()).Times(1 / SpokenWord.Level), 0, 13 * Rate, underVoiceDb: 0)).Commands));

    [Fact]
    public void MostCleanWordsAreObeyed() => Assert.All(ObeyedWhenClean.Values, obeyed => Assert.InRange(obeyed, Trials / 2, Trials));

    [Theory]
    [MemberData(nameof(Harmless))]
    public void EveryWordGetsOneAnswerAndMostAreStillObeyed(string name) => Assert.All(ObeyedWhenClean, clean =>
    {
        IReadOnlyList<Outcome> outcomes = Run(Scenario.Named(name), stock: clean.Key);
        Assert.All(outcomes, outcome => Assert.Equal(outcome.Trial.Commands.Length, outcome.Answers.Count));

        // The light model has no margin to spare on seven words, nor has any model on a synthesized voice that clips.
        Assert.InRange(outcomes.Count(outcome => outcome.IsObeyed), clean.Key ? 1 : clean.Value * (name == "gain+18" ? 1 : 2) / 3, Trials);
    });

    [Theory]
    [MemberData(nameof(Wordless))]
    public void SoundsThatAreNoSpeechAreSeldomObeyed(string name) =>
        Assert.InRange(Drive.Run(Scenario.Named(name), DemoWords, trials: 20).Count(outcome => outcome.IsWrong), 0, 4);

    [Fact]
    public void AWordThatAMotorInterruptsEndsByItsDeadline() => Assert.All(
        Run(Scenario.MotorInWord, stock: false),
        outcome => Assert.InRange(outcome.SecondsToAnswer!.Value, 0, (Endpointer.DeadlineHops * Framing.Hop / (double)Rate) + 0.1));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ADrawnOutWordMovesTheRobotAtMostOnce(bool stock) =>
        Assert.All(Run(Scenario.DrawnOut, stock), outcome => Assert.InRange(outcome.Commands.Count(command => command != "stop"), 0, 1));

    [Theory]
    [InlineData("light", true)]
    [InlineData("full", false)]
    public void AHeldStopIsAnsweredOnceAndBeforeItsVowelEnds(string kind, bool stock)
    {
        Answer answer = Assert.Single(new FieldRig(OfKind(kind), stock).Play(Trial.InQuietRoom(new Random(1)).Say(Held(Stop, 1.5), 2 * Rate)).Answers);
        Assert.Equal(Stop, answer.Word);
        Assert.InRange(answer.Seconds, 2, 3.5);
    }

    [Theory]
    [InlineData(0.25)]
    [InlineData(0.4)]
    [InlineData(0.5)]
    public void ALevelWordFromTheFirstSampleIsNotTakenForTheRoom(double seconds)
    {
        Trial trial = Trial.InQuietRoom(new Random(1)).Say(Held(Back, seconds), 0);
        Assert.Equal(Back, Assert.Single((new FieldRig(Tones, stock: false) with { Settings = ["threshold=0"] }).Play(trial).Answers).Word);
    }

    [Fact]
    public void ARoomOfAnyLoudnessAtBootGetsNoAnswer() => Assert.All(Enumerable.Range(20, 60), underVoiceDb =>
        Assert.Empty(new FieldRig(Tones, stock: false).Play(new Trial(White(new Random(underVoiceDb)).Dull(500).Times(Trial.UnderVoice(underVoiceDb)))).Answers));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ASoftOnsetIsFoundAtEveryOffsetInAHop(bool stock) => Assert.All(Enumerable.Range(0, Framing.Hop), offset =>
    {
        // The step is prime to the hop and to the I2S block, and the steps span the ring.
        Trial trial = Trial.InQuietRoom(new Random(1)).Say(ToneWordsSaid[offset % 4].Softened(), (Rate / 2) + (offset * (stock ? 401 : 181)));
        Assert.True((new FieldRig(Tones, stock) with { Settings = ["threshold=0"] }).Play(trial).IsObeyed);
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AWordWithAHoleAnywhereGivesNoCommand(bool stock) =>
        Assert.All((new FieldRig(Tones, stock) with { Settings = ["threshold=0"] }).Run(Scenario.Hole, ToneWordsSaid, trials: 30), outcome => Assert.Empty(outcome.Commands));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void CountersAndClocksThatWrapChangeNoLap(bool stock)
    {
        LongRun run = LongRun.Play(new FieldRig(Tones, stock) with { Settings = ["threshold=0"] }, ToneWordsSaid, TimeSpan.FromMinutes(10), wordEverySeconds: 6);
        Assert.Equal(new LongRun(25, 100, 0, run.DriftSeconds, 0, 0, 0, 0, 0, HasWrapped: true, run.HeapGrowthBytes), run with { UncountedHops = run.UncountedHops / 10 });
        Assert.InRange(run.DriftSeconds, 0, stock ? 0.06 : 0.04);
    }

    private static IReadOnlyList<Outcome> Run(Scenario scenario, bool stock) => (stock ? Stock : Drive).Run(scenario, DemoWords, Trials);

    /// <summary>One period of the vowel, over and over.</summary>
    private static SpokenWord Held(string vowel, double seconds)
    {
        float[] sound = ToneWordsSaid.Single(word => word.Text == vowel).Sound;
        int period = Enumerable.Range(50, 15).MinBy(lag => Enumerable.Range(sound.Length / 2, 120).Sum(i => Math.Abs(sound[i] - sound[i + lag])));
        float[] held = [.. Enumerable.Range(0, SampleAt(seconds)).Select(i => sound[(sound.Length / 2) + (i % period)])];
        return new SpokenWord(vowel, Effects.Fade(held, 0, SampleAt(0.03)), 0, held.Length);
    }
}
