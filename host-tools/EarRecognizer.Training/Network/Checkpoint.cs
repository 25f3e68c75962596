using System.Runtime.InteropServices;
using EarRecognizer.Common;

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

    public void Save(int rounds, float[][] state) => AtomicFile.Write(Path, stream =>
    {
        stream.Write(MemoryMarshal.AsBytes<int>([Key, rounds]));
        Array.ForEach(state, values => stream.Write(MemoryMarshal.AsBytes(values.AsSpan())));
    });

    /// <summary>Fills <paramref name="state"/> and returns the rounds that it has behind it, or returns 0.</summary>
    public int Restore(float[][] state)
    {
        if (!File.Exists(Path))
        {
            return 0;
        }

        using var reader = new BinaryReader(File.OpenRead(Path));
        if (reader.BaseStream.Length != HeaderBytes + (sizeof(float) * state.Sum(values => values.Length)) || reader.ReadInt32() != Key)
        {
            Log.Note($"{Path} is from a training with other recordings or options, so this one starts afresh.");
            return 0;
        }

        int rounds = reader.ReadInt32();
        Array.ForEach(state, values => reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan())));
        Log.Note($"Going on from {Path}.");
        return rounds;
    }
}
