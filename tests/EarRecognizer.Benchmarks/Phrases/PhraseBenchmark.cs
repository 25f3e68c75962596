using EarRecognizer.Benchmarks.Kernel;
using EarRecognizer.Benchmarks.Recognition;
using EarRecognizer.Benchmarks.Time;
using EarRecognizer.Board.Tests.Field;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using MathNet.Numerics.Statistics;
using static EarRecognizer.Benchmarks.Recognition.CrowdBenchmark;

namespace EarRecognizer.Benchmarks.Phrases;

/// <summary>Amounts, corrections, stumbles and sentences: the figures of docs/grammars.md.</summary>
internal static class PhraseBenchmark
{
    private const string Usage = "Usage: phrases DATA [--drive=MODEL] [--rover=MODEL] [--tune] [stumbles|amounts|numbers|wake|sentences|talk|time ...]";

    private static readonly string[] WakeWords = ["computer", "jarvis", "snowboy"];

    public static int Run(string[] args)
    {
        string[] places = Array.FindAll(args, arg => !arg.StartsWith("--", StringComparison.Ordinal));
        Dictionary<string, string> options = args.Except(places).Select(arg => arg[2..].Split('=', 2)).ToDictionary(parts => parts[0], parts => parts[^1]);
        if (places is not [string root, .. var wanted] || options.Keys.Any(name => !Usage.Contains($"[--{name}", StringComparison.Ordinal)))
        {
            throw new UsageException(Usage);
        }

        var (data, tunes) = (new DataFolder(root), options.ContainsKey("tune"));
        var (spliced, sentences, synthesized) = (new SplicedRows(data, tunes), new SentenceRows(data, tunes), new SynthesizedRows(tunes));
        var (drive, rover) = (ModelFiles.Load(options.GetValueOrDefault("drive")), ModelFiles.Load(options.GetValueOrDefault("rover", "rover")));
        Model Typed(string grammar) => GrammarRecipe.Type(grammar, drive).Model;
        Dictionary<string, Action> parts = new()
        {
            ["stumbles"] = () => Print(drive, spliced.Alone(), spliced.Corrections(), spliced.Rush(), spliced.AfterUh(), spliced.Stuttered(), spliced.BrokenStop()),
            ["amounts"] = () => Print(rover, spliced.WordAndDigit(), spliced.WordAndStrangersDigit(), spliced.BareWord(), spliced.WordAndOther(), synthesized.Rover()),
            ["numbers"] = () =>
            {
                Print(Typed(SentenceRows.AmountsGrammar), sentences.Amounts());
                PrintBesideSphinx("strings of numbers", [sentences.Strings()], Typed);
            },
            ["wake"] = () => Array.ForEach(WakeWords, name => Print(WithWakeWord(drive, name), spliced.AfterWakeWord(name), synthesized.AfterWakeWord(name))),
            ["sentences"] = () => Array.ForEach(["librispeech", "speechocean"], corpus => PrintBesideSphinx($"sentences of {corpus}", sentences.Sentences(corpus, PocketSphinx.KnownWords().Contains), Typed)),
            ["talk"] = () => PrintFalseCommands(new FieldRig(rover, stock: false), data),
            ["time"] = () => PrintTime(new FieldRig(rover, stock: false), synthesized),
        };
        foreach (string part in wanted is [] ? [.. parts.Keys] : wanted)
        {
            parts.GetValueOrDefault(part, () => throw new UsageException(Usage))();
        }

        return 0;
    }

    public static Model WithWakeWord(Model drive, string name) => new Recognition.Words.Bench(new DataFolder(""), drive, drive, talkHours: 0)
        .Train(new VocabularyPlan([name]) { TypedWords = [name], WakeWord = name }, [], drive);

    private static void Print(Model model, params Row[] rows) => Array.ForEach(rows, row => Console.WriteLine(row.Measure(model)));

    private static void PrintBesideSphinx(string name, Script[] scripts, Func<string, Model> train)
    {
        Console.WriteLine(SentenceRows.Measure(name, scripts, train));
        double exact = scripts.SelectMany(script =>
        {
            using var sphinx = new PocketSphinx(script.Grammar, script.Sentences.Select(sentence => sentence.Take.Clip.Path));
            sphinx.Run();
            return script.Sentences.Zip(sphinx.Heard(), (said, heard) => string.Join(' ', said.Words) == heard ? 1 : 0).ToArray();
        }).Average();
        Console.WriteLine($"  PocketSphinx, which rejects nothing: exactly {Percent(exact)}");
    }

    private static void PrintFalseCommands(FieldRig rig, DataFolder data)
    {
        foreach (var (name, recordings) in new[] { ("talk/dev", data.Talk(without: "stop")), ("sounds/dev", data.Sounds("sounds/dev")) })
        {
            var (stops, others) = rig.PerHour(recordings, pauseSeconds: 0.3);
            Console.WriteLine($"{rig.Model.Name} in an hour of {name}: {stops:0.0} stops, {others:0.0} other commands");
        }
    }

    private static void PrintTime(FieldRig rig, SynthesizedRows synthesized)
    {
        TimedRun[] runs = [.. synthesized.Takes(SynthesizedRows.RoverPhrases).Select(take => TimedRun.Play(rig, Time.Script.Spaced([take.Phrase with { Text = take.Wanted.Split(' ')[0] }], 0)))];
        double[] delays = [.. runs.SelectMany(run => run.Delays)];
        Console.WriteLine($"{rig.Model.Name}, modelled: load {Percent(runs.Average(run => run.Load))} during a phrase, and {Percent(runs.Max(run => run.Load))} at most; "
            + $"answered after {1000 * delays.Median():0} ms in the median, and {1000 * delays.Percentile(95):0} ms for 95%; {runs.Sum(run => run.LostSamples)} samples lost");
    }
}
