using EarRecognizer.Link;
using EarRecognizer.Native;
using EarRecognizer.Training.Recognition;
using EarRecognizer.VirtualBoard.Kernel;
using EarRecognizer.VirtualBoard.Timing;
using nanoFramework.Hardware.Esp32;

namespace EarRecognizer.VirtualBoard.Hardware;

/// <summary>
/// The ESP32 from one power-on to the next power cut. The firmware has a thread of its own, which
/// runs only inside <see cref="Resume"/>, so the board and its caller never run at once.
/// </summary>
internal sealed class Chip : IDisposable
{
    private static readonly Dictionary<DeviceFunction, Setting> Parts = new()
    {
        [DeviceFunction.I2C1_DATA] = Setting.I2cDataPin,
        [DeviceFunction.I2C1_CLOCK] = Setting.I2cClockPin,
        [DeviceFunction.COM2_TX] = Setting.RobotTransmitPin,
        [DeviceFunction.COM2_RX] = Setting.RobotReceivePin,
        [DeviceFunction.COM3_TX] = Setting.PcTransmitPin,
        [DeviceFunction.COM3_RX] = Setting.PcReceivePin,
        [DeviceFunction.I2S1_MCK] = Setting.MasterClockPin,
        [DeviceFunction.I2S1_BCK] = Setting.BitClockPin,
        [DeviceFunction.I2S1_WS] = Setting.WordSelectPin,
        [DeviceFunction.I2S1_MDATA_IN] = Setting.AudioDataPin,
    };

    // A waiting thread is woken only at a tick of FreeRTOS.
    private static readonly TimeSpan SchedulerTick = TimeSpan.FromMilliseconds(10);

    [ThreadStatic]
    private static Chip? _running;

    // Not the slim kind, which yields before it sleeps. On a busy PC each yield gives a whole time slice away.
    private readonly AutoResetEvent _firmwareTurn = new(false);
    private readonly AutoResetEvent _callerTurn = new(false);
    private readonly Dictionary<DeviceFunction, int> _mapped = [];
    private readonly HashSet<int> _claimedPins = [];
    private readonly TimeSpan _timerZero;
    private readonly Thread _thread;

    public Chip(SimulatedBoard board)
    {
        Board = board;
        Meter = new Meter(board.Options.Profile, board.Options.SmallHeapBytes);
        _timerZero = board.Now - board.Options.ClockStart;
        _thread = new Thread(RunFirmware) { IsBackground = true, Name = "firmware" };
        _thread.Start();
    }

    /// <summary>
    /// The chip that the calling firmware runs on, with its clock moved on by the work done so far.
    /// Once the power is gone it throws, which unwinds the firmware.
    /// </summary>
    public static Chip Current => _running switch
    {
        null => throw new InvalidOperationException("Device APIs work only on a virtual board's firmware thread."),
        { HasPower: false } => throw new PowerCutException(),
        _ => _running.CatchUp(),
    };

    public SimulatedBoard Board { get; }

    public Meter Meter { get; }

    public bool HasPower { get; private set; } = true;

    /// <summary>An exception of the host's, such as an unreadable recording, which the firmware must not take for its own.</summary>
    public Exception? HostError { get; private set; }

    /// <summary>Of the I2C device that is open.</summary>
    public int? I2cAddress { get; set; }

    /// <summary>The names of the ports that exist, open or not.</summary>
    public HashSet<string> SerialPorts { get; } = [];

    public List<UartDriver> Uarts { get; } = [];

    /// <summary>
    /// Disposing an open port raises the "sent" event that all ports share. A long write then returns on that,
    /// while the driver still reads its array, and leaves its own event for the next.
    /// </summary>
    public bool HasStaleSentEvent { get; set; }

    /// <summary><see cref="Current"/>, after the time that a call of a driver takes.</summary>
    public static Chip After(DriverCall call, int bytes = 0)
    {
        call.Charge(bytes);
        return Current;
    }

    /// <summary>Runs the firmware until the board pauses it or the power goes.</summary>
    public void Resume()
    {
        _firmwareTurn.Set();
        _callerTurn.WaitOne();
    }

    public void Dispose()
    {
        HasPower = false;
        _firmwareTurn.Set();
        _thread.Join();
        _firmwareTurn.Dispose();
        _callerTurn.Dispose();
    }

    public void Map(int pin, DeviceFunction function)
    {
        CheckPin(pin);
        _mapped[function] = pin;
    }

