using EarRecognizer.Board.Tests.Field;

namespace EarRecognizer.Benchmarks.Time;

/// <summary>What each robot protocol adds to the modelled load, and how long its stops wait. docs/robots.md has the table.</summary>
internal static class RobotsBenchmark
{
    private const int Rounds = 100;

    private static readonly string[] Lines =
    [
        "robot-protocol=one-byte",
        "robot-protocol=framed",
        "robot-protocol=framed robot-baud=9600",
        "robot-protocol=text",
        "robot-protocol=text robot-baud=9600 text-repeat=0.1",
        "robot-protocol=mavlink",
        "robot-protocol=mavlink robot-baud=57600",
        "robot-protocol=mavlink robot-baud=38400",
        "robot-protocol=mavlink robot-baud=19200",
    ];

    public static int Run(string[] args)
    {
        if (args.Length > 0)
        {
            Console.Error.WriteLine("Usage: robots");
            return 2;
        }

        foreach (bool stock in (bool[])[false, true])
        {
            RobotTrial[] trials = Array.ConvertAll(Lines, line => RobotTrial.Play(line, stock, Rounds));
            Console.WriteLine($"{(stock ? "stock" : "kernel"),-52} load  added  stops  longest wait  other halts  lost samples");
            foreach (var (line, trial) in Lines.Zip(trials))
            {
                Console.WriteLine(
                    $"{line,-52}{100 * trial.Load,5:F1}{100 * (trial.Load - trials[0].Load),7:F1}{trial.StopWaitsMs.Count,7}{trial.StopWaitsMs.Max(),11:F1} ms{trial.Halts,13}{trial.LostSamples,14}");
            }
        }

        return 0;
    }
}
