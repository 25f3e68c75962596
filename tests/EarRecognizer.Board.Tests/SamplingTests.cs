using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Training.Recognition;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Board.Tests;

public class SamplingTests
{
    [Theory]
    [InlineData(0, 0, false)]
    [InlineData(0, 0, true)]
    [InlineData(0.01, 0, false)]
    [InlineData(0.01, 0.002, true)]
    public void EveryWordArrivesOnceAsTheRecordingsOwnSamples(double corruption, double loss, bool stock)
    {
        short[] audio = [.. Speech.At(5), .. Speech.Every(stock ? StockWordSeconds : 1, Speech.Mixed(12, seed: 5))];
        using var bench = new Bench(audio, options: new BoardOptions { Stock = stock });
        bench.Board.PcCable.Impair(seed: 1, loss, corruption);
        using BoardConnection pc = bench.Connect();
        pc.StartSampling();
        BoardTake[] takes = [.. Takes(pc)];

        IReadOnlyList<Utterance> words = Transcriber.Transcribe(Tones, audio);
        Assert.Equal((12, 12), (words.Count, takes.Length));
        Assert.All(words.Zip(takes), pair =>
        {
            (Utterance word, BoardTake take) = pair;
            int from = (int)Math.Round(word.Start * Framing.SampleRate) - take.Header.WordStart;
            Assert.Equal(audio[from..(from + take.Samples.Length)], take.Samples);
            Assert.Equal(word.Frames, take.FeaturesQ6.Count);
        });
        Assert.Equal("boot 5, capture 5", bench.Story);
        Assert.Equal(0, bench.Board.Microphone.LostSamples);
        Assert.Equal(corruption > 0, pc.ReadStatus().DamagedFrames > 0);
    }

    [Fact]
    public void ATakesFeaturesAreThoseOfItsSamples()
    {
        using var bench = new Bench(Speech.Every(1, Back));
        using BoardConnection pc = bench.Connect();
        BoardTake take = pc.NextTake(Seconds(3))!;

        int firstFrameAt = take.Header.WordStart - ((Tones.Timing.LeadHops + Framing.HopsPerFrame - 1) * Framing.Hop);
        var mfcc = new Mfcc();
        short[] expected = new short[Framing.FeatureCount];
        Assert.NotEmpty(take.FeaturesQ6);
        Assert.All(take.FeaturesQ6, (features, frame) =>
        {
            mfcc.Compute(take.Samples, firstFrameAt + (frame * Framing.Hop), expected);
            Assert.Equal(expected, features);
        });
    }

    [Fact]
    public void TakesMadeAfterButton2WaitForThePc()
    {
        using var bench = new Bench(Speech.Every(3, Forward, Back, Horn)).RunTo(0.01);
        bench.Board.Panel.Press(2);
        using BoardConnection pc = bench.RunToEnd().Connect();
        pc.StartSampling();
        Assert.NotNull(pc.NextTake(TimeSpan.Zero));
        Assert.Equal(2, pc.DiscardTakes());
        Assert.Null(pc.NextTake(Seconds(1)));
    }

    [Fact]
    public void AResetInMidTakeLosesThatTakeAndSamplingGoesOn()
    {
        using var bench = new Bench(Speech.At(6, (0.5, Forward), (4, Back)));
        using BoardConnection pc = bench.Connect();
        pc.Watch(LiveTopics.Sound);
        pc.Events.Sound += sound =>
        {
            if (sound.Hop == Speech.SampleAt(1.15) / Framing.Hop && bench.Acted.Count == 2)
            {
                bench.Board.Reset();
            }
        };
        BoardTake take = Assert.Single(Takes(pc));
        Assert.Equal(Back, Tones.Words[Transcriber.Transcribe(Tones, take.Samples).Single().BestWord]);
        Assert.Equal("boot 5, capture 5, boot 5, capture 5", bench.Story);
    }

