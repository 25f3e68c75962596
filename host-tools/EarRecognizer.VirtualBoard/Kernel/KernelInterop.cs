using EarRecognizer.VirtualBoard.Kernel;

namespace EarRecognizer.Native;

/// <summary>Stands in for the externs of firmware/EarRecognizer.Native, which only nanoCLR can bind.</summary>
internal static class KernelInterop
{
    /// <summary>The kernel of the board whose firmware runs on this thread. Null is the stock image.</summary>
    [field: ThreadStatic]
    public static IImageKernel? Installed { get; set; }

    /// <summary>nanoCLR loads an assembly whose native part is missing, and throws this at each call.</summary>
    private static IImageKernel Kernel => Installed ?? throw new NotSupportedException();

    public static int Version() => Kernel.Version();

    public static int WorkspaceWords(byte[] model) => Kernel.WorkspaceWords(model);

    public static int Load(byte[] model, int[] workspace) => Kernel.Load(model, workspace);

    public static int Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity) =>
        Kernel.Listen(pcm, offset, stride, ring, position, activity);

    public static int Score(byte[] model, int[] workspace, short[] ring, int position, int frameIndex, short[] featuresQ6, byte[] codes, int[] costsQ8) =>
        Kernel.Score(model, workspace, ring, position, frameIndex, featuresQ6, codes, costsQ8);

    public static int RecognizerWords(byte[] model) => Kernel.RecognizerWords(model);

    public static int Start(byte[] model, int[] workspace) => Kernel.Start(model, workspace);

    public static int Exchange(byte[] model, int[] workspace, byte[] pcm, int offset, int stride, int count, int[] exchange) =>
        Kernel.Exchange(model, workspace, pcm, offset, stride, count, exchange);
}
