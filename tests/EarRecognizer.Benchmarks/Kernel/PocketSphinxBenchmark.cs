using System.Runtime.InteropServices;
using System.Text.Json;
using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.TestSupport;
using EarRecognizer.Training.ModelFile;
using static System.FormattableString;

namespace EarRecognizer.Benchmarks.Kernel;

/// <summary>
/// `pocketsphinx DATA`: the CPU time and accuracy of `ear recognize` and of Debian's PocketSphinx on
/// the same clips. Each is one process, timed with its start-up. PocketSphinx gets a grammar and a
/// dictionary of only the model's words, and its audio already resampled.
/// </summary>
internal static class PocketSphinxBenchmark
{
    private const int Rounds = 3;
    private const int Children = -1;

    public static int Run(string[] args) => Tools.Explained(() =>
    {
        if (args is not [string data])
        {
            Console.Error.WriteLine("Usage: pocketsphinx DATA, where DATA/commands/dev has a folder of clips for each word.");
            return 2;
        }

        string corpus = Path.GetFullPath(Path.Combine(data, "commands", "dev"));
        string[] words = ModelFiles.Load(null).Words;
        Clip[] clips = [.. Corpus.Scan(corpus).Where(clip => words.Contains(clip.Word))];
        using var sphinx = new PocketSphinx($"#JSGF V1.0;\ngrammar commands;\npublic <command> = {string.Join(" | ", words)};\n", clips.Select(clip => clip.Path));
        string[] earArguments = ["recognize", "--json", .. clips.Select(clip => Path.Combine(corpus, clip.Word)).Distinct()];

        // In turns, so that a busy machine slows both alike.
        var (earSeconds, sphinxSeconds, earOutput) = (double.MaxValue, double.MaxValue, "");
        for (int round = 0; round < Rounds; round++)
        {
            earSeconds = Math.Min(earSeconds, CpuSeconds(() => Ear.RunAsProcess(null, earArguments), out earOutput));
            sphinxSeconds = Math.Min(sphinxSeconds, CpuSeconds(sphinx.Run, out _));
        }

        Dictionary<string, string?> earWords = Lines(earOutput).Select(ReadEarLine).ToDictionary();
        Console.WriteLine(Invariant($"{clips.Length} clips of {words.Length} words; user and system CPU time, the least of {Rounds} runs"));
        Print("ear recognize", earSeconds, clips.Count(clip => earWords.GetValueOrDefault(Path.GetFullPath(clip.Path)) == clip.Word));
        Print("PocketSphinx", sphinxSeconds, clips.Zip(sphinx.Heard()).Count(each => each.First.Word == each.Second));
        Console.WriteLine(Invariant($"ear is {sphinxSeconds / earSeconds:F1} times as fast"));
        return 0;

        void Print(string name, double seconds, int right) => Console.WriteLine(Invariant($"  {name,-15}{seconds,7:F2} s{100.0 * right / clips.Length,7:F1}% right"));
    });

    private static string[] Lines(string text) => text.Split('\n', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>The file, and the best word of its most confident utterance.</summary>
    private static (string File, string? Word) ReadEarLine(string line)
    {
        using var json = JsonDocument.Parse(line);
        string? word = json.RootElement.GetProperty("utterances").EnumerateArray()
            .OrderByDescending(utterance => utterance.GetProperty("confidence").GetDouble())
            .Select(utterance => utterance.GetProperty("best").GetString()).FirstOrDefault();
        return (Path.GetFullPath(json.RootElement.GetProperty("file").GetString()!), word);
    }

    private static double CpuSeconds(Func<ProgramResult> run, out string output)
    {
        double before = ChildrenSeconds();
        ProgramResult result = run();
        output = result.ExitCode == 0 ? result.Output : throw new UserException($"A recognizer ended with exit code {result.ExitCode}. {result.Errors}");
        return ChildrenSeconds() - before;
    }

    /// <summary>.NET forgets a process's CPU time when it ends. struct rusage begins with two timevals.</summary>
    private static double ChildrenSeconds()
    {
        var usage = new nint[18];
        return GetUsage(Children, usage) == 0
            ? usage[0] + usage[2] + (((int)usage[1] + (int)usage[3]) / 1e6)
            : throw new InvalidOperationException("getrusage failed.");
    }

    [DllImport("libc", EntryPoint = "getrusage")]
    private static extern int GetUsage(int who, [Out] nint[] usage);
}
