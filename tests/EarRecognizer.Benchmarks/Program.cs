using System.Globalization;
using EarRecognizer.Common;

namespace EarRecognizer.Benchmarks;

internal static class Program
{
    private static readonly Dictionary<string, Func<string[], int>> Benchmarks = new()
    {
        ["recognition"] = Recognition.CrowdBenchmark.Run,
        ["listening"] = Recognition.ListeningBenchmark.Run,
        ["words"] = Recognition.WordsBenchmark.Run,
        ["phrases"] = Phrases.PhraseBenchmark.Run,
        ["templates"] = Templates.TemplateBenchmarks.Run,
        ["field"] = Field.FieldBenchmark.Run,
        ["board-time"] = Time.BoardTimeBenchmark.Run,
        ["robots"] = Time.RobotsBenchmark.Run,
        ["listen"] = Listening.ListenBenchmark.Run,
        ["kernel"] = Kernel.KernelBenchmark.Run,
        ["pocketsphinx"] = Kernel.PocketSphinxBenchmark.Run,
    };

    private static int Main(string[] args)
    {
        if (args.Length == 0 || !Benchmarks.TryGetValue(args[0], out var run))
        {
            Console.Error.WriteLine("Name a benchmark: " + string.Join(", ", Benchmarks.Keys));
            return 2;
        }

        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        try
        {
            return run(args[1..]);
        }
        catch (UserException error)
        {
            Console.Error.WriteLine(error.Message);
            return 1;
        }
    }
}
