using System.Reflection;
using System.Runtime.CompilerServices;

namespace EarRecognizer.VirtualBoard.Timing;

/// <summary>The woven firmware. It is built on this assembly's device APIs, and so can only be loaded by name.</summary>
internal static class FirmwareImage
{
    private static readonly Assembly Firmware = Assembly.Load("EarRecognizer.MeteredFirmware");
    private static readonly Action Main = Firmware.GetType("EarRecognizer.App.Program", throwOnError: true)!.GetMethod("Main")!.CreateDelegate<Action>();
    private static readonly long StaticsNanoseconds = RunStaticInitialisers();

    // Without it the initialisers could run after the board's meter has been put in place.
    static FirmwareImage()
    {
    }

    public static void Run(Meter meter)
    {
        Meter.Running = meter;
        meter.Charge("static initialisers", StaticsNanoseconds);
        Main();
    }

    // nanoCLR runs them all at each boot. Here they run once for the process, and no board may be the one to pay.
    private static long RunStaticInitialisers()
    {
        Meter.Running = new Meter();
        foreach (Type type in Firmware.GetTypes())
        {
            RuntimeHelpers.RunClassConstructor(type.TypeHandle);
        }

        return Meter.Running.TakeNanoseconds();
    }
}
