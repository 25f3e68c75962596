using System.Text.RegularExpressions;
using EarRecognizer.Audio;
using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Common;
using EarRecognizer.Core;

namespace EarRecognizer.Training.Speech;

/// <summary>A recording and the words that are said in it.</summary>
internal sealed partial record Transcript(Take Take, string[] Words)
{
    /// <summary>Aligning takes memory by the square of a recording's length.</summary>
    public const int MaxSeconds = 60;

    /// <summary>The recordings below some folders that have their text beside them, as a.wav and a.txt.</summary>
    public static Transcript[] Read(IEnumerable<string> folders, IWorkLog log)
    {
        var clips = new List<Clip>();
        foreach (string folder in folders)
        {
            ILookup<bool, string> hasText = AudioFile.Find(folder).ToLookup(path => File.Exists(TextOf(path)));
            if (!hasText[true].Any())
            {
                throw new UserException($"No recording in {folder} has its text beside it. Put the words of a.wav in a.txt.");
            }

            if (hasText[false].Any())
            {
                log.Warn($"{hasText[false].Count()} recordings in {folder} have no .txt file and are left out, such as {hasText[false].First()}.");
            }

            clips.AddRange(hasText[true].Select(path => new Clip(path, "", Path.GetFileNameWithoutExtension(path).Split('_')[0])));
        }

        return [.. Corpus.Read(clips, clip => AudioFile.Read(clip.Path) is { Length: <= MaxSeconds * Framing.SampleRate } samples
            ? new Transcript(new Take(clip, samples), WordsIn(TextFile.Read(TextOf(clip.Path))))
            : throw new UserException($"{clip.Path} is left out: it is longer than {MaxSeconds} s. Cut it and its text into sentences."), log)];
    }

    public static string[] WordsIn(string text) => [.. Word().Matches(text.Replace('’', '\'')).Select(word => word.Value.ToLowerInvariant())];

    /// <summary>The phones of each of the words.</summary>
    public static Dictionary<string, byte[]> Pronounce(IEnumerable<string> texts, string language)
    {
        ISpeechEngine engine = Synthesizer.Voices(language)[0];
        string[][] batches = [.. texts.Distinct().Chunk(1000)];
        return InParallel.Map(batches, words => words.Zip(engine.Pronounce(words))).SelectMany(pairs => pairs).ToDictionary();
    }

    private static string TextOf(string recording) => Path.ChangeExtension(recording, ".txt");

    [GeneratedRegex(@"[\p{L}\p{M}\p{N}]+('[\p{L}\p{M}]+)*")]
    private static partial Regex Word();
}
