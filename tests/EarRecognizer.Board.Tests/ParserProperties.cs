using CsCheck;
using EarRecognizer.BoardClient;
using EarRecognizer.Common;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Board.Tests;

public class ParserProperties
{
    private static readonly int Rounds = Tampering.Rounds(500);

    // Sync bytes are far commoner than by chance.
    private static readonly Gen<byte[]> Noise = Gen.Frequency((3, Gen.Byte), (1, Gen.Int[0, 4].Select(i => new byte[] { 0xEA, 0xA5, 0x11, 0xFF, 0 }[i]))).Array[0, 40];

    private static readonly Gen<BoardSettings> Settings = Gen.Int.Select(seed =>
    {
        (var random, var settings) = (new Random(seed), new BoardSettings());
        Array.ForEach(Enum.GetValues<Setting>(), setting => settings[setting] = random.Next(BoardSettings.Least(setting), BoardSettings.Most(setting) + 1));
        return settings;
    });

    [Fact]
    public void ExactlyTheUndamagedPcFramesAreFoundAmongNoiseInAnyChunks() => Check(
        Gen.Select(Gen.Select(Noise, Gen.Byte.Array[0, PcLink.MaxPayload], Gen.Int[0, 600]).Array[1, 8], Gen.Int[1, 300]),
        sample =>
        {
            (List<byte> line, List<byte[]> whole) = ([], []);
            foreach (var (noise, payload, damagedAt) in sample.Item1)
            {
                byte[] frame = PcFrame(MessageType.Upload, whole.Count, payload);
                if (damagedAt < frame.Length)
                {
                    frame[damagedAt] ^= (byte)(1 << (damagedAt % 8));
                }
                else
                {
                    whole.Add(payload);
                }

                line.AddRange([.. noise, .. frame]);
            }

            Assert.Equal(whole, ReadPcFrames(line.Chunk(sample.Item2)));
        });

    [Fact]
    public void APcFrameIsAsDocumented() =>
        // The CRC is from Python's zlib.crc32.
        Assert.Equal("EA01010000FD3359CD40", Convert.ToHexString(PcFrame(MessageType.Hello, 1, [])));

    [Fact]
    public void ARobotFrameIsFoundAfterNoiseAndNeverWithABitChanged() => Check(
        Gen.Select(Noise, Gen.Enum<RobotFrameType>(), Gen.Byte, Gen.Byte, Gen.Int[0, 47]),
        sample =>
        {
            var (noise, type, sequence, code, bit) = sample;
            (byte[] frame, var reader) = (new byte[RobotFrame.Length], new RobotFrame());
            bool Ends(byte[] bytes) => bytes.Select(reader.Accept).ToArray()[^1];
            RobotFrame.Write(frame, type, sequence, code);
            Assert.True(Ends([.. noise, .. frame]));
            Assert.Equal((type, sequence, code), (reader.Type, (byte)reader.Sequence, (byte)reader.Code));
            frame[bit / 8] ^= (byte)(1 << (bit % 8));
            Assert.False(Ends(frame));
        });

    [Fact]
    public void SettingsSurviveBytesAndText() => Check(Settings, settings =>
    {
        byte[] bytes = settings.ToBytes();
        Assert.Equal(bytes, BoardSettings.Parse(bytes, 0, bytes.Length)!.ToBytes());
        Assert.Equal(bytes, SettingsText.Apply(new BoardSettings(), SettingsText.All.Select(text => $"{text.Name}={text.Format(settings)}")).ToBytes());
    });

    [Fact]
    public void DamagedSettingsAreRefusedOrInRange() => Check(Gen.Select(Settings, Gen.Int[0, 50], Gen.Byte, Gen.Int[0, 10]), sample =>
    {
        byte[] bytes = sample.Item1.ToBytes();
        bytes[sample.Item2] = sample.Item3;
        BoardSettings parsed = BoardSettings.Parse(bytes, 0, bytes.Length - sample.Item4) ?? new BoardSettings();
        Assert.All(Enum.GetValues<Setting>(), setting => Assert.InRange(parsed[setting], BoardSettings.Least(setting), BoardSettings.Most(setting)));
    });

