namespace EarRecognizer.VirtualBoard.Timing;

/// <summary>What one call of a device's API costs.</summary>
/// <param name="Instructions">Its managed side and the way into native code, counted on nanoCLR for Linux.</param>
/// <param name="NativeUs">Its driver, estimated from the source.</param>
/// <param name="NativeNsEach">Likewise, for each byte.</param>
/// <param name="Objects">The blocks of each object that it allocates.</param>
internal sealed record DriverCall(string Name, int Instructions, int NativeUs = 0, int NativeNsEach = 0, params int[] Objects)
{
    public static DriverCall Timer { get; } = new("HighResTimer.GetCurrent", 970, NativeUs: 5);

    public static DriverCall NewSpan { get; } = new("new SpanByte", 2500, Objects: 4);

    /// <summary>The span is copied on its way. The ROM looks each byte up in a table.</summary>
    public static DriverCall Crc { get; } = new("Crc32 in ROM", 2200, NativeUs: 15, NativeNsEach: 120, Objects: 4);

    /// <summary>The driver moves each byte through a table, and takes the DMA's queue for every 120.</summary>
    public static DriverCall I2sRead { get; } = new("I2sDevice.Read", 560, NativeUs: 60, NativeNsEach: 250);

    public static DriverCall I2cWrite { get; } = new("I2cDevice.Write", 6000, NativeUs: 400, Objects: [4, 4, 3]);

    public static DriverCall BytesToRead { get; } = new("SerialPort.BytesToRead", 670, NativeUs: 5);

    public static DriverCall SerialRead { get; } = new("SerialPort.Read", 640, NativeUs: 30, NativeNsEach: 130);

    public static DriverCall SerialWrite { get; } = new("SerialPort.Write", 620, NativeUs: 60, NativeNsEach: 200);

    /// <summary>The interrupt, and the task that moves received bytes to the port's buffer.</summary>
    public static DriverCall SerialChunk { get; } = new("receiving serial bytes", 0, NativeUs: 100, NativeNsEach: 300);

    /// <summary>An estimate from the source: a thread, an event object, two locks and some twenty calls.</summary>
    public static DriverCall SerialEvent { get; } = new("a serial event's thread", 25000, Objects: [2, 5, 3]);

    public static DriverCall NewPinValue { get; } = new("new PinValue", 2080, Objects: 2);

    public static DriverCall TestPinValue { get; } = new("PinValue to bool", 1550, Objects: 2);

    /// <summary>It looks for the type PinValue by name: 9,600 instructions behind the core library, and more behind other assemblies.</summary>
    public static DriverCall PinRead { get; } = new("GpioPin.Read", 16000, NativeUs: 10, Objects: 2);

    /// <summary>With its value it takes the 0.33 ms that nanoFramework's users report from a real board.</summary>
    public static DriverCall PinWrite { get; } = new("GpioPin.Write", 4150, NativeUs: 80, Objects: 2);

    /// <summary>The size is a guess, which only start-up and a change of settings depend on.</summary>
    public static DriverCall SetUp { get; } = new("opening or closing a device", 20000, NativeUs: 1000, Objects: [8, 8]);

    /// <summary>A guess too: the path is parsed in C#, and littlefs searches its directory.</summary>
    public static DriverCall FileLookUp { get; } = new("opening, finding or deleting a file", 150000, NativeUs: 4000, Objects: [8, 8, 8, 8, 16]);

    public static DriverCall FileRead { get; } = new("FileStream.Read", 4000, NativeUs: 200, NativeNsEach: 250);

    /// <summary>Erasing and programming the flash takes about 60 ms for 4 KB, and stops the processor's cache.</summary>
    public static DriverCall FileWrite { get; } = new("FileStream.Write", 4500, NativeUs: 200, NativeNsEach: 15000);

    /// <summary>The debugger's port runs at 921,600 baud.</summary>
    public static DriverCall Log { get; } = new("Console.WriteLine", 2000, NativeUs: 200, NativeNsEach: 11000, Objects: 8);

    public void Charge(int bytes = 0)
    {
        Meter.Add(Name, Instructions, 0);
        Meter.Running.Charge(Name, (NativeUs * 1000L) + ((long)NativeNsEach * bytes));
        Array.ForEach(Objects, Meter.NewObject);
    }
}
