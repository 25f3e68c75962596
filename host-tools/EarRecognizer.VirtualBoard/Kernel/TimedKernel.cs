using System.Runtime.CompilerServices;
using EarRecognizer.Core;
using EarRecognizer.VirtualBoard.Timing;

namespace EarRecognizer.VirtualBoard.Kernel;

/// <summary>
/// Charges the board for the C kernel's work, by the model's shape. The instructions are fitted to the
/// `kernel` benchmark's Xtensa counts. Between two calls the interpreter empties the cache.
/// </summary>
internal sealed class TimedKernel(IImageKernel kernel) : IImageKernel
{
    // The interpreter's way in, and the glue's work on each argument.
    private const int CallInstructions = 480;
    private const int ArgumentInstructions = 45;

    private const int FrontEndInstructions = 18720;

    // The kernel's code and the front end's tables, and then its frame, scratch and state.
    private const int FrameFlashBytes = 6 * 1024;
    private const int FramePsramBytes = 4 * 1024;

    private readonly ConditionalWeakTable<int[], Model> _loaded = [];

    public int Version() => kernel.Version();

    public int WorkspaceWords(byte[] model)
    {
        Charge("kernel: load", arguments: 1, instructions: model.Length, flashBytes: 2048, psramBytes: model.Length / 8);
        return kernel.WorkspaceWords(model);
    }

    public int Load(byte[] model, int[] workspace)
    {
        // The checksum, and the rearranged copy of the weights.
        Charge("kernel: load", arguments: 2, instructions: 60L * model.Length, flashBytes: 4096, psramBytes: 3 * model.Length);
        _loaded.AddOrUpdate(workspace, Model.Parse(model));
        return kernel.Load(model, workspace);
    }

    public int Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity)
    {
        Charge("kernel: listen", arguments: 6, instructions: 1600, flashBytes: 512, psramBytes: Framing.Hop * sizeof(short));
        return kernel.Listen(pcm, offset, stride, ring, position, activity);
    }

    public int Score(byte[] model, int[] workspace, short[] ring, int position, int frameIndex, short[] featuresQ6, byte[] codes, int[] costsQ8)
    {
        if (_loaded.TryGetValue(workspace, out Model? shape))
        {
            int states = shape.HmmCount * Framing.StateCount;
            double instructions = FrontEndInstructions + (2.5 * shape.Multiplies) + (30 * shape.Layers.Sum(layer => layer.Outputs))
                + (500 * shape.StreamCount) + (states * (21 + (3 * shape.StreamCount)));

            // A weight is a byte, and each stream has a byte for each state.
            Charge("kernel: score", arguments: 8, (long)instructions, FrameFlashBytes, FramePsramBytes + shape.Multiplies + (states * shape.StreamCount));
        }

        return kernel.Score(model, workspace, ring, position, frameIndex, featuresQ6, codes, costsQ8);
    }

    private static void Charge(string what, int arguments, long instructions, int flashBytes, int psramBytes)
    {
        Meter.Add("kernel: glue", CallInstructions + (arguments * ArgumentInstructions), 0);
        Meter.Running.Charge(what, (long)(instructions * Esp32Rates.NativeInstruction) + Esp32Rates.Flash(flashBytes) + Esp32Rates.Psram(psramBytes));
    }
}
