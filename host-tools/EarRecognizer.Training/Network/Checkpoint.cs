using System.Runtime.InteropServices;
using EarRecognizer.Common;
using EarRecognizer.Core;

namespace EarRecognizer.Training.Network;

/// <summary>A file that keeps the state of a training, so that an interrupted one can go on.</summary>
/// <param name="Key">Stands for the training's data and options. The file of another training is passed over.</param>
internal sealed record Checkpoint(string Path, int Key, IWorkLog Log)
{
    private const string Extension = ".checkpoint";
    private const int HeaderBytes = 2 * sizeof(int);

    /// <summary>The file for one stage of the training, where this one's path is a folder.</summary>
    public Checkpoint For(string stage) => this with { Path = System.IO.Path.Combine(Path, stage + Extension) };

    /// <summary>Deletes the stages' files, and their folder if that leaves it empty.</summary>
    public void Delete()
    {
        if (Directory.Exists(Path))
        {
            Array.ForEach(Directory.GetFiles(Path, "*" + Extension), File.Delete);
            if (!Directory.EnumerateFileSystemEntries(Path).Any())
            {
                Directory.Delete(Path);
            }
        }
    }

    public void Save(int rounds, float[][] state)
    {
        byte[] bytes = [.. MemoryMarshal.AsBytes<int>([Key, rounds]), .. MemoryMarshal.AsBytes<float>([.. state.SelectMany(values => values)])];
        AtomicFile.WriteBytes(Path, [.. bytes, .. BitConverter.GetBytes(Crc32.Of(bytes, 0, bytes.Length))]);
    }

    /// <summary>Fills <paramref name="state"/> and returns the rounds that it has behind it, or returns 0.</summary>
    public int Restore(float[][] state)
    {
        if (!File.Exists(Path))
        {
            return 0;
        }

        int crcAt = HeaderBytes + (sizeof(float) * state.Sum(values => values.Length));
        byte[] bytes = new FileInfo(Path).Length == crcAt + sizeof(int) ? File.ReadAllBytes(Path) : [];
        if (bytes is [] || BitConverter.ToInt32(bytes) != Key || BitConverter.ToInt32(bytes, crcAt) != Crc32.Of(bytes, 0, crcAt))
        {
            Log.Note($"{Path} is damaged, or from a training with other recordings or options, so this one starts afresh.");
            return 0;
        }

        int at = HeaderBytes;
        foreach (float[] values in state)
        {
            Buffer.BlockCopy(bytes, at, values, 0, Buffer.ByteLength(values));
            at += Buffer.ByteLength(values);
        }

        Log.Note($"Going on from {Path}.");
        return BitConverter.ToInt32(bytes, sizeof(int));
    }
}
