using System.Buffers.Binary;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Recognition.Tests;

public class ModelTests
{
    [Fact]
    public void WhatIsWrittenIsRead()
    {
        Model model = TinyModels.With().Build();

        Assert.Equal(("küçük", "basic", 5, 3, 128), (model.Name, model.Recipe, model.StopCode, model.HmmCount, model.Multiplies));
        Assert.Equal(["go", "stop"], model.Words);
        Assert.Equal([1, 5], model.Codes);
        Assert.Equal([true, false], model.IsMotion);
    }

    [Fact]
    public void TheChecksumIsTheCrc32OfZip()
    {
        byte[] bytes = ModelFiles.Shipped("drive").Bytes;
        int expected = (int)System.IO.Hashing.Crc32.HashToUInt32(bytes.AsSpan(0, 5000));

        Assert.Equal(expected, Crc32.Of(bytes, 0, 5000));
        Assert.Equal(expected, Crc32.Of(bytes, 1234, 5000 - 1234, Crc32.Of(bytes, 0, 1234)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AnyCutOrFlippedBitIsRefused(int version)
    {
        byte[] bytes = version == 1 ? TinyModels.With().ToBytes() : PlainModel.Bytes();
        for (int at = 0; at < bytes.Length; at += at < 200 ? 1 : 37)
        {
            byte[] flipped = [.. bytes];
            flipped[at] ^= (byte)(1 << (at % 8));
            Assert.Throws<ModelFormatException>(() => Model.Parse(flipped));
            Assert.Throws<ModelFormatException>(() => Model.Parse(bytes[..at]));
        }
    }

    [Fact]
    public void ALaterVersionIsNamedAsSuch()
    {
        byte[] bytes = TinyModels.With().ToBytes();
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(4), 4);

        Assert.Contains("version 4", Assert.Throws<ModelFormatException>(() => Model.Parse(ModelBuilder.Seal(bytes))).Message);
    }

    [Theory]
    [InlineData("name", 0, 96)]
    [InlineData("stop code", 1, 255)]
    [InlineData("threshold", 0, 32768)]
    [InlineData("stop share", 0, 32768)]
    [InlineData("offset", -(1 << 24), 1 << 24)]
    [InlineData("slope", 0, 1 << 24)]
    [InlineData("slope a frame", 0, 1 << 24)]
    [InlineData("words", 2, 32)]
    [InlineData("word", 1, 96)]
    [InlineData("kind", 0, 1)]
    [InlineData("lead-in", 0, 16)]
    [InlineData("tail", 0, 32)]
    [InlineData("hops a frame", 1, 2)]
    [InlineData("frames a pass", 1, 2)]
    [InlineData("coded frames", 1, 2)]
    [InlineData("hangover", 0, 32)]
    [InlineData("pause", 1, 32)]
    [InlineData("mean", -16383, 16383)]
    [InlineData("gain", 0, 32767)]
    [InlineData("layers", 1, 12)]
    [InlineData("taps", 1, 16)]
    [InlineData("dilation", 1, 32)]
    [InlineData("shift", 0, 24)]
    [InlineData("bias", -(1 << 29), 1 << 29)]
    [InlineData("streams", 1, 16)]
    [InlineData("stream size", 1, 4)]
    [InlineData("backgrounds", 0, 3)]
    [InlineData("states", 1, 64)]
    [InlineData("background", 0, 1)]
    [InlineData("skip cost", 1, 32767)]
    [InlineData("speech evidence", 1, 32767)]
    [InlineData("row shift", 0, 24)]
    [InlineData("background rows", 1, 128)]
    [InlineData("energy weight", 0, 1023)]
    public void AVersion2FieldIsReadWithinItsRangeAndRefusedOutsideIt(string field, int least, int most)
    {
        Assert.All((int[])[least, most], value => Assert.Equal(2, Model.Parse(PlainModel.Bytes((field, value))).Version));
        Assert.All((int[])[least - 1, most + 1], value => Assert.Throws<ModelFormatException>(() => Model.Parse(PlainModel.Bytes((field, value)))));
    }

    [Theory]
    [InlineData("robot code", "code", 9, "kind", 1)]
    [InlineData("robot code", "code", 15, "kind", 1)]
    [InlineData("robot code", "code", 0, "kind", 1)]
    [InlineData("word kind", "code", 1, "kind", 2)]
    [InlineData("word kind", "wake words", 2, "words", 3)]
    [InlineData("frame rate", "lead-in", 3, "hops a frame", 2)]
    [InlineData("coded frames", "frames a pass", 1, "coded frames", 2)]
    [InlineData("stream size", "outputs", 7, "streams", 2)]
    [InlineData("layer history", "taps", 13, "dilation", 32)]
    public void FieldsThatContradictEachOtherAreRefusedByName(string named, string field, int value, string other, int otherValue) =>
        Assert.Contains(named, Assert.Throws<ModelFormatException>(() => Model.Parse(PlainModel.Bytes((field, value), (other, otherValue)))).Message);

    [Fact]
    public void AVersion2FileIsReadAsDocumented()
    {
        Model model = Model.Parse(PlainModel.Bytes(("words", 3), ("wake words", 1), ("hops a frame", 2), ("skip cost", 77), ("energy weight", 99)));

        Assert.Equal(["aaaa", "bbbb", "cccc"], model.Words);
        Assert.Equal([20, 21, 0], model.Codes);
        Assert.Equal((2, 5, true, false), (model.WakeWord, model.HmmCount, model.IsLight, model.ScoresEveryFrame));
        Assert.Equal((77, 99), (model.Hmms.SkipCostQ8, model.Hmms.BackgroundLayouts[0].EnergyWeightQ16));

        // Every 60 ms, 6 outputs of 2 taps of 16 cepstra, and 2 streams of 128 codewords of 3 values.
        Assert.Equal(((6 * 2 * 16) + (2 * 128 * 3)) / 4, model.Multiplies);
        Assert.Same(model, model.ForStockImage());
    }

    [Fact]
    public void AModelThatIsTakenApartIsWrittenAsItWas()
    {
        Model again = ModelReader.Read(ToneModels.Waking).Build();
        byte[][] codes = [.. Enumerable.Range(0, 30).Select(seed => new Random(seed).GetItems<byte>([40, 60, 64, 70, 90], again.StreamCount))];

        Assert.Equal(ToneModels.Waking.ForStockImage().Bytes, again.ForStockImage().Bytes);
        Assert.Equal(ToneModels.Waking.Bytes[12..again.Hmms.StateRows!.ShiftsAt], again.Bytes[12..again.Hmms.StateRows.ShiftsAt]);
        Assert.Equal(Paths.Scored(ToneModels.Waking, codes), Paths.Scored(again, codes));
    }

    [Fact]
    public void TheCarriedModelIsCheckedWhenItIsTakenOut()
    {
        byte[] light = PlainModel.Bytes(("hops a frame", 2));
        Assert.Equal(light, Model.Parse(PlainModel.Carrying(light)).ForStockImage().Bytes);

        light[100]++;
        Model outer = Model.Parse(PlainModel.Carrying(light));
        Assert.Contains("checksum", Assert.Throws<ModelFormatException>(outer.ForStockImage).Message);
    }

    [Fact]
    public void AFileMayHave104Kilobytes()
    {
        int room = (104 * 1024) - PlainModel.Bytes().Length;
        Assert.Equal(104 * 1024, Model.Parse(PlainModel.Carrying(new byte[room])).Bytes.Length);
        Assert.Contains("larger", Assert.Throws<ModelFormatException>(() => Model.Parse(PlainModel.Carrying(new byte[room + 1]))).Message);
    }
}
