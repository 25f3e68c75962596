using EarRecognizer.Core;
using EarRecognizer.Training.Recognition;
using static EarRecognizer.Recognition.Tests.Signals;

namespace EarRecognizer.Recognition.Tests;

public class EndpointerTests
{
    private const double Slack = 0.05;

    [Theory]
    [InlineData(100, 1, 0)]
    [InlineData(3000, 30, 0)]
    [InlineData(3000, 300, 0)]
    [InlineData(3000, 30, 12000)]
    [InlineData(200000, 2000, 0)]
    public void AWordIsFoundAtAnyLevelAndOffset(double amplitude, double noise, double offset)
    {
        double[] sound = [.. Silence(1), .. Vowel(0.4, amplitude), .. Silence(1)];

        var (start, end) = Assert.Single(Words([.. sound.Plus(Noise(2.4, noise)).Select(sample => sample + offset)]));

        Assert.Equal(1.0, start, Slack);
        Assert.Equal(1.4, end, Slack);
    }

    [Fact]
    public void AClosureIsBridgedAndAPauseIsNot()
    {
        double[] Pair(double gap) => ((double[])[.. Silence(1), .. Vowel(0.25, 3000), .. Silence(gap), .. Noise(0.1, 600), .. Silence(1)]).Plus(Noise(3, 10));

        Assert.Equal(1.5, Assert.Single(Words(Pair(0.15))).End, Slack);
        Assert.Equal(2, Words(Pair(0.4)).Count);
    }

    [Fact]
    public void ASoftHissBelongsToTheWordAtEveryOffsetInTheHop()
    {
        for (int offset = 0; offset < Framing.Hop; offset += 7)
        {
            double[] sound = [.. Silence(1), .. new double[offset], .. Noise(0.15, 40, seed: 2), .. Silence(0.06), .. Vowel(0.3, 4000), .. Silence(0.5)];
            Assert.Equal(1.0, Assert.Single(Words(sound.Plus(Noise(2.1, 8)))).Start, Slack);
        }
    }

    [Fact]
    public void TheFloorFollowsNoiseThatGrowsByFortyDecibels()
    {
        double[] rising = [.. Noise(30, 1).Select((sample, i) => sample * 5 * Math.Pow(100, i / (30.0 * Framing.SampleRate)))];
        double[] sound = [.. rising, .. Vowel(0.4, 8000).Plus(Noise(0.4, 500)), .. Noise(1, 500)];

        Assert.Equal(30, Assert.Single(Words(sound)).Start, Slack);
    }

    [Fact]
    public void AWordAtTheVeryFirstSampleIsHeard()
    {
        double[] sound = [.. Vowel(0.3, 3000), .. Silence(1)];
        Assert.Equal(0.3, Assert.Single(Words(sound.Plus(Noise(1.3, 20)))).End, Slack);
    }

    [Fact]
    public void SilenceSteadyNoiseAndAClickAreNoWords()
    {
        Assert.Empty(Words(Silence(10)));
        Assert.Empty(Words(Noise(10, 3000)));
        Assert.Empty(Words(((double[])[.. Silence(1), 20000, .. Silence(1)]).Plus(Noise(2, 10))));
    }

    [Fact]
    public void EndlessSpeechIsCutByTheDeadline()
    {
        double[] sound = [.. Noise(1, 10), .. Enumerable.Range(0, 40).SelectMany(_ => Vowel(0.2, 3000).Concat(Silence(0.05))), .. Noise(1, 10)];

        var words = Words(sound);

        Assert.NotEmpty(words);
        Assert.All(words, word => Assert.InRange(word.End - word.Start, 0, 1.82));
    }

    [Fact]
    public void AMotorThatStartsInMidWordEndsItAndBecomesTheFloor()
    {
        double[] words = [.. Silence(1), .. Vowel(0.4, 4000), .. Silence(1.5), .. Vowel(0.4, 4000), .. Silence(1)];

        var found = Words(words.Plus([.. Noise(1.2, 5), .. Noise(3.1, 300)]));

        Assert.Equal(2, found.Count);
        Assert.InRange(found[0].End, 1.35, 2.0);
        Assert.Equal(2.9, found[1].Start, Slack);
    }

