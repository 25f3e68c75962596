using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.TestSupport;
using EarRecognizer.VirtualBoard.Kernel;
using EarRecognizer.VirtualBoard.Timing;
using static EarRecognizer.Native.Exchange;

namespace EarRecognizer.Benchmarks.Kernel;

/// <summary>One call of ear_exchange, with two hops.</summary>
/// <param name="Instructions">Of each of <see cref="EmulatedKernel.Stages"/>.</param>
/// <param name="Modelled">What the virtual board charges for it, with no fast memory.</param>
internal sealed record CountedRead(long[] Instructions, int Frames, NativeWork Modelled);

/// <param name="CodeBytes">For each stage, the cache lines of the code that ran after loading.</param>
/// <param name="StateBytes">The model's plan, the scoring's and the recognizer's state, and the ring.</param>
/// <param name="TableBytes">The rearranged weights, which are constant once loaded.</param>
internal sealed record CountedRun(IReadOnlyList<CountedRead> Reads, int[] CodeBytes, int StackBytes, int StateBytes, int TableBytes);

/// <summary>The C kernel built for another processor, and traced under QEMU.</summary>
internal sealed class EmulatedKernel : IDisposable
{
    /// <summary>The stage with the layers' products. Those of codebooks and HMMs count with the stage that asks for them.</summary>
    public const string Products = "layers' matrix products";

    private const string Taps = "layers' taps and outputs";
    private const int ReadSamples = 2 * Framing.Hop;
    private const int ExchangeWords = AtDecisions + DecisionWords;

    /// <summary>The first has every other file too.</summary>
    private static readonly (string[] Files, string Stage)[] StageFiles =
    [
        (["ear_exchange"], "checks, report, decision"),
        (["ear_listener", "ear_hop_meter", "ear_band", "ear_clutter", "ear_endpointer"], "ring and endpointer"),
        (["ear_spectrum"], "window and FFT"),
        (["ear_mfcc"], "mel filters, log, DCT"),
        (["ear_matrix"], Products),
        (["ear_layer"], Taps),
        (["ear_quantizer", "ear_codebook"], "scaling, best code"),
        (["ear_outputs", "ear_search"], "search"),
    ];

    private static readonly string[] Options = ["-std=c11", "-O2", "-nostdlib", "-ffreestanding"];

    private readonly TempFolder _folder = new();
    private readonly Dictionary<string, int> _stageOfFunction = [];
    private readonly Processor _processor;
    private readonly string _qemu;
    private readonly string _program;

    public EmulatedKernel(Processor processor)
    {
        (_processor, _qemu) = (processor, Tools.Find(processor.Emulator[0], "qemu-user"));
        string gcc = Tools.Find(processor.ToolPrefix + "gcc", processor.Package), nm = Tools.Find(processor.ToolPrefix + "nm", processor.Package);
        string[] options = [.. Options, .. processor.Options, .. KernelSources.StrictOptions];
        var objects = new List<string>();
        foreach (string source in KernelSources.Files)
        {
            string name = Path.GetFileNameWithoutExtension(source);
            objects.Add(_folder.PathOf(name + ".o"));
            KernelSources.Run(gcc, [.. options, "-c", source, "-o", objects[^1]]);
            foreach (string[] symbol in KernelSources.Run(nm, "--defined-only", objects[^1]).Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Trim().Split(' ')))
            {
                _stageOfFunction[symbol[^1]] = symbol[^2] is "t" or "T" or "r" or "R"
                    ? Math.Max(0, Array.FindIndex(StageFiles, stage => stage.Files.Contains(name)))
                    : throw new InvalidOperationException($"{symbol[^1]} is a writable global, which the count of RAM would miss.");
            }
        }

