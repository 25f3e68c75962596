using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recognition;
using static EarRecognizer.Recognition.Tests.Signals;

namespace EarRecognizer.Recognition.Tests;

public class FramePickerTests
{
    [Theory]
    [InlineData(0, true)]
    [InlineData(500, false)]
    public void WhenBehindASoundGivesWayToANewerOneOnlyAfterTalkEvenIfThatPassedForNoise(double talkPeak, bool isScoredWhole)
    {
        static IEnumerable<double> Bursts(int count, double peak) => Enumerable.Range(0, count).SelectMany(_ => Noise(0.035, peak).Concat(Silence(0.085)));
        double[] sound =
        [
            .. Silence(0.72), .. Bursts(2, talkPeak / 2), .. Bursts(15, talkPeak), .. Silence(1.5),
            .. Vowel(0.45, 2000), .. Silence(0.4), .. Vowel(0.3, 3000), .. Silence(0.5),
        ];
        byte[] pcm = Transcriber.ToPcm(sound.Plus(Noise(6, 10)).Pcm());
        var listener = new Listener(new ManagedKernel(), ringHops: 512, firstHop: 0, hopsPerFrame: 2);
        var picker = new FramePicker(ModelFiles.Shipped("drive-light"), listener, live: true, answersSounds: false);
        for (int at = 0; at < sound.Length;)
        {
            at += listener.Feed(pcm, 2 * at, sound.Length - at, 2, out bool soundEnded);
            if (soundEnded)
            {
                picker.QueueSound();
            }
        }

        List<(bool IsNoise, bool IsWhole)> runs = [];
        for (Pick pick = Pick.Frame; pick != Pick.Nothing;)
        {
            picker.CatchUp();
            if ((pick = picker.Next()) == Pick.End)
            {
                runs.Add((picker.IsNoise, picker.IsWhole));
            }
        }

        Assert.All(runs[..^2], run => Assert.True(run.IsNoise));
        Assert.Equal([(false, isScoredWhole), (false, true)], runs[^2..]);
    }
}