    [Fact]
    public void UnknownSettingsAreSkippedAndAbsentOnesKeepTheirDefaults()
    {
        byte[] bytes = [1, 200, 9, 9, 9, 9, 1, 0xFA, 0xFF, 0xFF, 0xFF];
        Assert.Equal(new BoardSettings { [Setting.GainDb] = -6 }.ToBytes(), BoardSettings.Parse(bytes, 0, bytes.Length)!.ToBytes());
    }

    [Theory]
    [InlineData("gain", "NAME=VALUE")]
    [InlineData("volume=3", "microphone, gain")]
    [InlineData("gain=1.5", "-17 to 30")]
    [InlineData("threshold=-0.001", "model or 0 to 1")]
    [InlineData("threshold=0,5", "model or 0 to 1")]
    [InlineData("resends=99999999999999999999999999999999", "0 to 10")]
    [InlineData("buzzer=1", "off or on")]
    public void AWrongSettingIsAnsweredWithTheChoices(string assignment, string choices) =>
        Assert.Contains(choices, Assert.Throws<UsageException>(() => SettingsText.Apply(new BoardSettings(), assignment)).Message);

    [Fact]
    public void ASlotHeaderWithABitChangedIsRefused() => Check(Gen.Select(Gen.Int, Gen.Int[0, 100000], Gen.Int, Gen.Int[0, (8 * SlotHeader.Bytes) - 1]), sample =>
    {
        var (generation, length, crc, bit) = sample;
        byte[] bytes = new SlotHeader(generation, length, crc).ToBytes();
        Assert.Equivalent(new SlotHeader(generation, length, crc), SlotHeader.Parse(bytes));
        bytes[bit / 8] ^= (byte)(1 << (bit % 8));
        Assert.Null(SlotHeader.Parse(bytes));
    });

    [Fact]
    public void NoSequenceOfWellFramedRequestsCrashesTheFirmware()
    {
        Gen<byte[]> smallNumbers = Gen.Frequency((2, Gen.Const((byte)0)), (1, Gen.Byte[0, 2]), (1, Gen.Byte)).Array[0, 7];
        Gen<MessageType> types = Gen.Frequency((9, Gen.Enum<MessageType>()), (1, Gen.Byte.Select(type => (MessageType)type)));
        Check(
            Gen.Select(types, Gen.Frequency((4, smallNumbers), (1, Noise))).Array[300],
            requests =>
            {
                using var bench = new Bench(Speech.Every(0.7, Speech.Mixed(8, seed: 1))).RunTo(0.01);
                foreach (var (id, (type, payload)) in requests.Index())
                {
                    bench.Board.PcCable.ToBoard.Send(PcFrame(type, id, payload), bench.Board.Now + Seconds(0.02 * id));
                }

                bench.Board.Run(Seconds(8));
                using BoardConnection pc = bench.Connect();
                Assert.Equal("", pc.Info.LastError);
            },
            roundsPerCase: 25);
    }

    // CsCheck's own runs are seeded only for their first case.
    private static void Check<T>(Gen<T> gen, Action<T> property, int roundsPerCase = 1)
    {
        var random = new PCG(stream: 1, seed: 1);
        for (int i = 0; i < Rounds; i += roundsPerCase)
        {
            property(gen.Generate(random, null, out _));
        }
    }

    private static byte[] PcFrame(MessageType type, int id, byte[] payload)
    {
        var writer = new FrameWriter();
        writer.Begin(type, id).Bytes(payload, 0, payload.Length);
        return writer.Buffer[..writer.End()];
    }

    private static IEnumerable<byte[]> ReadPcFrames(IEnumerable<byte[]> chunks)
    {
        var reader = new FrameReader();
        foreach (byte[] chunk in chunks.SelectMany(chunk => chunk.Chunk(PcLink.MaxFrame)).Append([]))
        {
            Assert.True(reader.MakeRoom() >= chunk.Length);
            chunk.CopyTo(reader.Buffer, reader.End);
            reader.Added(chunk.Length);
            while (reader.Next(lineIsQuiet: chunk.Length == 0))
            {
                yield return reader.Buffer.AsSpan(reader.Payload.Position, reader.Payload.Remaining).ToArray();
            }
        }
    }
}
