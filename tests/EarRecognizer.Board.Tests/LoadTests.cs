using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Demo;
using EarRecognizer.VirtualBoard.Hardware;

namespace EarRecognizer.Board.Tests;

/// <summary>The firmware against the processor's modelled time, which is the same on every PC.</summary>
public class LoadTests
{
    private const double Slower = 1.4;

    public enum Flood
    {
        Noise,
        Requests,
        DamagedFrames,
    }

    public static IEnumerable<object[]> ImagesAndFloods => from stock in new[] { false, true } from flood in Enum.GetValues<Flood>() select new object[] { stock, flood };

    [Theory]
    [InlineData(LiveTopics.None, 0.09)]
    [InlineData(LiveTopics.All, 0.29)]
    public void TheLoopTheDriversAndTheLinksKeepToTheirShareInAQuietRoom(LiveTopics watched, double share)
    {
        Dictionary<string, long> profile = [];
        using var bench = new Bench(options: new BoardOptions { Profile = profile });
        using BoardConnection pc = bench.Connect();
        pc.Watch(watched);
        bench.RunTo(0.5);
        profile.Clear();
        bench.Board.Run(Seconds(3));
        Assert.InRange(profile.Where(part => part.Key.Split('.', ':')[0] is not ("Core" or "Native" or "kernel")).Sum(part => part.Value) / 3e9, 0.01, share);
    }

    [Fact]
    public void ASlowerProcessorIsBusyForThatMuchLonger()
    {
        static double Load(double slowdown)
        {
            using var bench = new Bench(options: new BoardOptions { Slowdown = slowdown }).RunTo(1);
            TimeSpan idle = bench.Board.Idle;
            bench.Board.Run(Seconds(20));
            return 1 - ((bench.Board.Idle - idle) / Seconds(20));
        }

        Assert.Equal(Slower, Load(Slower) / Load(1), tolerance: 0.01);
    }

    [Theory]
    [InlineData(Flood.Noise)]
    [InlineData(Flood.Requests)]
    public void APcThatFloodsTheLinkDelaysNoWordByMuch(Flood flood)
    {
        string[] words = Speech.Mixed(5, seed: 2);
        using var calm = new Bench(Speech.Every(1, words)).RunToEnd();
        using var flooded = new Bench(Speech.Every(1, words));
        flooded.Board.PcCable.ToBoard.Send(Bytes(flood, seconds: 8), TimeSpan.Zero);
        Assert.Equal(calm.Story, flooded.RunToEnd().Story);
        Assert.All(calm.Acted.Zip(flooded.Acted), pair => Assert.InRange((pair.Second.Time - pair.First.Time).TotalSeconds, -0.01, 0.15));
        Assert.Equal(flood == Flood.Requests, flooded.Board.PcCable.FromBoard.BytesSent > 20000);
    }

    [Theory]
    [MemberData(nameof(ImagesAndFloods))]
    public void ASlowerProcessorLosesNoAudioToAPcThatWatchesAndFloodsAndARobotThatChatters(bool stock, Flood flood)
    {
        var options = new BoardOptions { Stock = stock, Slowdown = Slower, Drive = VirtualDrive.Holding(settings: SettingsText.Apply(new BoardSettings(), "robot-protocol=framed")) };
        using var bench = new Bench(DemoSpeech.Samples(), options: options);
        (bench.Board.Robot.Acknowledges, bench.Board.Robot.Chatter) = (false, 1);
        using BoardConnection pc = bench.Connect();
        for (int turn = 0; turn < 4; turn++)
        {
            pc.Watch(LiveTopics.All);
            bench.Board.PcCable.ToBoard.Send(Bytes(flood, seconds: 3), pc.Now);
            bench.Board.Run(Seconds(3));
        }

        Assert.NotEqual(0, bench.Board.FramesScored);
        Assert.Equal(0, bench.Board.Microphone.LostSamples);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheClientOutwaitsASlowerProcessorThatBootsAndChecksItsLargestModel(bool stock)
    {
        Model model = stock ? ModelFiles.Load(Repository.PathOf("tests/fixtures/v1/crowd.earmodel")) : Large;

        // The stock image checks the stored model, finds it too heavy, and goes on to its own.
        using var bench = new Bench(options: new BoardOptions { Stock = stock, Slowdown = Slower, Drive = VirtualDrive.Holding(Large) });
        using BoardConnection pc = bench.Connect();
        pc.Flash(model);
        pc.WriteSettings(SettingsText.Apply(pc.ReadSettings(), "gain=6"));
        Assert.Single(pc.Replay(DemoSpeech.Samples()[..Speech.SampleAt(1.8)]));
        pc.RestoreFactoryModel();
        pc.Poll(Seconds(1));
        Assert.Equal((true, 0), (pc.Info.ModelIsBuiltIn, pc.ReadStatus().Overruns));
    }

    [Fact]
    public void ABoardThatIsFarTooSlowStillTellsThePcOfItsOverruns()
    {
        using var bench = new Bench(options: new BoardOptions { Stock = true, Slowdown = 8 }).RunTo(3);
        using BoardConnection pc = bench.Connect();
        Assert.NotEqual(0, pc.ReadStatus().Overruns);
    }

    /// <summary>As much as the line carries in that time.</summary>
    private static byte[] Bytes(Flood flood, int seconds)
    {
        byte[] bytes = new byte[PcLink.Baud / 10 * seconds];
        new Random(1).NextBytes(bytes);
        var writer = new FrameWriter();
        for (int at = 0, id = 0; flood != Flood.Noise && at < bytes.Length - PcLink.MaxFrame; id++)
        {
            // A short request with a long answer; or only the header of a long one, each of which costs a CRC.
            FieldWriter fields = writer.Begin(id % 50 == 0 ? MessageType.Hello : MessageType.Download, id);
            fields.I32(0);
            fields.U8(60);
            fields.Position += flood == Flood.DamagedFrames ? 240 : 0;
            int whole = writer.End();
            int length = flood == Flood.DamagedFrames ? PcLink.HeaderBytes : whole;
            Array.Copy(writer.Buffer, 0, bytes, at, length);
            at += length;
        }

        return bytes;
    }
}
