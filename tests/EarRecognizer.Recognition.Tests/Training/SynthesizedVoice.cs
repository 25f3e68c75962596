using System.Collections.Concurrent;
using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;

namespace EarRecognizer.Recognition.Tests;

/// <summary>One speaker, played by flite. A test that uses it is skipped where that is missing.</summary>
internal static class SynthesizedVoice
{
    private static readonly ConcurrentDictionary<(string Text, int Take), short[]> Said = new();

    /// <summary>Trimmed close. Each take has its own pitch and pace.</summary>
    public static short[] Say(string text, int take)
    {
        string flite = Needs.Tool("flite");
        return text.Split(' ', 2) is [var first, var rest] ? [.. Say(first, take), .. new short[200], .. Say(rest, take)] : Said.GetOrAdd((text, take), _ =>
        {
            SpeechJob job = new(
                "voice", flite, ["-voice", "awb", "--setf", $"duration_stretch={100 + (take * 7 % 20)}e-2", "--setf", $"f0_shift={90 + (take * 13 % 30)}e-2", "-t", text, "-o"], "");
            short[] samples = Synthesizer.Render(text, [job])[0].Samples;
            return samples[Array.FindIndex(samples, sample => Math.Abs(sample) > 150)..Array.FindLastIndex(samples, sample => Math.Abs(sample) > 150)];
        });
    }

    /// <summary>Sounds and seconds of pause, one after another, in a quiet room.</summary>
    public static short[] InRoom(params object[] parts)
    {
        double[] sound = [.. Signals.Silence(0.4), .. parts.SelectMany(part => part is short[] samples ? samples.Select(sample => (double)sample) : Signals.Silence((double)part)), .. Signals.Silence(0.4)];
        return sound.Plus(Signals.Noise((double)sound.Length / AudioFile.SampleRate, 20, seed: sound.Length)).Pcm();
    }

    public static Take[] TakesOf(string[] words, int first, int count) =>
        [.. words.SelectMany(word => Enumerable.Range(first, count).Select(take => new Take(new Clip($"voice_{word}_{take}.wav", word, "voice"), InRoom(Say(word, take)))))];

    public static TrainingRequest Request(params string[] words) => new(new VocabularyPlan(words).Resolve(), TakesOf(words, first: 0, count: 3));

    public static short[] Louder(this short[] samples, double gainDb) => Levels.ToSamples(Levels.ToFloats(samples), gainDb);
}
