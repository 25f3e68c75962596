using System.Buffers.Binary;

namespace EarRecognizer.Recognition.Tests;

/// <summary>A small version 2 file, written from docs/model-format.md without the product's writer. Any field may be given another value.</summary>
internal sealed class PlainModel
{
    private readonly Dictionary<string, int> _changes;
    private readonly List<byte> _bytes = [.. "EARM"u8, 2, 0, 0, 0, 0, 0, 0, 0];

    private PlainModel((string Field, int Value)[] changes) => _changes = changes.ToDictionary();

    public static byte[] Bytes(params (string Field, int Value)[] changes) => new PlainModel(changes).Write([]);

    public static byte[] Carrying(byte[] stockModel) => new PlainModel([]).Write(stockModel);

    private byte[] Write(byte[] stockModel)
    {
        Text("name", 'n');
        Text("recipe", 'r');
        Put("stop code", 5);
        Array.ForEach(["threshold", "stop share", "offset", "slope", "slope a frame"], field => Put(field, 100, size: 4));
        int words = Put("words", 2);
        for (int word = 0; word < words; word++)
        {
            bool wakes = word >= words - ValueOf("wake words", 0);
            Put("code", wakes ? 0 : 20 + word);
            Put("kind", wakes ? 2 : 1);
            Text("word", (char)('a' + (word % 26)));
        }

        Hmms(words, Quantizer());
        Put("", stockModel.Length, size: 4);
        byte[] bytes = [.. _bytes, .. stockModel, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(8), bytes.Length);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(^4), System.IO.Hashing.Crc32.HashToUInt32(bytes.AsSpan(..^4)));
        return bytes;
    }

    /// <summary>Returns how many values a step's codewords have.</summary>
    private int Quantizer()
    {
        Put("lead-in", 4);
        Put("tail", 4);
        Put("hops a frame", 1);
        Put("frames a pass", 2);
        int codedFrames = Put("coded frames", 1), columns = ValueOf("streams", 2) * ValueOf("stream size", 3);
        Put("hangover", 3);
        Put("pause", 2);
        Put("mean", 0, size: 2, times: 16);
        Put("gain", 256, size: 2, times: 16);
        for (int layers = Put("layers", 1), inputs = 16; layers > 0; layers--)
        {
            Put("flags", 0);
            int taps = Put("taps", 2);
            Put("dilation", 1);
            int outputs = Put("outputs", columns * codedFrames);
            Rows("shift", outputs, taps * inputs);
            inputs = outputs;
        }

        Put("streams", 2);
        Put("stream size", 3);
        Put("weight", 1, times: 128 * columns);
        return columns;
    }

    private void Hmms(int words, int columns)
    {
        int backgrounds = Put("backgrounds", 1), states = 0;
        for (int word = 0; word < words; word++)
        {
            states += Put("states", 3);
            Put("background", 0);
        }

        Put("skip cost", 300, size: 4);
        Put("speech evidence", 300, size: 4);
        Put("transition", -5, size: 2, times: 2 * states);
        Rows("row shift", states + 1, columns);
        for (; backgrounds > 0; backgrounds--)
        {
            int rows = Put("background rows", 2);
            Put("energy weight", 10, size: 4);
            Rows("row shift", rows, columns);
        }
    }

    private void Rows(string shift, int rows, int columns)
    {
        Put(shift, 6, times: rows);
        Put("bias", 0, size: 4, times: rows);
        Put("weight", 1, times: rows * columns);
    }

    private void Text(string field, char letter) => Put("", letter, times: Put(field, 4));

    private int ValueOf(string field, int usual) => _changes.GetValueOrDefault(field, usual);

    private int Put(string field, int usual, int size = 1, int times = 1)
    {
        int value = ValueOf(field, usual);
        for (int at = 0; at < size * times; at++)
        {
            _bytes.Add((byte)(value >> (8 * (at % size))));
        }

        return value;
    }
}
