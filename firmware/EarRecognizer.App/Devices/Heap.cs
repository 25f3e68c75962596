namespace EarRecognizer.App.Devices
{
    /// <summary>
    /// The drivers allocate on every call, and nanoCLR collects only when its heap is full, which then
    /// holds the loop up for a third of a second. Collecting often keeps each pause to milliseconds.
    /// </summary>
    internal static class Heap
    {
        public const int CollectEveryMs = 10000;

        public static void Collect() => nanoFramework.Runtime.Native.GC.Run(compactHeap: false);
    }
}
