using EarRecognizer.Audio.Simulation;
using static EarRecognizer.Board.Tests.Field.Sounds;

namespace EarRecognizer.Board.Tests.Field;

/// <summary>A trial's quiet room, its "stop", a motion word, any other word, two lasting sounds at a power of 1, and its own chances.</summary>
internal sealed record StopStage(Trial Room, SpokenWord Stop, SpokenWord Motion, SpokenWord Other, IEnumerable<float> Talker, IEnumerable<float> Tap, Random Random);

/// <summary>A way of saying "stop", after which the robot's last command must be the stop.</summary>
internal sealed record StopScene(string Name, Func<StopStage, Trial> Make)
{
    private const int Later = 2 * Rate;
    private const double NoiseUnderVoiceDb = 10;

    public static IReadOnlyList<StopScene> All { get; } =
    [
        new("alone", stage => stage.Room.Say(stage.Stop, Later)),
        new("after-motion", stage => InOneBreath(stage, stage.Motion, stage.Stop)),
        new("before-word", stage => InOneBreath(stage, stage.Stop, stage.Other)),
        new("rush", stage => InOneBreath(stage, [.. Enumerable.Repeat(stage.Stop, stage.Random.Next(3, 7))])),
        new("drawn-out", stage => stage.Room.Say(stage.Stop.WithVowelTimes(3), Later)),
        new("talker", stage => stage.Room.Say(stage.Stop, Later).Add(stage.Talker, 0, NoiseUnderVoiceDb)),
        new("tap", stage => stage.Room.Say(stage.Stop, Later).Add(stage.Tap, 0, NoiseUnderVoiceDb)),
    ];

    /// <summary>With gaps of 30 to 150 ms.</summary>
    private static Trial InOneBreath(StopStage stage, params SpokenWord[] words) =>
        words.Skip(1).Aggregate(stage.Room.Say(words[0].Trimmed(), Later), (trial, word) => trial.Say(word.Trimmed(), trial.LastEnd + SampleAt(stage.Random.Between(0.03, 0.15))));
}
