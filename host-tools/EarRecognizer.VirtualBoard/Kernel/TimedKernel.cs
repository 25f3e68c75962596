using System.Runtime.CompilerServices;
using EarRecognizer.Core;
using EarRecognizer.VirtualBoard.Timing;
using Places = EarRecognizer.Native.Exchange;

namespace EarRecognizer.VirtualBoard.Kernel;

/// <summary>Charges the board for the C kernel's work, at <see cref="KernelCosts"/>.</summary>
/// <param name="hasInternalRam">False where the glue is refused its fast memory.</param>
internal sealed class TimedKernel(IImageKernel kernel, bool hasInternalRam) : IImageKernel
{
    // The interpreter's way in, and the glue's work on each argument.
    private const int CallInstructions = 480;
    private const int ArgumentInstructions = 45;

    private readonly ConditionalWeakTable<int[], KernelCosts> _loaded = [];

    public int Version() => kernel.Version();

    public int WorkspaceWords(byte[] model) => Measure(model, kernel.WorkspaceWords(model));

    public int RecognizerWords(byte[] model) => Measure(model, kernel.RecognizerWords(model));

    public int Load(byte[] model, int[] workspace) => Load(model, workspace, fastBytes: 0, kernel.Load(model, workspace));

    public int Start(byte[] model, int[] workspace) => Load(model, workspace, hasInternalRam ? KernelCosts.InternalRamBytes : 0, kernel.Start(model, workspace));

    public int Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity)
    {
        Charge("kernel: listen", arguments: 6, KernelCosts.Listening);
        return kernel.Listen(pcm, offset, stride, ring, position, activity);
    }

    public int Score(byte[] model, int[] workspace, short[] ring, int position, int frameIndex, short[] featuresQ6, byte[] codes, int[] costsQ8)
    {
        int status = kernel.Score(model, workspace, ring, position, frameIndex, featuresQ6, codes, costsQ8);
        if (_loaded.TryGetValue(workspace, out KernelCosts? costs))
        {
            Charge("kernel: score", arguments: 8, costs.Frame(frameIndex, costsQ8));
        }

        return status;
    }

    public int Exchange(byte[] model, int[] workspace, byte[] pcm, int offset, int stride, int count, int[] exchange)
    {
        int decisions = kernel.Exchange(model, workspace, pcm, offset, stride, count, exchange);
        bool findsExtremes = decisions >= 0 && (exchange[Places.AtOrders] & Places.OrderNoExtremes) == 0;
        Charge("kernel: listen", arguments: 7, KernelCosts.Exchanging((count + Framing.Hop - 1) / Framing.Hop, findsExtremes) + (Math.Max(decisions, 0) * KernelCosts.Deciding));
        if (decisions >= 0 && _loaded.TryGetValue(workspace, out KernelCosts? costs))
        {
            Meter.Running.Charge("kernel: score", (costs.NextFrames(exchange[Places.AtScoredFrames]) + costs.Searching(exchange[Places.AtSearchedStates])).Nanoseconds);
        }

        return decisions;
    }

    private static void Charge(string what, int arguments, NativeWork work)
    {
        Meter.Add("kernel: glue", CallInstructions + (arguments * ArgumentInstructions), 0);
        Meter.Running.Charge(what, work.Nanoseconds);
    }

    private static int Measure(byte[] model, int words)
    {
        Charge("kernel: load", arguments: 1, new NativeWork(model.Length, FlashBytes: 4096, PsramBytes: model.Length / 8));
        return words;
    }

    private int Load(byte[] model, int[] workspace, int fastBytes, int status)
    {
        Charge("kernel: load", arguments: 2, KernelCosts.Loading(model.Length));
        if (status >= 0)
        {
            _loaded.AddOrUpdate(workspace, new KernelCosts(Model.Parse(model), fastBytes));
        }

        return status;
    }
}