    public bool IsMapped(DeviceFunction function) => _mapped.ContainsKey(function);

    /// <summary>The function is on the pin that its wire goes to, and that pin can carry it.</summary>
    public bool IsWired(DeviceFunction function) => _mapped.TryGetValue(function, out int pin) && pin == Board.Circuit.PinOf(Parts[function]) && function switch
    {
        DeviceFunction.COM2_RX or DeviceFunction.COM3_RX or DeviceFunction.I2S1_MDATA_IN => true,
        DeviceFunction.I2S1_MCK => !Board.Options.LacksMasterClock && (Board.Circuit.HasS3 || pin is 0 or 1 or 3),
        _ => !IsInputOnly(pin),
    };

    /// <summary>Such a pin has no pull-up either.</summary>
    public bool IsInputOnly(int pin) => !Board.Circuit.HasS3 && pin >= 34;

    public void ClaimPin(int pin)
    {
        CheckPin(pin);
        if (_mapped.ContainsValue(pin) || !_claimedPins.Add(pin))
        {
            throw new InvalidOperationException($"GPIO {pin} is in use.");
        }
    }

    public void ReleasePin(int pin) => _claimedPins.Remove(pin);

    public ulong ReadTimerUs()
    {
        if (Board.TakeStall() is { Ticks: > 0 } stall)
        {
            Spend(stall);
        }

        return (ulong)((Board.Now - _timerZero).Ticks / TimeSpan.TicksPerMicrosecond);
    }

    public void ThrowInjected()
    {
        if (Board.TakeException() is { } injected)
        {
            throw injected;
        }
    }

    public void Spend(TimeSpan duration) => WaitUntil(Board.Now + duration);

    /// <summary>Blocks the managed thread, which the scheduler wakes at its first tick from then.</summary>
    public void SleepUntil(TimeSpan time) => WaitUntil(time + TimeSpan.FromTicks((SchedulerTick.Ticks - (time.Ticks % SchedulerTick.Ticks)) % SchedulerTick.Ticks));

    /// <param name="forAudio">The firmware has nothing else to do.</param>
    public void WaitUntil(TimeSpan time, bool forAudio = false)
    {
        while (Board.Now < time)
        {
            bool pause = false;
            try
            {
                pause = Board.Advance(time, forAudio);
                foreach (UartDriver uart in Uarts)
                {
                    uart.Advance(Board.Now);
                }
            }
            catch (Exception error)
            {
                Abort(error);
            }

            if (pause)
            {
                _callerTurn.Set();
                AwaitTurn();
            }
        }
    }

    public void Hear(long frame, Span<short> slots)
    {
        try
        {
            Board.Microphone.Read(frame, slots);
        }
        catch (Exception error)
        {
            Abort(error);
        }
    }

    public void LosePower()
    {
        HasPower = false;
        throw new PowerCutException();
    }

    // These are the flash's or the PSRAM's, or do not exist.
    private void CheckPin(int pin)
    {
        Board.UsedPins.Add(pin);
        if (Board.Circuit.HasS3 ? pin is < 0 or (>= 22 and <= 37) or > 48 : pin is < 0 or (>= 6 and <= 11) or 16 or 17 or 20 or 24 or (>= 28 and <= 31) or > 39)
        {
            throw new ArgumentException($"GPIO {pin} is not available.");
        }
    }

    private Chip CatchUp()
    {
        Spend(TimeSpan.FromTicks((long)(Meter.TakeNanoseconds() * Board.Options.Slowdown / TimeSpan.NanosecondsPerTick)));
        return this;
    }

    private void Abort(Exception error)
    {
        HostError = error;
        LosePower();
    }

    private void AwaitTurn()
    {
        _firmwareTurn.WaitOne();
        if (!HasPower)
        {
            throw new PowerCutException();
        }
    }

    private void RunFirmware()
    {
        _running = this;
        KernelInterop.Installed = Board.Options.Stock ? null : new TimedKernel(Board.Options.Kernel ?? new CoreImageKernel(VectorMatrix.Factory), !Board.Options.RefusesInternalRam);
        try
        {
            AwaitTurn();
            FirmwareImage.Run(Meter);
        }
        catch (Exception error)
        {
            HostError ??= error is PowerCutException ? null : error;
        }

        HasPower = false;
        _callerTurn.Set();
    }

    private sealed class PowerCutException : Exception;
}
