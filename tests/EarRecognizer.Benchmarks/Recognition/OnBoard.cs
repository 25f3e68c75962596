using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Board.Tests.Field;
using EarRecognizer.Core;
using EarRecognizer.Training;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Benchmarks.Recognition;

/// <summary>Plays recordings to the firmware on the virtual board, as `ear simulate` does.</summary>
internal static class OnBoard
{
    public static List<Answer> Commands(this FieldRig rig, params IEnumerable<short[]> blocks)
    {
        List<Answer> answers = [];
        using SimulatedBoard board = rig.Boot(new Recording(blocks));
        rig.Listen(board, answers.Add);
        board.RunToEnd();
        return answers.FindAll(answer => answer.Word is not null);
    }

    /// <summary>The share of the takes for which the robot gets their word and nothing else.</summary>
    public static double Obeyed(this FieldRig rig, IEnumerable<Take> takes, Conditions? conditions = null) =>
        takes.Average(take => rig.Commands(Heard(take, conditions)) is [var only] && only.Word == take.Clip.Word ? 1 : 0);

    /// <summary>The share of the takes for which it gets a command that is not their word.</summary>
    public static double Wrong(this FieldRig rig, IEnumerable<Take> takes, Conditions? conditions = null) =>
        takes.Average(take => rig.Commands(Heard(take, conditions)).Exists(answer => answer.Word != take.Clip.Word) ? 1 : 0);

    /// <summary>Commands an hour, from recordings that are joined at one level with a pause between them.</summary>
    public static (double Stops, double Others) PerHour(this FieldRig rig, IReadOnlyList<short[]> recordings, double pauseSeconds)
    {
        double hours = recordings.Sum(samples => (double)samples.Length + Sounds.SampleAt(pauseSeconds)) / Sounds.Rate / 3600;
        ILookup<bool, Answer> isStop = rig.Commands(Joined(recordings, pauseSeconds)).ToLookup(answer => rig.Model.IsStop(answer.Word));
        return (isStop[true].Count() / hours, isStop[false].Count() / hours);
    }

    public static bool IsStop(this Model model, string? word) => word is not null && model.Codes[Array.IndexOf(model.Words, word)] == model.StopCode;

    public static bool IsMotion(this Model model, string? word) => word is not null && model.IsMotion[Array.IndexOf(model.Words, word)];

    public static IEnumerable<short[]> Joined(IEnumerable<short[]> recordings, double pauseSeconds) =>
        recordings.SelectMany(samples => new[] { AtVoiceLevel(samples), new short[Sounds.SampleAt(pauseSeconds)] });

    private static short[] AtVoiceLevel(short[] samples) =>
        Levels.ToFloats(samples) is var sound ? Levels.ToSamples(sound, 20 * Math.Log10(SpokenWord.Level / Math.Sqrt(Levels.FindSpeech(sound).Power + 1))) : [];

    private static short[] Heard(Take take, Conditions? conditions) => (conditions ?? Conditions.Clean).Apply(take.Samples, StableHash.Of(take.Clip.Word + Path.GetFileName(take.Clip.Path)));
}
