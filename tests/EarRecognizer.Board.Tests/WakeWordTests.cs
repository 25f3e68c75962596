using EarRecognizer.BoardClient;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Board.Tests;

public class WakeWordTests
{
    private const string Wake = ToneModels.WakeWord;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void CommandsCountOnlyWithinTheWindowAndStopAlways(bool stock)
    {
        short[] audio = Speech.At(20, (1, Forward), (3, Stop), (5, Wake), (7, Back), (9.5, Horn), (14, Forward), (16, Stop));
        using var bench = new Bench(audio, "wake-window=3 motion-timeout=off", new BoardOptions { Stock = stock }, ToneModels.Waking).RunToEnd();
        Assert.Equal("boot 5, command 5, command 2, command 20, command 5", bench.Story);
        Assert.InRange(Assert.Single(bench.Wakes), 5, 6.5);
    }

    [Theory]
    [InlineData("", 9.5, "boot 5, command 1")]
    [InlineData("", 10.5, "boot 5")]
    [InlineData("wake-window=off", 10.5, "boot 5, command 1")]
    public void TheWindowIsTenSecondsUnlessItIsSet(string settings, double later, string story)
    {
        using var bench = new Bench(Speech.At(13, (1, Wake), (1.2 + later, Forward)), settings, model: ToneModels.Waking).RunToEnd();
        Assert.Equal(story, bench.Story);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ThePanelAndThePcSeeWhenTheBoardIsAwake(bool stock)
    {
        using var bench = new Bench(Speech.At(14, (2, Back), (5, Wake)), "wake-window=4 buzzer=on", new BoardOptions { Stock = stock }, ToneModels.Waking);
        using BoardConnection pc = bench.Connect();
        List<WordResult> results = [];
        pc.Events.Result += results.Add;
        pc.Watch(LiveTopics.Results);
        (bool IsAsleep, bool IsSteady) Seen(double from)
        {
            pc.Poll(Seconds(from - bench.Board.AudioSeconds(pc.Now)));
            int changes = bench.Lights.Count;
            pc.Poll(Seconds(1.5));
            return (pc.ReadStatus().IsAsleep, bench.Board.Panel.Leds.Ready && bench.Lights.Count == changes);
        }

        Assert.Equal([(true, false), (false, true), (true, false)], [Seen(3), Seen(7), Seen(10)]);
        Assert.Equal([(false, 0, false), (true, 0, false)], results.Select(result => (result.IsWake, result.Code, result.WasSent)));
        Assert.Equal((Wake, 0), (pc.Words[results[1].BestWord].Word, pc.Words[results[1].BestWord].Code));
        Assert.Equal(1, bench.Board.RobotCable.FromBoard.BytesSent);
        Assert.DoesNotContain(bench.Lights, light => light.Leds.Acknowledge);
    }
}
