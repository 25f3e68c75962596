using EarRecognizer.Audio;

namespace EarRecognizer.VirtualBoard.Demo;

/// <summary>The demo's recording: words synthesized one by one with flite's voices rms, awb ("stop") and slt ("down", "left"), over faint noise. They were chosen to be clear, and measure nothing.</summary>
internal static class DemoSpeech
{
    private const string Resource = "demo.wav";

    /// <summary>What is said, and the second at which it starts. "banana" is no command.</summary>
    public static IReadOnlyList<(double Start, string Word)> Script { get; } =
        [(0.5, "go"), (2.1, "right"), (3.5, "banana"), (5.1, "down"), (6.7, "stop"), (8.0, "go"), (9.3, "left"), (11.0, "stop")];

    public static byte[] WavFile()
    {
        using Stream resource = Open();
        byte[] bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }

    public static short[] Samples()
    {
        using Stream resource = Open();
        return AudioFile.Read(resource, Resource);
    }

    /// <summary>The first time that a word is said, with a little of the room around it.</summary>
    public static short[] Clip(string word) =>
        [.. Samples().Skip((int)((Script.First(spoken => spoken.Word == word).Start - 0.3) * AudioFile.SampleRate)).Take(AudioFile.SampleRate * 3 / 2)];

    /// <summary>The word that had last begun at this time.</summary>
    public static string? SpokenAt(double seconds) => Script.LastOrDefault(spoken => spoken.Start <= seconds).Word;

    private static Stream Open() => typeof(DemoSpeech).Assembly.GetManifestResourceStream(Resource)!;
}
