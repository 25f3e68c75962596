using System.Runtime.CompilerServices;

namespace EarRecognizer.VirtualBoard.Timing;

/// <summary>The weaver puts these in place of the library's methods, to charge for the bytes that they move. It counts the call itself.</summary>
internal static class MeteredArrays
{
    public static void Copy(Array source, Array destination, int length) => Copy(source, 0, destination, 0, length);

    public static void Copy(Array source, int sourceIndex, Array destination, int destinationIndex, int length)
    {
        const int ReferenceInstructions = 50;
        Array.Copy(source, sourceIndex, destination, destinationIndex, length);
        Meter.Add("Array.Copy", 0, HoldsReferences(source) ? (long)ReferenceInstructions * length : 0);
        Meter.Running.Charge("Array.Copy", Esp32Rates.Psram(2 * Bytes(source, length)));
    }

    public static void Clear(Array array, int index, int length)
    {
        Array.Clear(array, index, length);
        Meter.Running.Charge("Array.Clear", Esp32Rates.Psram(Bytes(array, length)));
    }

    public static void InitializeArray(Array array, RuntimeFieldHandle data)
    {
        RuntimeHelpers.InitializeArray(array, data);
        long bytes = Bytes(array, array.Length);
        Meter.Running.Charge("array initialiser", Esp32Rates.Flash(bytes) + Esp32Rates.Psram(bytes));
    }

    private static bool HoldsReferences(Array array) => array is object[];

    private static long Bytes(Array array, long length) => length * (HoldsReferences(array) ? NanoHeap.BlockBytes : Buffer.ByteLength(array) / Math.Max(1, array.Length));
}
