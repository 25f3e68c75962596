using EarRecognizer.Board.Tests.Field;
using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recognition;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Demo;
using EarRecognizer.VirtualBoard.Timing;

namespace EarRecognizer.Board.Tests;

/// <summary>How late the robot hears, by the processor's modelled time, which is the same on every PC.</summary>
public class DelayTests
{
    private static readonly BoardOptions Stock = new() { Stock = true };

    /// <summary>The driver's block is 32 ms, and the kernel needs a few for it.</summary>
    [Fact]
    public void WithTheKernelTheFirmwareAddsLittleMoreThanTheWaitForABlock()
    {
        short[] audio = Speech.Every(1.013, Speech.Mixed(30, seed: 1));
        var recognizer = new Recognizer(ToneModels.Full, new ManagedKernel(), live: true, Recognizer.WordRingHops);
        List<double> decided = [];
        recognizer.Play(audio, outcome => decided.AddRange(outcome == StepOutcome.Decided ? [Units.Seconds((int)recognizer.Listener.Hops)] : []));
        using var bench = new Bench(audio, model: ToneModels.Full).RunToEnd();
        double[] added = [.. decided.Zip(bench.Acted.Skip(1), (at, acted) => bench.TimeOf(acted) - at)];
        Assert.Equal(30, added.Length);
        Assert.InRange(added.Average(), 0, 0.026);
        Assert.InRange(added.Max(), 0, 0.042);
    }

    [Fact]
    public void OnTheStockImageNoneOfAMinutesWordsIsLostOrLate()
    {
        string[] words = Speech.Mixed(40, seed: 2);
        using var bench = new Bench(Speech.Every(1.5, words), "motion-timeout=off", Stock, ToneModels.Light).RunToEnd();
        Assert.Equal(words, bench.Words);
        Assert.All(bench.Acted.Skip(1).Index(), each => Assert.InRange(bench.TimeOf(each.Item) - (0.75 + (1.5 * each.Index)), -0.2, 1));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void OnTheStockImageAStopAfterAMinuteOfTalkComesFirst(int seed)
    {
        var random = new Random(seed);
        List<(double Start, string Word)> talk = [];
        double end = 1;
        for (int syllables; end < 61; end += (0.33 * syllables) + 0.2)
        {
            talk.Add((end, string.Concat(random.GetItems<char>("aie", syllables = random.Next(1, 7)))));
        }

        // Syllables of one very same level would be learnt as a machine's.
        short[] audio = Speech.At(end + 3, [.. talk, (end + 0.3, Stop)]);
        audio = [.. audio.Select((sample, at) => (short)(at < Speech.SampleAt(end) ? sample * (0.6 + (0.4 * Math.Sin(at / 2100.0))) : sample))];
        using var bench = new Bench(audio, "motion-timeout=off", Stock, ToneModels.Light).RunToEnd();
        Assert.Equal(Stop, bench.Words[^1]);
        Assert.InRange(bench.TimeOf(bench.Acted[^1]) - (end + 0.55), -0.2, 1.5);
        Assert.Equal(0, bench.Board.Microphone.LostSamples);
    }

    [Theory]
    [InlineData(false, false, 0.2, 0.27)]
    [InlineData(true, false, 0.35, 0.6)]
    [InlineData(false, true, 0.35, 0.5)]
    public void TheKernelScoresEveryFrameOfDriveInAPartOfTheTime(bool isWatched, bool refusesInternalRam, double leastLoad, double mostLoad)
    {
        using var bench = new Bench(DemoSpeech.Samples(), options: new BoardOptions { RefusesInternalRam = refusesInternalRam }, model: ModelFiles.Shipped("drive"));
        using BoardConnection? pc = isWatched ? bench.Connect() : null;
        pc?.Watch(LiveTopics.All);
        bench.Board.RunUntil(() => bench.Board.FramesScored > 0, Seconds(10));
        (TimeSpan from, TimeSpan idle, long frames) = (bench.Board.Now, bench.Board.Idle, bench.Board.FramesScored);
        pc?.Poll(Seconds(12));
        bench.Board.RunUntil(() => bench.Board.Now >= from + Seconds(12), Seconds(13));
        Assert.InRange(1 - ((bench.Board.Idle - idle) / (bench.Board.Now - from)), leastLoad, mostLoad);
        Assert.InRange(Units.Seconds((int)(bench.Board.FramesScored - frames)), 11.9, 12.1);
    }

    [Theory]
    [InlineData("drive", false)]
    [InlineData("drive-light", true)]
    [InlineData("tests/fixtures/v1/drive.earmodel", false)]
    [InlineData("tests/fixtures/v1/crowd.earmodel", true)]
    public void TheForecastIsNearTheDelayOfOtherWords(string name, bool stock)
    {
        Model model = ModelFiles.Load(ModelFiles.ShippedNames.Contains(name) ? name : Repository.PathOf(name));
        short[] demo = DemoSpeech.Samples();
        double[] delays = [.. DemoSpeech.Script.Where(said => said.Word is "go" or "right" or "left").Select(said =>
        {
            SpokenWord word = SpokenWord.From(said.Word, demo[Sounds.SampleAt(said.Start - 0.2)..Sounds.SampleAt(said.Start + 1)]);
            Outcome outcome = new FieldRig(model, stock).Play(Trial.InQuietRoom(new Random(1)).Say(word, 2 * Sounds.Rate));
            return outcome.Answers[^1].Seconds - ((double)outcome.Trial.LastEnd / Sounds.Rate);
        }).Order()];

        Assert.InRange(DelayForecast.Of(model, stock)!.Value.TotalSeconds / delays[delays.Length / 2], 0.7, 1.4);
    }
}
