using EarRecognizer.Common;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Firmware.Tests.Parsers;

/// <summary>The settings and the PC link's records against docs/protocols.md, on seeded damage.</summary>
public class RecordFuzzTests
{
    private const int FirstReleaseStatusBytes = 44;

    /// <summary>By number, as documented.</summary>
    private static readonly (int Least, int Most)[] Ranges =
    [
        (0, 2), (-17, 30), (0, 1), (-1, 1000), (0, 1), (0, 3), (0, 10), (0, 600_000), (2400, 921_600), (0, 1), (0, 1), (0, 600_000), (-1, 600_000),
        (1, 2), (0, 5), (0, 1), .. Enumerable.Repeat((-1, 48), 18), (0, 3), (0, 60_000), (10, 10_000), (1, 360),
    ];

    private readonly Random _random = new(1);
    private readonly int _rounds = Tampering.Rounds(usual: 2000);

    [Fact]
    public void DamagedSettingsChangeWhatTheyNameOrAreRefusedWhole()
    {
        int refused = 0;
        for (int round = 0; round < _rounds; round++)
        {
            // From byte 51 on come the settings that an earlier release leaves out.
            BoardSettings old = AnySettings();
            byte[] before = old.ToBytes(), bytes = Tampering.Change(AnySettings().ToBytes(), [.. Enumerable.Range(51, 120)], _random)[..^_random.GetItems([0, 0, 0, 3, 110, 120], 1)[0]];
            (int Number, int Value)[] named = [.. bytes[1..].Chunk(5).Where(entry => entry.Length == 5 && entry[0] < Ranges.Length).Select(entry => ((int)entry[0], BitConverter.ToInt32(entry, 1)))];
            bool isSound = bytes[0] == 1 && bytes.Length % 5 == 1 && named.All(entry => entry.Value >= Ranges[entry.Number].Least && entry.Value <= Ranges[entry.Number].Most);

            BoardSettings? changed = old.With(bytes, 0, bytes.Length);

            Assert.Equal(
                isSound ? Enum.GetValues<Setting>().Select(setting => named.LastOrDefault(entry => entry.Number == (int)setting, (Number: 0, Value: old[setting])).Value) : null,
                changed is null ? null : Enum.GetValues<Setting>().Select(setting => changed[setting]));
            Assert.Equal(before, old.ToBytes());
            refused += isSound ? 0 : 1;
        }

        Assert.InRange(refused, _rounds / 10, _rounds * 19 / 20);
    }

    [Theory]
    [InlineData("wake-window")]
    [InlineData("halt-on-voice")]
    public void AnyTextIsAValueThatReadsBackOrIsAnsweredWithTheChoices(string name)
    {
        SettingText setting = SettingsText.Find(name);
        int taken = 0;
        for (int round = 0; round < _rounds; round++)
        {
            string text = string.Concat(_random.GetItems(["on", "OFF", "0", "1", "6", "00", ".", "-", "+", ",", "e", " ", "٣", "\0", "79228162514264337593543950335"], _random.Next(1, 5)));
            var settings = new BoardSettings();
            if (Record.Exception(() => SettingsText.Apply(settings, $"{name}={text}")) is { } error)
            {
                Assert.Contains(setting.Choices, Assert.IsType<UsageException>(error).Message);
                continue;
            }

            Assert.Equal(settings[setting.Setting], setting.Parse(setting.Format(settings)));
            taken++;
        }

        Assert.InRange(taken, _rounds / 50, _rounds / 2);
    }

    [Fact]
    public void AStatusOfAnyLengthGivesItsFlagsAndTheFirstReleasesLacksThem()
    {
        for (int round = 0; round < _rounds; round++)
        {
            byte[] bytes = AnyBytes(_random.Next(FirstReleaseStatusBytes - 4, FirstReleaseStatusBytes + 8));
            FieldReader reader = ReaderOf(bytes);
            var status = BoardStatus.Read(reader);
            var writer = new FieldWriter(new byte[FirstReleaseStatusBytes + 5]);
            status.Write(writer);
            byte LaterAt(int at) => bytes.ElementAtOrDefault(FirstReleaseStatusBytes + at);
            bool FlagAt(int at) => LaterAt(at) != 0;

            Assert.Equal((bytes.Length < FirstReleaseStatusBytes, FlagAt(0), FlagAt(1)), (reader.RanOut, status.IsAsleep, status.IsHaltedByVoice));
            Assert.Equal([.. bytes.Concat(new byte[4]).Take(FirstReleaseStatusBytes), Convert.ToByte(FlagAt(0)), Convert.ToByte(FlagAt(1)), Convert.ToByte(FlagAt(2)), LaterAt(3), LaterAt(4)], writer.Buffer);
        }
    }

    [Fact]
    public void AResultOfAnyBytesIsTheWakeWordOnlyIfAcceptedWithCode0()
    {
        const int codeAt = 13, costCountAt = 23;
        for (int round = 0; round < _rounds; round++)
        {
            byte[] bytes = AnyBytes(_random.Next(60));
            FieldReader reader = ReaderOf(bytes);
            var result = WordResult.Read(reader);

            Assert.Equal(bytes.ElementAtOrDefault(codeAt) == 0 && bytes.ElementAtOrDefault(codeAt + 1) != 0, result.IsWake);
            Assert.Equal(bytes.Length <= costCountAt + (4 * bytes.ElementAtOrDefault(costCountAt)), reader.RanOut);
        }
    }

    [Fact]
    public void AResultKeepsItsReleasedLengthUnlessItsPhraseIsAskedFor()
    {
        var result = new WordResult { CostsQ8 = [1, 2], IsAccepted = true, OnlyChangesMode = true, TakesBack = true, Amount = 999, Mode = 3, Labels = [300, 2] };
        FieldWriter plain = new(new byte[24 + 8]), whole = new(new byte[24 + 8 + 9]);
        result.Write(plain);
        result.WriteWithPhrase(whole);

        Assert.Equal([.. plain.Buffer, 3, 0xE7, 3, 3, 2, 44, 1, 2, 0], whole.Buffer);
        Assert.Equivalent(result, WordResult.ReadWithPhrase(ReaderOf(whole.Buffer)));
        Assert.Equivalent(new WordResult { CostsQ8 = [1, 2], IsAccepted = true }, WordResult.ReadWithPhrase(ReaderOf(plain.Buffer)));
    }

    /// <summary>The bytes lie among others, which must not be read.</summary>
    private static FieldReader ReaderOf(byte[] bytes)
    {
        var reader = new FieldReader();
        reader.Start([7, .. bytes, 7, 7], 1, bytes.Length);
        return reader;
    }

    private byte[] AnyBytes(int count) => [.. Enumerable.Range(0, count).Select(_ => (byte)_random.Next(_random.Next(2) == 0 ? 2 : 256))];

    private BoardSettings AnySettings()
    {
        var settings = new BoardSettings();
        Array.ForEach(Enum.GetValues<Setting>(), setting => settings[setting] = _random.Next(Ranges[(int)setting].Least, Ranges[(int)setting].Most + 1));
        return settings;
    }
}