    [Fact]
    public void TheBoardReturnsToRunModeWhenThePcGoesAway()
    {
        using var bench = new Bench(Speech.At(8, (2, Forward), (6.5, Back)));
        using BoardConnection pc = bench.Connect();
        pc.StartSampling();
        bench.Board.PcCable.IsPlugged = false;
        Assert.Equal("boot 5, capture 5, command 2", bench.RunToEnd().Story);
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(1.2)]
    [InlineData(4.5)]
    public void APcThatConnectsLateStillGetsARecordingsWords(double seconds)
    {
        using var bench = new Bench(options: new BoardOptions { Audio = new Recording(Speech.Every(1, Forward, Back), replaysForPc: true) }).RunTo(seconds);
        using BoardConnection pc = bench.Connect();
        Assert.Equal(2, Takes(pc).Count());
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0.01, false)]
    [InlineData(0, true)]
    public void AReplayEqualsThePcsResultAndNeverDrivesTheRobot(double corruption, bool stock)
    {
        using var bench = new Bench(Speech.Every(1, Speech.Mixed(10, seed: 1)), "threshold=0.4", new BoardOptions { Stock = stock });
        using BoardConnection pc = bench.Connect();
        bench.Board.PcCable.Impair(seed: 2, corruption: corruption);
        foreach (short[] clip in new[] { Speech.Every(0.8, Speech.Mixed(5, seed: 2)), ToneWords.Say(Stop, 1), Speech.At(0.5), [] })
        {
            IReadOnlyList<Utterance> expected = Transcriber.Transcribe(Tones, clip, thresholdQ15: 13107);
            IReadOnlyList<WordResult> replayed = pc.Replay(clip);
            Assert.Equal(expected.Select(word => (word.Start, (int)word.Code, word.ConfidenceQ15)), replayed.Select(word => (Utterance.SecondsAt(word.StartHop), word.Code, word.ConfidenceQ15)));
            Assert.Equal(expected.Select(word => word.CostsQ8), replayed.Select(word => word.CostsQ8));
        }

        Assert.Equal("boot 5, replay 5", bench.Story);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AReplayNeedsNoWakeWordAndEqualsThePcsResultForTheModelThatTheImageRuns(bool stock)
    {
        using var bench = new Bench(options: new BoardOptions { Stock = stock }, model: ToneModels.Waking);
        using BoardConnection pc = bench.Connect();
        short[] clip = Speech.Every(1, Forward, Stop, Back);
        IReadOnlyList<WordResult> replayed = pc.Replay(clip);
        Assert.Equal([1, 5, 2], replayed.Select(word => word.Code));
        Assert.Equal(Transcriber.Transcribe(stock ? ToneModels.Waking.ForStockImage() : ToneModels.Waking, clip).Select(word => word.CostsQ8), replayed.Select(word => word.CostsQ8));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AVersion2ModelGivesOneWholeTakeForEachSound(bool stock)
    {
        short[] audio = [.. Speech.At(2), .. Speech.Every(2, Stop, "aiu", ToneModels.WakeWord)];
        using var bench = new Bench(audio, options: new BoardOptions { Stock = stock }, model: ToneModels.Waking);
        using BoardConnection pc = bench.Connect();
        BoardTake[] takes = [.. Takes(pc)];
        Assert.Equal(3, takes.Length);
        Assert.All(takes, take => Assert.True(audio.AsSpan().IndexOf(take.Samples) > 0));
        Assert.Empty(bench.Wakes);
    }

    [Fact]
    public void WordsDriveAgainAfterAReplay()
    {
        using var bench = new Bench(Speech.At(7, (0.5, Forward), (6, Back)));
        using (BoardConnection pc = bench.Connect())
        {
            Assert.Equal(0, Assert.Single(pc.Replay(ToneWords.Say(Horn, 100))).StartHop);
        }

        Assert.Equal("boot 5, replay 5, command 2", bench.RunToEnd().Story);
    }

    private static IEnumerable<BoardTake> Takes(BoardConnection pc)
    {
        while (pc.NextTake(Seconds(pc.Info.HasKernel ? 8 : 12)) is { } take)
        {
            yield return take;
        }
    }
}
