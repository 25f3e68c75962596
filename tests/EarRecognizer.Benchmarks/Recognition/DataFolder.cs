using System.Globalization;
using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Benchmarks.Recognition;

/// <summary>The public recordings that docs/models.md describes.</summary>
internal sealed record DataFolder(string Root)
{
    public static int NumberOf(Take take) => int.Parse(Path.GetFileNameWithoutExtension(take.Clip.Path).Split('_')[^1], CultureInfo.InvariantCulture);

    public Take[] Words(string folder, Func<Clip, bool>? wanted = null) => [.. Corpus.Read(Corpus.Scan(Path.Combine(Root, folder)).Where(wanted ?? (_ => true)), IWorkLog.None)];

    public short[][] Sounds(string folder) => [.. AudioFile.Find(Path.Combine(Root, folder)).Select(AudioFile.Read)];

    public short[] Noise(string name) => AudioFile.Read(Path.Combine(Root, "noise", name + ".wav"));

    /// <summary>The sentences of talk/dev, but for those that hold the given word or a form of it.</summary>
    public short[][] Talk(string? without = null) =>
    [
        .. Transcript.Read([Path.Combine(Root, "talk", "dev")], IWorkLog.None)
            .Where(sentence => without is null || !sentence.Words.Any(word => word.StartsWith(without, StringComparison.Ordinal)))
            .Select(sentence => sentence.Take.Samples),
    ];
}
