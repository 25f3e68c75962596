using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Recognition.Tests;

/// <summary>Untrained networks of two words, and seeded noise to put through them.</summary>
internal static class SmallNetworks
{
    public static CausalNetwork Create(bool isLight, int seed) => new(
        new NetworkShape(Channels: 20, FirstTaps: 3, BlockTaps: 3, Dilations: [1, 2, 3], Streams: 3, ValuesPerStream: 2) { IsLight = isLight, CodedFrames = isLight ? 1 : 2 },
        new FeatureScale([.. Enumerable.Repeat((short)40, Framing.FeatureCount)], [.. Enumerable.Repeat((short)1024, Framing.FeatureCount)]),
        wordCount: 2,
        new Random(seed));

    /// <summary>Some of its steps have no labels. Its one trial starts at the third step.</summary>
    public static Example Example(NetworkShape shape, int frames, int word, Random random)
    {
        int steps = frames * shape.CodedFrames / shape.FramesPerPass;
        return new Example(
            [.. Enumerable.Range(0, frames * Framing.FeatureCount).Select(_ => (short)(40 + (128 * random.Gaussian())))],
            random.GetItems<byte>([PhoneStates.Silence, 3, 50, PhoneStates.Unknown], steps),
            random.GetItems<bool?>([true, false, null], steps),
            [new WordTrial(0, 2, steps, word)]);
    }
}
