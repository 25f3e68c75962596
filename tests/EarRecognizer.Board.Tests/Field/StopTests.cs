using EarRecognizer.Audio.Simulation;
using EarRecognizer.Training.ModelFile;
using static EarRecognizer.Board.Tests.Field.Sounds;

namespace EarRecognizer.Board.Tests.Field;

/// <summary>The ways in which "stop" is said around a moving robot, in the demo's voice. The benchmark <c>listening</c> measures them on real ones.</summary>
public class StopTests
{
    private const int Trials = 6;
    private const string StopWord = "stop";

    private static readonly FieldRig Drive = new(ModelFiles.Shipped("drive"), stock: false);
    private static readonly FieldRig Stock = new(ModelFiles.Shipped("drive-light"), stock: true);
    private static readonly SpokenWord[] Stops = [.. SpokenWord.OfDemo.Where(word => word.Text == StopWord)];
    private static readonly SpokenWord[] NotStops = [.. SpokenWord.OfDemo.Except(Stops)];
    private static readonly SpokenWord[] Motions = [.. NotStops.Where(word => Drive.Model.Words.Contains(word.Text))];

    private static readonly Dictionary<string, Func<float[], Random, float[]>> Changes = new()
    {
        ["child"] = (sound, _) => Effects.ChangeSpeed(sound, 1.35),
        ["small child"] = (sound, _) => Effects.ChangeSpeed(sound, 1.5),
        ["far field"] = Effects.Reverberate,
        ["noise gate"] = (sound, _) => [.. sound.Chunk(80).SelectMany(piece => Math.Sqrt(Levels.Power(piece)) < Trial.UnderVoice(22) ? new float[piece.Length] : piece)],
        ["half speed"] = (sound, _) => Effects.ChangeSpeed(sound, 0.5),
    };

    public static TheoryData<string> Scenes => [.. StopScene.All.Select(scene => scene.Name)];

    public static TheoryData<string> AllChanges => [.. Changes.Keys];

    [Theory]
    [MemberData(nameof(Scenes))]
    public void TheLastCommandIsTheStop(string scene)
    {
        string[] last = [.. TrialsOf(scene).SelectMany(trial => Drive.Play(trial).Commands.TakeLast(1))];

        // Another talker hides about one stop in four.
        Assert.InRange(last.Length, scene == "talker" ? Trials * 2 / 3 : Trials, Trials);
        Assert.All(last, command => Assert.Equal(StopWord, command));
    }

    [Fact]
    public void OnTheStockImageAStopIsObeyedAsOftenAsTheManualSaysAndNeverEndsAsAMotion()
    {
        const int StockTrials = 2 * Trials;
        int obeyed = 0;
        Assert.All(StopScene.All, scene =>
        {
            string?[] last = [.. TrialsOf(scene.Name, StockTrials).Select(trial => Stock.Play(trial).Commands.LastOrDefault())];
            Assert.All(last, command => Assert.Equal(StopWord, command ?? StopWord));
            Claim.Of(scene, stock: true).AssertHolds(StockTrials, last.Count(command => command == StopWord), wrong: 0);
            obeyed += last.Count(command => command == StopWord);
        });
        Claim.Together(StopScene.All.Select(scene => Claim.Of(scene, stock: true))).AssertHolds(StopScene.All.Count * StockTrials, obeyed, wrong: 0);
    }

    /// <summary>The stock image cannot score all of the talk, and must give up the right parts.</summary>
    [Fact]
    public void TheStockImageLosesNoStopThatStandsOutFromATalker()
    {
        // A trial draws its noise as it plays, so each board gets a copy of its own.
        IEnumerable<Trial> trials = TrialsOf("talker", 5 * Trials);
        FieldRig timeless = Stock with { Options = Stock.Options with { Slowdown = 0 } };
        Trial[] heard = [.. trials.Zip(trials).Where(copies => timeless.Play(copies.First).Commands.Contains(StopWord)).Select(copies => copies.Second)];

        Assert.InRange(heard.Length, Trials, 5 * Trials);
        Assert.All(heard, trial => Assert.Contains(StopWord, Stock.Play(trial).Commands));
    }

    [Theory]
    [InlineData("child")]
    [InlineData("small child")]
    [InlineData("far field")]
    [InlineData("noise gate")]
    public void AChangedStopIsObeyed(string change) => Assert.All(Changed(change), trial => Assert.Equal([StopWord], Drive.Play(trial).Commands));

    [Theory]
    [MemberData(nameof(AllChanges))]
    public void AChangedStopIsAnsweredAndMovesNothingOnEitherImage(string change) =>
        Assert.All(Changed(change).SelectMany(trial => new[] { Drive.Play(trial), Stock.Play(trial) }), outcome =>
        {
            Assert.NotEmpty(outcome.Answers);
            Assert.Empty(outcome.Commands.Except([StopWord]));
        });

    /// <summary>Even talk in which every second word is a command. Commands with nothing between them would be a correction.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(1.35)]
    public void RunningTalkMovesNothing(double speed)
    {
        var random = new Random(2);
        SpokenWord other = NotStops.First(word => !Drive.Model.Words.Contains(word.Text));
        IEnumerable<float> talk = Joined(Enumerable.Range(0, 30).Select(index => index % 2 == 0 ? other : random.Pick(Motions)));
        Trial trial = Trial.InQuietRoom(new Random(1)).Disturb(Effects.ChangeSpeed([.. talk], speed), Rate, 20 * Rate, underVoiceDb: 0);
        Outcome outcome = Drive.Play(trial);
        Assert.NotEmpty(outcome.Answers);
        Assert.Empty(outcome.Commands);
    }

    private static IEnumerable<float> Talk(Random random, int words) => Joined(Enumerable.Range(0, words).Select(_ => random.Pick(NotStops)));

    /// <summary>At a power of 1.</summary>
    private static IEnumerable<float> Joined(IEnumerable<SpokenWord> words) =>
        words.SelectMany(word => word.Sound[word.Start..(word.Start + word.Length)]).Times(1 / SpokenWord.Level);

    private static IEnumerable<Trial> TrialsOf(string scene, int trials = Trials) => Enumerable.Range(0, trials).Select(number =>
    {
        var random = new Random(number);
        return StopScene.All.Single(each => each.Name == scene).Make(new StopStage(
            Trial.InQuietRoom(new Random(number)), Stops[number % Stops.Length], random.Pick(Motions), random.Pick(NotStops), [.. Talk(random, words: 12)], Fan(random), random));
    });

    private static IEnumerable<Trial> Changed(string change) => Stops.Select((stop, number) =>
    {
        float[] sound = Changes[change](stop.Sound, new Random(number));
        return Trial.InQuietRoom(new Random(number)).Say(new SpokenWord(StopWord, sound, 0, sound.Length), 2 * Rate);
    });
}
