using System.Text.Json;
using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using EarRecognizer.VirtualBoard.Demo;
using static System.FormattableString;

namespace EarRecognizer.Benchmarks.Kernel;

/// <summary>`kernel [--json] [--singlestep] [MODEL...]`: the C kernel's Xtensa instructions for a frame of speech, and its RAM.</summary>
internal static class KernelBenchmark
{
    private const string Basic = "basic";

    /// <summary>The demo's first two words.</summary>
    private const int MeasuredSamples = 3 * Framing.SampleRate;

    private const double Esp32InstructionsPerFrame = 240e6 * Framing.Hop / Framing.SampleRate;

    public static int Run(string[] args) => Tools.Explained(() =>
    {
        string[] names = args.Where(arg => arg is not ("--json" or "--singlestep")).ToArray() is { Length: > 0 } given ? given : [Basic, "drive"];
        using var kernel = new XtensaKernel();
        var means = new Dictionary<string, long>();
        foreach (string name in names)
        {
            Model model = name == Basic ? TrainBasic(DemoWords()) : ModelFiles.Load(name);
            means[name] = Print(name, model, kernel.Run(model, DemoSpeech.Samples()[..MeasuredSamples], args.Contains("--singlestep")));
        }

        Console.WriteLine("Instructions are not ESP32 cycles: loads, taken branches and cache misses take more than one.");
        if (args.Contains("--json"))
        {
            Console.WriteLine(JsonSerializer.Serialize(means));
        }

        return 0;
    });

    /// <summary>The demo's words, cut where the endpointer finds them, which is at whole hops.</summary>
    private static short[][] DemoWords()
    {
        short[] samples = DemoSpeech.Samples();
        return [.. BasicRecipe.Cutter.CutAll(samples).Select(word => samples[word.Start..word.End])];
    }

    /// <summary>Each of the eight takes is a word of its own, for as many HMMs as `drive` has. A model's cost lies in its shape, not in its skill.</summary>
    private static Model TrainBasic(short[][] spoken)
    {
        Take[] takes = [.. spoken.Select((samples, i) => new Take(new Clip("demo", Invariant($"word{i}"), "demo"), samples))];
        Vocabulary vocabulary = new VocabularyPlan([.. takes.Select(take => take.Clip.Word)]).Resolve();
        return Trainer.Train(new TrainingRequest(vocabulary, takes) { Recipe = Recipe.Basic }, IWorkLog.None).Model;
    }

    /// <summary>Returns the mean for a frame, over the reads that have one for each hop that is heard.</summary>
    private static long Print(string name, Model model, XtensaRun run)
    {
        int frames = 2 / model.Timing.HopsPerFrame;
        XtensaRead[] reads = [.. run.Reads.Where(read => read.Frames == frames)];
        long mean = (long)Math.Round(reads.Average(read => read.Instructions.Sum()) / frames);
        Console.WriteLine(Invariant($"{name}: {model.Multiplies:N0} multiplies, {model.HmmCount} HMMs, {frames * reads.Length} frames of synthesized speech, results equal to the C# core's"));
        for (int stage = 0; stage < XtensaKernel.Stages.Count; stage++)
        {
            Row(XtensaKernel.Stages[stage], reads.Average(read => read.Instructions[stage]) / frames, Invariant($"instructions in {run.CodeBytes[stage]:N0} bytes of code"));
        }

        Row("mean frame", mean, Invariant($"instructions; {100 * mean / model.Timing.HopsPerFrame / Esp32InstructionsPerFrame:F1}% of 240 MHz if each took one cycle"));
        Row("worst frame", reads.Max(read => read.Instructions.Sum()) / frames, "instructions");
        Row("charged", reads.Average(read => read.Modelled.Instructions) / frames, "instructions, by the virtual board");
        Row("working RAM", run.StackBytes + run.StateBytes, Invariant($"bytes: {run.StackBytes:N0} of stack and {run.StateBytes:N0} of state"));
        Row("tables", model.Bytes.Length + run.TableBytes, Invariant($"bytes: the model's {model.Bytes.Length:N0} and {run.TableBytes:N0} of rearranged weights"));
        Console.WriteLine();
        return mean;

        static void Row(string label, double value, string unit) => Console.WriteLine(Invariant($"  {label,-26}{value,9:N0} {unit}").TrimEnd());
    }
}
