using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Advice;
using EarRecognizer.Training.Speech;
using EarRecognizer.Training.Words;
using static EarRecognizer.Recognition.Tests.SynthesizedVoice;

namespace EarRecognizer.Recognition.Tests;

/// <summary>Finding the word in a recording. The takes are the fixtures' synthesized "ileri", so no tool is needed.</summary>
public class TakesTests
{
    private const double Slack = 0.12;

    private static readonly short[][] Said = [.. Corpus.Read(Corpus.Scan(Repository.PathOf("tests/fixtures/v1/capture")).Where(clip => clip.Word == "ileri"), IWorkLog.None)
        .Select(take => take.Samples[Array.FindIndex(take.Samples, sample => Math.Abs(sample) > 500)..Array.FindLastIndex(take.Samples, sample => Math.Abs(sample) > 500)].Louder(-12))];

    /// <summary>A knock on the microphone at full scale, which rings for 40 ms.</summary>
    private static readonly short[] Click = Signals.Noise(0.04, 90_000).Select((sample, i) => sample * Math.Exp(-i / 60.0)).ToArray().Pcm();

    [Theory]
    [InlineData(0.25, true)]
    [InlineData(0.8, true)]
    [InlineData(0.25, false)]
    [InlineData(0.8, false)]
    public void AClickLouderThanTheWordIsPassedOver(double gap, bool comesLast)
    {
        Take recording = Recording(comesLast ? InRoom(Said[0], gap, Click) : InRoom(Click, gap, Said[0]));
        Spoken take = Assert.Single(Takes.In(recording));

        AssertPlace(take, comesLast ? 0.4 : 0.44 + gap, Said[0]);
        Assert.Empty(TakeAdvice.OnRecording([recording], [take]));
    }

    [Theory]
    [InlineData(0.8)]
    [InlineData(0.36)]
    public void SeveralTakesInOneFileAreSplitAndThatIsSaid(double pause)
    {
        var log = new RecordingLog();
        Spoken[] takes = Takes.Of([Recording(InRoom(Said[0], pause, Said[1], pause, Said[2]))], wanted: 3, log);

        Assert.Equal(3, takes.Length);
        Assert.All(takes, (take, index) => AssertPlace(take, 0.4 + Said[..index].Sum(before => pause + Seconds(before.Length)), Said[index]));
        Assert.StartsWith("take.wav holds 3 takes of 'ileri'", Assert.Single(log.Notes));
    }

    [Fact]
    public void APhraseWithAPauseIsOneTakeEvenWhereTakesAreLacking()
    {
        Take phrase = Recording(InRoom(Said[0], 0.3, Said[1]));

        Assert.Equal(2, Takes.Of([phrase, phrase], wanted: 3, IWorkLog.None).Length);
        Assert.True(Phrases.Pauses(Assert.Single(Takes.In(phrase))));
        Assert.False(Phrases.Pauses(Assert.Single(Takes.In(Recording(InRoom(Said[0]))))));
    }

    [Fact]
    public void AMutterBesideTheWordIsNoTake() => AssertPlace(Assert.Single(Takes.In(Recording(InRoom(Said[0], 0.8, Said[1].Louder(-22))))), 0.4, Said[0]);

    [Fact]
    public void ATakeThatIsAlreadyCutKeepsItsWordAndGainsNoSilence()
    {
        // As a board cuts it, with 0.18 s before the word and 0.12 s after, and as an editor might.
        foreach (var (before, after) in ((double, double)[])[(0.18, 0.12), (0, 0)])
        {
            Spoken take = Assert.Single(Takes.In(Recording(InRoom(Said[0])[(int)((0.4 - before) * AudioFile.SampleRate)..^(int)((0.4 - after) * AudioFile.SampleRate)])));
            AssertPlace(take, before, Said[0]);
            Assert.Equal(before, Seconds(take.Words[0].LoudStart * Framing.Hop), 0.03);
        }
    }

    [SkippableTheory]
    [InlineData("stop")]
    [InlineData("five")]
    [InlineData("eight")]
    public void AWordThatBeginsAtTheFirstSampleIsFoundAsItIsInARoom(string word)
    {
        WordPlace trimmed = Assert.Single(Takes.In(Recording(Say(word, 1)))).Words[0], roomy = Assert.Single(Takes.In(Recording(InRoom(Say(word, 1))))).Words[0];

        Assert.Equal(Seconds(roomy.LoudStart * Framing.Hop) - 0.4, Seconds(trimmed.LoudStart * Framing.Hop), 0.08);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    [InlineData(8000)]
    public void SilenceAndALoneClickHoldNoTake(int samples) => Assert.All((short[][])[new short[samples], InRoom(Click)[..Math.Min(samples, 6000)]], sound => Assert.Empty(Takes.In(Recording(sound))));

    [Fact]
    public void ACopyIsKnownAtAnotherLevelAndOffsetAndUpsideDown()
    {
        short[][] sounds = [InRoom(Said[0]), InRoom(Said[1]), InRoom(0.0071, Said[0].Louder(-9)), InRoom(Said[2]), InRoom(0.3, Array.ConvertAll(Said[1], sample => (short)-sample))];
        Spoken[] all = [.. sounds.Select((sound, index) => Assert.Single(Takes.In(Recording(sound, $"{index}.wav"))))], kept = Copies.Without(all);

        Assert.Equal(["0.wav", "1.wav", "3.wav"], kept.Select(take => take.Take.Clip.Path));
        Assert.StartsWith("2.wav and 4.wav are copies of another take of 'ileri', which leaves it 3 different takes", Assert.Single(Copies.Advice("ileri", all, kept)));
        Assert.Empty(Copies.Advice("ileri", kept, kept));
    }

    private static Take Recording(short[] samples, string path = "take.wav") => new(new Clip(path, "ileri", "voice"), samples);

    private static double Seconds(int samples) => (double)samples / AudioFile.SampleRate;

    private static void AssertPlace(Spoken take, double start, short[] word)
    {
        Assert.Equal(start, Seconds((take.Offset + take.Words[0].Start) * Framing.Hop), Slack);
        Assert.Equal(start + Seconds(word.Length), Seconds((take.Offset + take.Words[0].End) * Framing.Hop), Slack);
    }
}
