using EarRecognizer.Audio.Formats;
using EarRecognizer.Common;

namespace EarRecognizer.Audio;

/// <summary>Sound that is piped in.</summary>
internal static class StandardInput
{
    /// <summary>What the user writes in place of a file.</summary>
    public const string Path = "-";

    public const string Name = "standard input";

    private static readonly Lazy<MemoryStream> Copy = new(() => Streams.CopyUpTo(Open(), AudioFile.MaxPipedBytes)
        ?? throw new AudioFormatException($"it is a stream of over {AudioFile.MaxPipedBytes >> 20} MB", "Save it as a file first, or pipe it to 'ear listen'"));

    /// <summary>All of it, from its start, however often it is asked for.</summary>
    public static Stream Whole() => new MemoryStream(Copy.Value.GetBuffer(), 0, (int)Copy.Value.Length, writable: false);

    /// <summary>WAV or raw samples at 8 kHz, each block as soon as it arrives. Every failure is a <see cref="UserException"/>.</summary>
    /// <param name="rawRate">Null takes raw samples to be at 8 kHz, and tells <paramref name="assumedRate"/>.</param>
    public static IEnumerable<short[]> Live(int? rawRate, Action assumedRate) => AudioFile.Explained(Name, Blocks(rawRate, assumedRate));

    private static IEnumerable<short[]> Blocks(int? rawRate, Action assumedRate)
    {
        using Stream pipe = Open();
        foreach (short[] block in new PipeReader(pipe).Blocks(rawRate, assumedRate))
        {
            yield return block;
        }
    }

    private static Stream Open() => Console.IsInputRedirected
        ? Console.OpenStandardInput()
        : throw new AudioFormatException("it is the keyboard", "Pipe the sound in with | or <");
}