    [Fact]
    public void HearingEverySecondHopFindsTheSameWords()
    {
        double[] sound = ((double[])[.. Silence(1), .. Vowel(0.3, 3000), .. Silence(0.6), .. Vowel(0.5, 300), .. Silence(1)]).Plus(Noise(3.4, 10));
        var words = Words(sound, hopsPerFrame: 2);
        Assert.Equal(2, words.Count);
        Assert.All((double[])[words[0].Start - 1, words[0].End - 1.3, words[1].Start - 1.9, words[1].End - 2.4], error => Assert.Equal(0, error, Slack));
    }

    [Theory]
    [InlineData(0.3, 0.25)]
    [InlineData(0.45, 0.15)]
    [InlineData(0.004, 0.098)]
    public void ForALightModelAWordStandsAloneInBurstsThatGoOnAndAQuietOneIsHeardWhenTheyEnd(double burstSeconds, double gapSeconds)
    {
        double[] bursts = [.. Enumerable.Range(0, 60).SelectMany(_ => Noise(burstSeconds, 500).Concat(Silence(gapSeconds))).Take(5 * Framing.SampleRate), .. Silence(3)];
        double[] words = [.. Silence(3), .. Vowel(0.3, 6000), .. Silence(3.7), .. Vowel(0.3, 300), .. Silence(0.7)];

        var found = Words(words.Plus(bursts).Plus(Noise(8, 10)), hopsPerFrame: 2).FindAll(word => word.End > 2.5);

        Assert.Equal(2, found.Count);
        Assert.All((double[])[found[0].Start - 3, found[0].End - 3.3, found[1].Start - 7], error => Assert.Equal(0, error, Slack));
    }

    [Fact]
    public void TheBurstsThatALightModelLearnsThemFromProveToBeTheNoise()
    {
        double[] ticks = [.. Enumerable.Range(0, 40).SelectMany(_ => Noise(0.004, 500).Concat(Silence(0.098)))];
        Assert.Empty(Words(ticks.Plus(Noise(4, 10)), hopsPerFrame: 2));
    }

    [Fact]
    public void AWordThatIsRepeatedExactlyIsNotTakenForAMachine()
    {
        double[] sound = [.. Enumerable.Range(0, 8).SelectMany(_ => Silence(0.9).Concat(Vowel(0.3, 3000))), .. Silence(0.4)];
        Assert.Equal(8, Words(sound.Plus(Noise(10, 10)), hopsPerFrame: 2).Count);
    }

    [Fact]
    public void TwoQuickWordsAtOneLevelAreBothHeardWhereverTheyFall() => Assert.All(Enumerable.Range(0, 16), step =>
    {
        double[] sound = [.. Silence(2 + (0.03 * step)), .. Vowel(0.35, 3000), .. Silence(0.4), .. Vowel(0.35, 3000), .. Silence(1)];
        Assert.Equal(2, Words(sound.Plus(Noise(4.6, 10)), hopsPerFrame: 2).Count);
    });

    /// <summary>The endpointer hears the sound from boot. What has proved to be the noise is left out.</summary>
    private static List<(double Start, double End)> Words(double[] sound, int hopsPerFrame = 1)
    {
        byte[] pcm = Transcriber.ToPcm(sound.Pcm());
        var listener = new Listener(new ManagedKernel(), Recognizer.LiveRingHops, firstHop: 0, hopsPerFrame);
        var words = new List<(double, double)>();
        for (int at = 0; at < sound.Length;)
        {
            at += listener.Feed(pcm, 2 * at, sound.Length - at, 2, out bool soundEnded);
            if (soundEnded && listener.Endpointer.Sound is { IsNoise: false } found)
            {
                words.Add((found.StartHop * 0.015, (found.LastLoudHop + 1) * 0.015));
            }
        }

        return words;
    }
}
