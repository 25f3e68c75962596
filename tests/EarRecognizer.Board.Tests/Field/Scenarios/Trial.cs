using EarRecognizer.Audio.Simulation;
using static EarRecognizer.Board.Tests.Field.Sounds;

namespace EarRecognizer.Board.Tests.Field;

/// <summary>What a board hears from its first sample on, and what the robot should be told. Times are in samples.</summary>
/// <param name="Sound">Endless.</param>
internal sealed record Trial(IEnumerable<float> Sound)
{
    private const double RoomUnderVoiceDb = 40;

    public string[] Commands { get; private init; } = [];

    /// <summary>Answers to sounds that end before this time are not judged.</summary>
    public int JudgedFrom { get; private init; }

    public int LastStart { get; private init; }

    public int LastEnd { get; private init; }

    /// <summary>When the firmware is held up, and for how long.</summary>
    public (int At, double Seconds)? Stall { get; init; }

    public static Trial InQuietRoom(Random random) => new(White(random).Dull(500).Times(UnderVoice(RoomUnderVoiceDb)));

    public static double UnderVoice(double decibels) => SpokenWord.Level * Levels.Amplitude(-decibels);

    public Trial Say(SpokenWord word, int at) =>
        this with { Sound = Sound.With(at - word.Start, word.Sound), Commands = [.. Commands, word.Text], LastStart = at, LastEnd = at + word.Length };

    /// <summary>Says a word that alone is judged.</summary>
    public Trial ThenSay(SpokenWord word, int at) => (this with { Commands = [], JudgedFrom = at }).Say(word, at);

    public Trial Add(IEnumerable<float> noise, int at, double underVoiceDb) => this with { Sound = Sound.With(at, noise.Times(UnderVoice(underVoiceDb))) };

    /// <summary>A sound that must give no command, and is listened to for <paramref name="length"/> samples.</summary>
    public Trial Disturb(IEnumerable<float> noise, int at, int length, double underVoiceDb) => Add(noise, at, underVoiceDb) with { LastStart = at, LastEnd = at + length };

    public Trial Through(Func<IEnumerable<float>, IEnumerable<float>> fault) => this with { Sound = fault(Sound) };
}
