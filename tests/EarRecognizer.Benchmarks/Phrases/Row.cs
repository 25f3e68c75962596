using EarRecognizer.Core;
using EarRecognizer.Training;
using EarRecognizer.Training.Fitting;
using static EarRecognizer.Benchmarks.Recognition.CrowdBenchmark;

namespace EarRecognizer.Benchmarks.Phrases;

/// <param name="Wanted">What the robot should be told, as "left 90".</param>
/// <param name="Dropped">A word that was said first, and must not be left standing.</param>
internal sealed record Attempt(CodedRecording Sound, string Wanted, string? Dropped = null);

/// <summary>One row of the manual's table.</summary>
/// <param name="Shares">Each share's name, and whether an attempt counts towards it, given what the robot was told.</param>
internal sealed record Row(string Name, Attempt[] Attempts, params (string Name, Func<Attempt, string[], bool> Counts)[] Shares)
{
    /// <summary>Stands for the stop that a doubtful correction brings.</summary>
    public const string TakenBack = "(taken back)";

    public static (string, Func<Attempt, string[], bool>) Exactly => ("obeyed exactly", (attempt, told) => told.SequenceEqual([attempt.Wanted]));

    public static (string, Func<Attempt, string[], bool>) AnythingElse => ("anything else sent", (attempt, told) => told.Any(each => each != attempt.Wanted && each != TakenBack));

    /// <summary>The firmware's recognizer, which the kernel equals bit for bit.</summary>
    public static string[] Told(Model model, CodedRecording sound) =>
    [
        .. sound.HeardBy(model).Where(heard => heard.TakesBack || (heard.IsAccepted && heard.BestWord != model.WakeWord))
            .Select(heard => heard.TakesBack ? TakenBack : heard.Said.After(model.Words[heard.BestWord])),
    ];

    public string Measure(Model model)
    {
        string[][] told = InParallel.Map(Attempts, attempt => Told(model, attempt.Sound));
        return $"{Name} ({Attempts.Length}): " + string.Join(", ", Shares.Select(share => $"{share.Name} {Percent(Attempts.Zip(told).Average(each => share.Counts(each.First, each.Second) ? 1 : 0))}"));
    }
}