        // libgcc gives the divisions for which a core has no instruction.
        _program = _folder.PathOf("kernel");
        string driver = Repository.PathOf("tests/EarRecognizer.Benchmarks/Kernel/kernel_driver.c");
        KernelSources.Run(gcc, [.. options, driver, .. objects, "-lgcc", "-o", _program]);
    }

    public static IReadOnlyList<string> Stages { get; } = [.. StageFiles.Select(stage => stage.Stage)];

    /// <summary>Plays a sound to the recognizer, and checks that all that it reports equals the C# core's.</summary>
    /// <param name="singleStep">Trace each instruction rather than each straight run of them. The count is the same, and far slower.</param>
    public CountedRun Run(Model model, short[] sound, bool singleStep = false)
    {
        byte[][] reads = [.. sound.Chunk(ReadSamples).Where(read => read.Length == ReadSamples)
            .Select(read => MemoryMarshal.AsBytes<short>([.. read.SelectMany(sample => new[] { sample, sample })]).ToArray())];
        string[] stepping = singleStep ? ["-singlestep"] : [];
        using Process qemu = ExternalProgram.Start(_qemu, [.. _processor.Emulator[1..], .. stepping, "-d", "in_asm,exec,nochain", _program]);
        using var output = new MemoryStream();
        Task reading = qemu.StandardOutput.BaseStream.CopyToAsync(output);
        Task writing = Task.Run(() => WriteInput(qemu.StandardInput.BaseStream, model, reads));
        (List<long[]> counts, int[] codeBytes) = Count(qemu.StandardError.BaseStream);
        qemu.WaitForExit();
        if (qemu.ExitCode != 0)
        {
            throw new InvalidOperationException($"The kernel failed under QEMU, with exit code {qemu.ExitCode}.");
        }

        Task.WaitAll(reading, writing);
        int[] values = MemoryMarshal.Cast<byte, int>(output.ToArray()).ToArray();
        int[][] reports = [.. values[..^3].Chunk(ExchangeWords)];
        if (!reports.SelectMany(report => report).SequenceEqual(CoreReports(model, reads)))
        {
            throw new InvalidOperationException($"With {model.Name}, the results on {_processor.Name} differ from the C# core's.");
        }

        var costs = new KernelCosts(model, fastBytes: 0);
        IEnumerable<CountedRead> measured = counts.Zip(reports, (count, report) =>
            new CountedRead(count, report[AtScoredFrames], KernelCosts.Exchanging(hops: 2, findsExtremes: false) + costs.NextFrames(report[AtScoredFrames]) + costs.Searching(report[AtSearchedStates])));
        return new CountedRun([.. measured], codeBytes, values[^3], values[^2], values[^1]);
    }

    public void Dispose() => _folder.Dispose();

    private static IEnumerable<int> CoreReports(Model model, byte[][] reads)
    {
        var core = new CoreExchange(new Recognizer(model, new ManagedKernel(), live: true, Recognizer.WordRingHops));
        var exchange = new int[ExchangeWords];
        exchange[AtOrders] = OrderAttend | OrderNoExtremes;
        return reads.SelectMany(read =>
        {
            core.Run(read, 0, 4, ReadSamples, exchange);
            return exchange;
        });
    }

    private static void WriteInput(Stream stream, Model model, byte[][] reads)
    {
        using var writer = new BinaryWriter(stream);
        writer.Write(model.Bytes.Length);
        writer.Write(model.Bytes);
        Array.ForEach(reads, writer.Write);
    }

    /// <summary>
    /// QEMU lists a block's instructions before it first runs, each on a line that begins with its
    /// address. Each run is a line "Trace 0: BLOCK [...] FUNCTION".
    /// </summary>
    private (List<long[]> Reads, int[] CodeBytes) Count(Stream trace)
    {
        using var reader = new StreamReader(trace, Encoding.ASCII, bufferSize: 1 << 16);
        var blockLengths = new Dictionary<string, int>();
        var listedLines = new List<long>();
        HashSet<long>[] codeLines = [.. StageFiles.Select(_ => new HashSet<long>())];
        var reads = new List<long[]>();
        long[]? read = null;
        int listed = 0;
        (int stage, int asker) = (0, 0);
        while (reader.ReadLine() is { } line)
        {
            if (line.StartsWith("0x", StringComparison.Ordinal))
            {
                listed++;
                listedLines.Add(Convert.ToInt64(line.Split(':')[0], 16) / Esp32Rates.CacheLineBytes);
            }

            if (line.Split(' ') is not ["Trace", _, string block, .., string function])
            {
                continue;
            }

            if (listed > 0)
            {
                (blockLengths[block], listed) = (listed, 0);
            }

            if (function == "run_all")
            {
                read = null;
            }
            else if (function == "run_read" && read is null)
            {
                reads.Add(read = new long[StageFiles.Length]);
            }

            // What libgcc does is charged to the stage that called it.
            stage = _stageOfFunction.GetValueOrDefault(function, function == "run_read" ? 0 : stage);
            asker = Stages[stage] == Products ? asker : stage;
            read?[Stages[asker] == Taps ? stage : asker] += blockLengths[block];
            codeLines[stage].UnionWith(read is null ? [] : listedLines);
            listedLines.Clear();
        }

        return (reads, [.. codeLines.Select(lines => lines.Count * Esp32Rates.CacheLineBytes)]);
    }
}
