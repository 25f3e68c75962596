using System.Globalization;
using System.Text.Json;
using EarRecognizer.Board.Tests.Field;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Benchmarks.Time;

/// <summary>The modelled load and delays of each image, on the virtual board. docs/speed.md explains the fields.</summary>
internal static class BoardTimeBenchmark
{
    /// <summary>The time model may be out by this much.</summary>
    public const double Slower = 1.4;

    private const string Usage = "board-time [DATA] [--json] [--profile] [--image=kernel|stock] [--model=M] [--slowdown=X] [--tune] [--every=N]";
    private const int ProfileLines = 28;

    public static int Run(string[] args)
    {
        string[] places = Array.FindAll(args, arg => !arg.StartsWith("--", StringComparison.Ordinal));
        Dictionary<string, string> options = args.Except(places).Select(arg => arg[2..].Split('=', 2)).ToDictionary(parts => parts[0], parts => parts[^1]);
        string[] images = options.TryGetValue("image", out string? only) ? [only] : ["kernel", "stock"];
        if (places.Length > 1 || options.Keys.Any(name => !Usage.Contains($"[--{name}", StringComparison.Ordinal)) || images[0] is not ("kernel" or "stock"))
        {
            Console.Error.WriteLine("Usage: " + Usage);
            return 2;
        }

        RecordedRows? recorded = places is [string data]
            ? new(data, options.ContainsKey("tune") ? "train" : "dev", int.Parse(options.GetValueOrDefault("every", "1"), CultureInfo.InvariantCulture))
            : null;
        foreach (string image in images)
        {
            var rig = new FieldRig(
                ModelFiles.Load(options.GetValueOrDefault("model", image == "stock" ? "drive-light" : "drive")),
                new BoardOptions { Stock = image == "stock", Slowdown = double.Parse(options.GetValueOrDefault("slowdown", "1"), CultureInfo.InvariantCulture) });
            if (options.ContainsKey("profile"))
            {
                Profile(image, rig with { Options = rig.Options with { Profile = [] } });
                continue;
            }

            (string Name, object Value)[] figures = [("image", image), .. OnDemo(rig), .. recorded?.Of(rig) ?? []];
            Console.WriteLine(options.ContainsKey("json")
                ? JsonSerializer.Serialize(figures.ToDictionary())
                : string.Concat(figures.Select(figure => $"{figure.Name,-28}{figure.Value}\n")));
        }

        return 0;
    }

    private static IEnumerable<(string Name, object Value)> OnDemo(FieldRig rig)
    {
        Script demo = Script.OfDemo();
        TimedRun run = TimedRun.Play(rig, demo);
        (TimeSpan boot, TimeSpan flash) = TimedRun.BootAndFlash(rig);
        return
        [
            ("load", Math.Round(run.Load, 3)),
            .. RecordedRows.Delays("answer", run.Delays),
            ("answers", run.Delays.Count),
            ("model", rig.Model.Name),
            ("watchedLoad", Math.Round(TimedRun.Play(rig, demo, watched: true).Load, 3)),
            .. rig.Options.Stock ? [] : WithoutInternalRam(rig with { Options = rig.Options with { RefusesInternalRam = true } }, demo),
            ("quietLoad", Math.Round(TimedRun.QuietLoad(rig, watched: false), 3)),
            ("watchedQuietLoad", Math.Round(TimedRun.QuietLoad(rig, watched: true), 3)),
            ("slowerLostSamples", TimedRun.Play(rig with { Options = rig.Options with { Slowdown = Slower * rig.Options.Slowdown } }, demo, watched: true).LostSamples),
            ("instructionsPerHop", TimedRun.InstructionsPerHop(rig)),
            ("bootMs", Math.Round(boot.TotalMilliseconds)),
            ("flashMs", Math.Round(flash.TotalMilliseconds)),
        ];
    }

    private static (string Name, object Value)[] WithoutInternalRam(FieldRig rig, Script demo) =>
        [("psramLoad", Math.Round(TimedRun.Play(rig, demo).Load, 3)), ("psramWatchedLoad", Math.Round(TimedRun.Play(rig, demo, watched: true).Load, 3))];

    private static void Profile(string image, FieldRig rig)
    {
        Dictionary<string, long> profile = rig.Options.Profile!;
        TimedRun.QuietLoad(rig, watched: false);
        Dictionary<string, long> quiet = new(profile);
        Print("a second in a quiet room", quiet, 60);

        // What the quiet between the words would have cost anyway is taken off.
        Script demo = Script.OfDemo();
        TimedRun.Play(rig, demo);
        Dictionary<string, long> spoken = new(profile);
        Print("more for each of the demo's words", Less(spoken, quiet, (demo.Words[^1].End + 2) / 60), demo.Words.Count);

        TimedRun.QuietLoad(rig, watched: true);
        Dictionary<string, long> watching = Less(profile, quiet, 1);
        Print("more for a second in a quiet room with a PC watching", watching, 60);
        TimedRun.Play(rig, demo, watched: true);
        Print("more for each word with a PC watching", Less(Less(profile, spoken, 1), watching, (demo.Words[^1].End + 2) / 60), demo.Words.Count);

        profile.Clear();
        TimedRun.BootAndFlash(rig);
        Print("booting with the model on the drive and then flashing it", profile, 1);

        void Print(string title, Dictionary<string, long> nanoseconds, double count)
        {
            double total = nanoseconds.Values.Sum();
            double recognizing = nanoseconds.Where(entry => entry.Key.Split('.', ':')[0] is "Core" or "Native" or "kernel").Sum(entry => entry.Value);
            Console.WriteLine($"{image}, {rig.Model.Name}, {title}: {total / count / 1e6:F1} modelled ms, {(total - recognizing) / count / 1e6:F1} of them outside the Core and the kernel");
            foreach ((string name, long spent) in nanoseconds.OrderByDescending(entry => entry.Value).Take(ProfileLines).Where(entry => entry.Value > total / 200))
            {
                Console.WriteLine($"{spent / count / 1e6,10:F2} ms {100 * spent / total,5:F1}%  {name}");
            }
        }
    }

    private static Dictionary<string, long> Less(Dictionary<string, long> all, Dictionary<string, long> part, double times) =>
        all.ToDictionary(entry => entry.Key, entry => entry.Value - (long)(times * part.GetValueOrDefault(entry.Key)));
}
