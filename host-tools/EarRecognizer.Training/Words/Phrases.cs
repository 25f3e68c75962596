using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Words;

/// <summary>Commands of several words, inside which the speaker may pause.</summary>
internal static class Phrases
{
    /// <summary>A model with a phrase waits this long, 0.42 s, before it takes an utterance for ended.</summary>
    public const int WaitHops = WordFinder.PhrasePauseHops;

    /// <summary>Any other waits at most this long, 0.27 s, so that it answers soon and two commands stay apart.</summary>
    private const int MostWordWaitHops = 18;

    /// <summary>A take with this much silence inside, 0.15 s, is a phrase whatever its name.</summary>
    private const int LeastPauseHops = 10;

    public static string[] WordsOf(string text) => text.Split([' ', '_', '-'], StringSplitOptions.RemoveEmptyEntries);

    public static int PausesIn(string text) => Math.Max(0, WordsOf(text).Length - 1);

    public static bool Pauses(Spoken take) => LongestPauseIn(take) >= LeastPauseHops;

    /// <summary>A held consonant is a short silence, which another take may hold twice as long.</summary>
    public static int WaitFor(IEnumerable<Spoken> takes) => Math.Min(MostWordWaitHops, 2 * takes.Select(LongestPauseIn).DefaultIfEmpty().Max());

    /// <summary>The trunk, with at least so long a wait.</summary>
    public static Trunk Patient(Trunk trunk, int hops = WaitHops) => trunk with
    {
        Quantizer = trunk.Quantizer with
        {
            TailHops = trunk.IsLight ? Math.Min(hops, Timing.MaxTailHops) : trunk.Quantizer.TailHops,
            Pace = trunk.Pace with { PauseSteps = Math.Max(trunk.Pace.PauseSteps, (hops - trunk.Pace.HangoverHops) / trunk.Pace.HopsPerStep) },
        },
    };

    private static int LongestPauseIn(Spoken take) =>
        Runs.Where(take.States.Length, hop => take.States[hop] == PhoneStates.Silence && hop > take.Words[0].LoudStart && hop < take.Words[0].LoudEnd)
            .Select(run => run.End - run.Start).DefaultIfEmpty().Max();
}
