using EarRecognizer.VirtualBoard.Timing;

namespace nanoFramework.Runtime.Native;

internal static class GC
{
    public static void Run(bool compactHeap)
    {
        if (compactHeap)
        {
            throw new NotSupportedException("The virtual board does not know how long compaction takes.");
        }

        Meter.Running.CollectGarbage();
    }
}
