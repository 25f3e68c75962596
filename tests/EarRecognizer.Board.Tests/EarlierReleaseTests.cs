using EarRecognizer.BoardClient;
using EarRecognizer.Common;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Hardware;

namespace EarRecognizer.Board.Tests;

/// <summary>Either end of the PC link may be of release 1.0, whose messages docs/protocols.md gives.</summary>
public class EarlierReleaseTests
{
    private const int FirstSettings = 10;
    private const int FirstStatusBytes = 44;

    [Fact]
    public void AnEarlierPcLeavesTheNewSettingsAsTheyAre()
    {
        using var bench = new Bench(settings: "halt-on-voice=on wake-window=3");
        using BoardConnection pc = bench.Connect();
        var frame = new FrameWriter();
        frame.Begin(MessageType.SetSettings, id: 7).Bytes(SettingsText.Apply(new BoardSettings(), "resends=9").ToBytes(), 0, 1 + (5 * FirstSettings));
        bench.Board.PcCable.ToBoard.Send(frame.Buffer.AsSpan(0, frame.End()), pc.Now);
        pc.Poll(Seconds(1));
        Assert.Equal(SettingsText.Apply(new BoardSettings(), "resends=9", "halt-on-voice=on", "wake-window=3").ToBytes(), pc.ReadSettings().ToBytes());
    }

    [Theory]
    [InlineData("v1")]
    [InlineData("v2")]
    public void SettingsThatAnEarlierReleaseStoredOpenWithTheNewOnesAtTheirDefaults(string release)
    {
        var drive = new VirtualDrive();
        foreach (string path in Directory.GetFiles(Repository.PathOf($"tests/fixtures/{release}/drive"), "ear-settings.*"))
        {
            drive.Write(SlotHeader.SettingsPath + path[^1], File.ReadAllBytes(path));
        }

        using var bench = new Bench(options: new BoardOptions { Drive = drive });
        using BoardConnection pc = bench.Connect();
        BoardSettings settings = pc.ReadSettings();
        Assert.Equal("", pc.Info.StorageWarning);
        Assert.NotEqual(new BoardSettings().ToBytes(), settings.ToBytes());
        Assert.Equal(["lf", "off", "0.5", "45"], SettingsText.All.Where(text => text.Setting >= Setting.TextEnd).Select(text => text.Format(settings)));
    }

    [Fact]
    public void TheNewFlagsFollowTheEarlierStatusAndAreOffWithoutThem()
    {
        var fields = new FieldWriter(new byte[PcLink.MaxPayload]);
        new BoardStatus { Restarts = 0x0102, IsAsleep = true, IsHaltedByVoice = true, AwaitsReset = true, GrammarMode = 7, Vehicle = VehicleState.NotGuided }.Write(fields);
        Assert.Equal([2, 1, 1, 1, 1, 7, 3], fields.Buffer[(FirstStatusBytes - 2)..fields.Position]);

        FieldReader earlier = LinkChannel.Reader(fields.Buffer[..FirstStatusBytes]);
        BoardStatus status = BoardStatus.Read(earlier);
        Assert.Equal((0x0102, false, false, false), (status.Restarts, status.IsAsleep, status.IsHaltedByVoice, earlier.RanOut));
        Assert.Equal((0, VehicleState.Unknown), (status.GrammarMode, status.Vehicle));
    }

    [Fact]
    public void AnEarlierBoardIsSentOnlyModelsThatItCanRead()
    {
        using var bench = new Bench();
        using BoardConnection pc = bench.Connect();
        pc.Info.ModelFormatVersion = 1;
        Assert.Contains("Deploy this release's firmware", Assert.Throws<UserException>(() => pc.Flash(ToneModels.Light)).Message);
        Assert.Equal("boot 5", bench.Story);
        pc.Flash(Recoded);
        Assert.Equal(Recoded.Crc, pc.Info.ModelCrc);
    }
}
