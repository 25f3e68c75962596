using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Words;

/// <summary>Commands of several words, inside which the speaker may pause.</summary>
internal static class Phrases
{
    /// <summary>A model with a phrase waits this long, 0.42 s, before it takes an utterance for ended.</summary>
    public const int WaitHops = WordFinder.PhrasePauseHops;

    /// <summary>A take with this much silence inside, 0.15 s, is a phrase whatever its name.</summary>
    private const int LeastPauseHops = 10;

    public static string[] WordsOf(string text) => text.Split([' ', '_', '-'], StringSplitOptions.RemoveEmptyEntries);

    public static int PausesIn(string text) => Math.Max(0, WordsOf(text).Length - 1);

    public static bool Pauses(Spoken take) =>
        Runs.Where(take.States.Length, hop => take.States[hop] == PhoneStates.Silence && hop > take.Words[0].LoudStart && hop < take.Words[0].LoudEnd).Any(run => run.End - run.Start >= LeastPauseHops);

    public static Trunk Patient(Trunk trunk) => trunk with
    {
        Quantizer = trunk.Quantizer with
        {
            TailHops = trunk.IsLight ? Math.Min(WaitHops, Timing.MaxTailHops) : trunk.Quantizer.TailHops,
            Pace = trunk.Pace with { PauseSteps = (WaitHops - trunk.Pace.HangoverHops) / trunk.Pace.HopsPerStep },
        },
    };
}
