using System.Runtime.CompilerServices;
using EarRecognizer.Core;

namespace EarRecognizer.VirtualBoard.Kernel;

/// <summary>The C# core in the C kernel's place. The results are the same, and no C compiler is needed.</summary>
/// <param name="matrices">Null for the firmware's own.</param>
internal sealed class CoreImageKernel(IMatrixFactory? matrices = null) : IImageKernel
{
    private const int Ok = 0;
    private const int NotLoaded = -3;

    /// <summary>As in the C kernel, a loaded model and its word belong to a workspace.</summary>
    private readonly ConditionalWeakTable<int[], ManagedKernel> _loaded = [];
    private readonly ConditionalWeakTable<int[], CoreExchange> _started = [];

    public int Version() => 5;

    public int WorkspaceWords(byte[] model) => 1;

    public int Load(byte[] model, int[] workspace)
    {
        var kernel = new ManagedKernel(matrices ?? new PackedMatrixFactory());
        kernel.Load(Model.Parse(model));
        _loaded.AddOrUpdate(workspace, kernel);
        return Ok;
    }

    public int Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity)
    {
        HopMeter.Listen(pcm, offset, stride, ring, position, activity);
        return Ok;
    }

    public int Score(byte[] model, int[] workspace, short[] ring, int position, int frameIndex, short[] featuresQ6, byte[] codes, int[] costsQ8)
    {
        if (!_loaded.TryGetValue(workspace, out ManagedKernel? kernel))
        {
            return NotLoaded;
        }

        kernel.Score(ring, position, frameIndex, featuresQ6, codes, costsQ8);
        return Ok;
    }

    public int RecognizerWords(byte[] model) => 1;

    public int Start(byte[] model, int[] workspace)
    {
        var kernel = new ManagedKernel(matrices ?? new PackedMatrixFactory());
        _started.AddOrUpdate(workspace, new CoreExchange(new Recognizer(Model.Parse(model), kernel, live: true, Recognizer.WordRingHops)));
        return Ok;
    }

    public int Exchange(byte[] model, int[] workspace, byte[] pcm, int offset, int stride, int count, int[] exchange) =>
        _started.TryGetValue(workspace, out CoreExchange? recognizer) ? recognizer.Run(pcm, offset, stride, count, exchange) : NotLoaded;
}
