using EarRecognizer.Cli.Tests.Listening.Rigs;
using EarRecognizer.Link;
using EarRecognizer.Live;

namespace EarRecognizer.Cli.Tests.Listening;

/// <summary>The computer's loop with words, holds, a bad port and a signal in any order and overlap, held to <see cref="SafetyPromise"/>.</summary>
public class SafetyPromiseTests
{
    private const double Length = 60;

    [Theory]
    [InlineData("one-byte", false, 0)]
    [InlineData("framed", false, 1000)]
    [InlineData("one-byte", true, 2000)]
    [InlineData("framed", true, 3000)]
    [InlineData("text", true, 4000)]
    [InlineData("mavlink", true, 5000)]
    public void TheRobotMovesOnlyOnAFreshWordAndHaltsInTime(string protocol, bool hasGrammar, int firstSeed)
    {
        SafetyPromise[] runs = [.. Enumerable.Range(firstSeed, Tampering.Rounds(usual: hasGrammar ? 8 : 12)).Select(seed => Play(seed, protocol, hasGrammar))];

        // With a grammar some words fall into the mode in which they move nothing.
        Assert.InRange(runs.Average(run => run.Obeyed), hasGrammar ? 0.15 : 0.25, 0.9);
        Assert.Equal(hasGrammar && (protocol is "framed" or "text"), runs.Any(run => run.Amounts > 0));
    }

    private static SafetyPromise Play(int seed, string protocol, bool hasGrammar)
    {
        var random = new Random(seed);
        int chunkMs = random.GetItems([10, 40, 125, 250], 1)[0];

        // The recognizer puts a word's end up to 0.15 s after the true one.
        var promise = new SafetyPromise(freshSeconds: 1.15, stopSeconds: 0.5 + (chunkMs / 1000.0));
        var time = new Timeline();
        using var pipe = new TimedPipe(hasGrammar ? promise.Talk(random, Length, "a a a i ie ie u u o") : promise.Talk(random, Length), time, chunkMs);
        using var robot = new TimedRobot(time, ComputerSettings.Parse([$"robot-protocol={protocol}"]).Protocol);
        using var signal = new CancellationTokenSource();
        List<string> mishaps = [];
        Dictionary<string, double> busyUntil = [];
        foreach (double wordEnd in promise.WordEnds.Where(end => end > 2 && random.Next(3) == 0))
        {
            // Most harm is done while a word is on its way.
            double from = wordEnd - 0.5 + (1.2 * random.NextDouble()), to = from + random.GetItems([0.1, 0.3, 0.6, 0.9, 1.2, 2, 4], 1)[0];
            string mishap = random.GetItems(["held", "held", "suspended", "suspended", "overrun", "full", "stuck", "unplugged", "silent"], 1)[0];
            string part = mishap == "overrun" ? "held" : mishap;
            if (from > busyUntil.GetValueOrDefault(part))
            {
                to += mishap == "overrun" ? 1.2 : 0;
                busyUntil[part] = to;
                mishaps.Add($"{mishap} {from:F2} to {to:F2}");
                Arrange(mishap, from, to, promise, time, pipe, robot);
            }
        }

        double signalAt = Length * (0.7 + (0.3 * random.NextDouble()));
        time.At(signalAt, signal.Cancel);
        promise.MustHalt("the signal", signalAt, SafetyPromise.Promptly);
        string[] settings = [$"motion-timeout={SafetyPromise.MotionTimeout}", $"robot-protocol={protocol}", $"resends={random.GetItems([0, 3, 10], 1)[0]}", $"halt-on-voice={(random.Next(4) == 0 ? "on" : "off")}"];
        BoardSettings all = ComputerSettings.Parse([.. settings, "speed=2", $"text-repeat={(seed % 2 == 1 ? "0.3" : "off")}"]);
        using var loop = new ListeningLoop(hasGrammar ? ToneGrammar.Driving : ToneModels.Full, all, robot, _ => { }, time);

        loop.Run(pipe, signal.Token);

        // Once the program has ended, a port that comes back gets nothing.
        bool isCutOff = robot.IsUnplugged || robot.IsFull || robot.IsStuck || time.Seconds - busyUntil.GetValueOrDefault("unplugged") < 0.3;
        robot.Acted.ForEach(acted => promise.Did(acted.Time, acted.Code, acted.Amount));
        Assert.Empty(promise.Breaches(isCutOff ? time.Seconds : double.MaxValue).Select(breach => $"Seed {seed}: {breach} Mishaps: {string.Join(", ", mishaps)}, signal {signalAt:F2}"));
        return promise;
    }

    private static void Arrange(string mishap, double from, double to, SafetyPromise promise, Timeline time, TimedPipe pipe, TimedRobot robot)
    {
        const double CatchUp = 0.2, Reopening = 0.25;
        switch (mishap)
        {
            case "held" or "overrun":
                time.Between(from, to, isOn => pipe.IsHeld = isOn);
                time.At(to - 0.001, mishap == "overrun" ? pipe.Overrun : () => { });
                promise.Deaf(from, to + CatchUp);
                if (to - from > 1 + SafetyPromise.Promptly)
                {
                    promise.MustHalt("a second without sound", from + 1, SafetyPromise.Promptly);
                }

                break;
            case "suspended":
                time.Suspend(from, to);
                promise.Outage(from, to);
                if (to - from > 1.1)
                {
                    promise.MustHalt("sound that is over a second old", to, SafetyPromise.Promptly);
                }

                break;
            case "silent":
                time.Between(from, to, isOn => robot.IsSilent = isOn);
                break;
            default:
                time.Between(from, to, mishap switch { "full" => isOn => robot.IsFull = isOn, "stuck" => isOn => robot.IsStuck = isOn, _ => isOn => robot.IsUnplugged = isOn });
                promise.Outage(from, to + (mishap == "unplugged" ? Reopening : 0));
                break;
        }
    }
}
