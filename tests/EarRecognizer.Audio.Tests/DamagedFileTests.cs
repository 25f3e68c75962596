using System.Buffers.Binary;
using EarRecognizer.Audio.Formats;
using EarRecognizer.Common;
using static EarRecognizer.Audio.Tests.Signals;

namespace EarRecognizer.Audio.Tests;

public class DamagedFileTests
{
    private const long MaxAllocatedBytes = 128 << 20;

    private static readonly int Rounds = Tampering.Rounds(150);
    private static readonly byte[] Wav = new WavBuilder().Build(Call(8000, 0.02));

    public static TheoryData<byte[], string> Refusals => new()
    {
        { [], "empty" },
        { WavWriter.ToBytes([]), "empty" },
        { new WavBuilder { After = new WavBuilder().Chunk("LIST", new byte[20]) }.Build(Array.Empty<float>()), "empty" },
        { "left right stop"u8.ToArray(), "not audio" },
        { new WavBuilder(Rate: 3).Build([0f]), "3 Hz" },
        { new WavBuilder().Build([.. Enumerable.Repeat(new float[1], 65)]), "65 channels" },
    };

    [Theory]
    [MemberData(nameof(Refusals))]
    public void ARefusalNamesTheFileAndTheCause(byte[] file, string cause)
    {
        string message = Assert.Throws<UserException>(() => Decode(file)).Message;
        Assert.Contains("take.bin", message);
        Assert.Contains(cause, message);
    }

    [Fact]
    public void AMissingFileAndAFolderAreExplained()
    {
        using var folder = new TempFolder();
        Assert.Contains("no such file", Assert.Throws<UserException>(() => AudioFile.Read(folder.PathOf("a.wav"))).Message);
        Assert.Contains("is a folder", Assert.Throws<UserException>(() => AudioFile.Read(folder.Root)).Message);
    }

    [Fact]
    public void AWavCutAnywhereIsTruncated() =>
        Assert.All(Enumerable.Range(4, Wav.Length - 4), length => Assert.Contains("truncated", Assert.Throws<UserException>(() => Decode(Wav[..length])).Message));

    [Theory]
    [InlineData("RIFF", false)]
    [InlineData("RIFX", true)]
    [InlineData("RF64", true)]
    public Task DamagedWavIsReadOrRefused(string container, bool extensible) =>
        Survive(new WavBuilder(16000, 32, extensible, container, extensible).Build(Call(16000, 0.005), Call(16000, 0.005)), headerBytes: 100);

    [SkippableTheory]
    [MemberData(nameof(EncodedFileTests.Codecs), MemberType = typeof(EncodedFileTests))]
    public Task DamagedCompressedAudioIsReadOrRefused(string encoder) =>
        Survive(Encode(encoder, new WavBuilder(16000).Build(Call(16000, 0.15), Call(16000, 0.15))), headerBytes: 300);

    [SkippableFact]
    public Task DamagedAiffIsReadOrRefused() => Survive(Encode("sox IN -t aiff OUT", Wav), headerBytes: 90, rounds: Rounds / 10);

    [SkippableTheory]
    [InlineData("ipod")]
    [InlineData("webm")]
    public Task DamagedPhoneAudioIsReadOrRefused(string container) =>
        Survive(Encode($"ffmpeg -v error -i IN -fflags bitexact -f {container} OUT", new WavBuilder(16000).Build(Call(16000))), headerBytes: 300, rounds: Rounds / 25);

    private static Task Survive(byte[] whole, int headerBytes) => Survive(whole, headerBytes, Rounds);

    private static async Task Survive(byte[] whole, int headerBytes, int rounds)
    {
        int refused = 0;
        for (int seed = 0; seed < rounds; seed++)
        {
            byte[] file = Damage(whole, headerBytes, new Random(seed));
            Task<long> reading = Task.Run(() =>
            {
                long before = GC.GetAllocatedBytesForCurrentThread();
                try
                {
                    Assert.NotEmpty(Decode(file));
                }
                catch (UserException error)
                {
                    Assert.IsNotType<OutOfMemoryException>(error.InnerException);
                    refused++;
                }

                return GC.GetAllocatedBytesForCurrentThread() - before;
            });
            Assert.True(await Task.WhenAny(reading, Task.Delay(TimeSpan.FromMinutes(1))) == reading, $"Seed {seed} hangs.");
            Assert.True(await reading < MaxAllocatedBytes, $"Seed {seed} allocates {await reading} bytes.");
        }

        // Both outcomes must occur, or the damage never reached the decoder.
        Assert.InRange(refused, 1, rounds - 1);
    }

    private static byte[] Damage(byte[] whole, int headerBytes, Random random)
    {
        byte[] file = [.. whole];
        for (int hits = random.Next(1, 5); hits > 0; hits--)
        {
            int at = random.Next(random.Next(2) == 0 ? headerBytes : file.Length - 4);
            file.AsSpan(at, random.Next(3) == 0 ? 4 : 1).Fill(random.GetItems<byte>([0, 0xFF, 0x7F, (byte)random.Next(), (byte)(file[at] ^ (1 << random.Next(8)))], 1)[0]);
        }

        MendOggChecksums(file, whole);
        return random.Next(8) == 0 ? file[..random.Next(file.Length)] : file;
    }

    // A hostile file has right checksums.
    private static void MendOggChecksums(byte[] file, byte[] whole)
    {
        for (int start = 0, length; whole.AsSpan(start).StartsWith("OggS"u8); start += length)
        {
            int segments = whole[start + OggPackets.HeaderBytes - 1];
            length = OggPackets.HeaderBytes + segments + whole.Skip(start + OggPackets.HeaderBytes).Take(segments).Sum(size => size);
            Span<byte> checksum = file.AsSpan(start + OggPackets.ChecksumOffset, 4);
            checksum.Clear();
            BinaryPrimitives.WriteUInt32LittleEndian(checksum, OggPackets.Checksum(file.AsSpan(start, length)));
        }
    }
}
