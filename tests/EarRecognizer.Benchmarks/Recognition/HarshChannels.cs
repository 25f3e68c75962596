using EarRecognizer.Audio.Simulation;

namespace EarRecognizer.Benchmarks.Recognition;

/// <summary>Simulated microphones that are worse than any in training.</summary>
internal static class HarshChannels
{
    public static IReadOnlyList<(string Name, Func<short[], short[]> Apply)> All { get; } =
    [
        ("a blocked ear: the in-ear channel twice", samples => Level(Channel.InEar.Apply(Channel.InEar.Apply(Levels.ToFloats(samples))))),
        ("a tinny microphone: 12 dB an octave more treble, overdriven", samples => Level(Overdriven(Differenced(Differenced(Levels.ToFloats(samples)))))),
    ];

    private static short[] Level(float[] sound) => Levels.ToSamples(sound, 20 * Math.Log10(2000 / Math.Sqrt(Levels.FindSpeech(sound).Power + 1e-9)));

    private static float[] Differenced(float[] sound) => [.. sound.Skip(1).Zip(sound, (next, last) => next - last)];

    private static float[] Overdriven(float[] sound) =>
        (float)Math.Sqrt(Levels.FindSpeech(sound).Power + 1e-9) is var level ? Array.ConvertAll(sound, sample => MathF.Tanh(sample / level)) : [];
}
