namespace EarRecognizer.VirtualBoard.Timing;

/// <summary>The modelled speed of an ESP32 at 240 MHz with flash and PSRAM at 40 MHz, in nanoseconds. docs/speed.md says where it comes from.</summary>
internal static class Esp32Rates
{
    /// <summary>What nanoCLR does in one x86-64 instruction, in a loop that stays in the cache.</summary>
    public const int TightInstruction = 20;

    /// <summary>The same in code that runs once and moves on, and so misses the cache.</summary>
    public const int ScatteredInstruction = 40;

    /// <summary>An instruction of compiled C, at 1.4 cycles.</summary>
    public const double NativeInstruction = 1.4 * 1000 / 240;

    public const int FlashMiss = 4000;
    public const int PsramMiss = 2100;
    public const int CacheLineBytes = 32;

    /// <summary>To pass once over bytes of the managed heap that are not in the cache.</summary>
    public static long Psram(long bytes) => bytes * PsramMiss / CacheLineBytes;

    /// <summary>The same for code or constants in flash.</summary>
    public static long Flash(long bytes) => bytes * FlashMiss / CacheLineBytes;
}
