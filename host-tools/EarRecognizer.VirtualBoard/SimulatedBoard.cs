using System.Diagnostics;
using System.Runtime.ExceptionServices;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Training.Recognition;
using EarRecognizer.VirtualBoard.Hardware;
using EarRecognizer.VirtualBoard.Robot;
using EarRecognizer.VirtualBoard.Serving;
using EarRecognizer.VirtualBoard.Sound;
using EarRecognizer.VirtualBoard.Timing;

namespace EarRecognizer.VirtualBoard;

/// <summary>
/// A board with the real firmware on it, and a robot on its cable. Its clock moves only
/// inside the Run methods, and events are raised there; use it from one thread at a time.
/// </summary>
internal sealed class SimulatedBoard : IDisposable
{
    private static readonly TimeSpan RealTimeSlice = TimeSpan.FromMilliseconds(8);

    // A board that has been left standing does not make up for it.
    private static readonly TimeSpan MostCatchUp = TimeSpan.FromMilliseconds(500);

    // A board that is still behind after this long will never catch up.
    private static readonly TimeSpan LongestBacklog = TimeSpan.FromMinutes(1);

    private readonly Stopwatch _wall = Stopwatch.StartNew();
    private readonly PcTraffic _traffic;
    private readonly Queue<TimeSpan> _readStalls = new();
    private Chip? _chip;
    private CodeLabel? _repeated;
    private TimeSpan _wallOffset;
    private TimeSpan _pauseAt;
    private Func<bool>? _pauseWhen;
    private bool _paused;
    private TimeSpan _stall;
    private Exception? _exception;

    public SimulatedBoard(BoardOptions? options = null)
    {
        Options = options ?? new BoardOptions();
        Audio = Options.Audio ?? new QuietRoom();
        Drive = Options.Drive ?? new VirtualDrive();
        if (Drive.Paths.Count == 0 && !Options.IsUnconfigured)
        {
            Drive.Preset(new BoardSettings());
        }

        Panel = new VirtualPanel(this);
        Microphone = new VirtualMicrophone(Audio, this);
        Robot = new VirtualRobot(this);
        _traffic = new PcTraffic(PcCable, Audio);
        PowerOn();
    }

    /// <summary>A line that the firmware wrote to the debugger's port.</summary>
    public event Action<string>? Logged;

    /// <summary>The firmware has heard its wake word, of which the robot is told nothing.</summary>
    public event Action? Woke;

    /// <summary>The firmware's recognizer has decided, whatever then becomes of the word.</summary>
    public event Action<WordResult>? Decided;

    public BoardOptions Options { get; }

    public IAudioFeed Audio { get; }

    public VirtualDrive Drive { get; }

    public Circuit Circuit { get; private set; } = null!;

    /// <summary>Every pin that the firmware has ever taken into use.</summary>
    public HashSet<int> UsedPins { get; } = [];

    public VirtualMicrophone Microphone { get; }

    public VirtualPanel Panel { get; }

    public VirtualRobot Robot { get; }

    public Cable RobotCable { get; } = new();

    public Cable PcCable { get; } = new();

    /// <summary>Since the board was built. It goes on through resets.</summary>
    public TimeSpan Now { get; private set; }

    public bool HasPower => _chip is not null;

    /// <summary>The model that the firmware uses, once it has booted.</summary>
    public Model? Model { get; private set; }

    /// <summary>How much of <see cref="Now"/> the firmware has spent waiting for audio. The rest is its load.</summary>
    public TimeSpan Idle { get; private set; }

    /// <summary>The processor's work since power-on.</summary>
    public Meter Meter => _chip?.Meter ?? throw new InvalidOperationException("The board has no power.");

    public long FramesScored { get; set; }

    /// <summary>Where the word ended that the robot was last told of, which may be long before.</summary>
    public long LastWordEndHop => Words.LastEndHop;

    /// <summary>The firmware's setting.</summary>
    public RobotProtocol Protocol { get; private set; }

    public HeardWords Words { get; } = new();

    /// <summary>Why the word lost whose rejection the robot was last told of.</summary>
    public Rejection? LastRejection => Model is null ? null : Words.LastRejection(Options.Stock ? Model.ForStockImage() : Model);

    /// <summary>What a grammar adds to one of the firmware's results.</summary>
    public Said SaidIn(WordResult? word) => word is null || Model is null ? Said.Nothing : Said.Of(word, Model);

    /// <summary>A time as seconds of the recording. What came before it is at 0.</summary>
    public double AudioSeconds(TimeSpan time) =>
        Math.Max(0, (time - (Microphone.AudioStart ?? time)).TotalSeconds);

    public void Run(TimeSpan duration) => RunUntil(null, duration);

    /// <summary>False if the limit came first. The condition is asked whenever the clock has moved, on the firmware's thread.</summary>
    public bool RunUntil(Func<bool>? condition, TimeSpan limit)
    {
        _pauseAt = limit < TimeSpan.MaxValue - Now ? Now + limit : TimeSpan.MaxValue;
        _pauseWhen = condition;
        _paused = limit <= TimeSpan.Zero || condition?.Invoke() == true;
        while (!_paused)
        {
            if (_chip is not { } chip)
            {
                Advance(Now + RealTimeSlice, isIdle: false);
                continue;
            }

            chip.Resume();
            if (!chip.HasPower)
            {
                PowerOff();
                if (chip.HostError is { } error)
                {
                    ExceptionDispatchInfo.Throw(error);
                }
            }
        }

        return condition?.Invoke() == true;
    }

    /// <summary>Runs until the recording has been played, its last word scored and that word's code delivered.</summary>
    public void RunToEnd()
    {
        RunUntil(() => Audio.HasEnded, TimeSpan.MaxValue);
        TimeSpan idle = Idle;
        RunUntil(() => Idle > idle, LongestBacklog);
        Run(TimeSpan.FromMilliseconds(50) + RobotCable.FromBoard.Delay);
    }

    public void PowerOn()
    {
        if (_chip is null)
        {
            Circuit = Options.Circuit ?? Circuit.BuiltFor(Drive.Settings ?? new BoardSettings());
            _chip = new Chip(this);
        }
    }

    public void PowerOff()
    {
        _chip?.Dispose();
        _chip = null;
        Panel.Darken();
        Microphone.ResetCodecs();
    }

    /// <summary>Boots again while the sound waits, so that none of it is lost to the seconds that takes.</summary>
    public void RebootHoldingSound()
    {
        PowerOff();
        Microphone.HoldFeed();
        PowerOn();
    }

    /// <summary>Cuts the power and restores it, with the noise that a reset puts on the PC's line.</summary>
    public void Reset()
    {
        PowerOff();
        byte[] noise = new byte[200];
        new Random((int)Now.Ticks).NextBytes(noise);
        PcCable.FromBoard.Send(noise, Now);
        PowerOn();
    }

    /// <summary>Holds the firmware up once, as a long garbage collection would. Over half a second overruns the I2S buffer.</summary>
    public void Stall(TimeSpan duration) => _stall = duration;

    /// <summary>Holds up the next audio reads, one each, where the firmware cannot tell it from a wait for the bus.</summary>
    public void StallReads(IEnumerable<TimeSpan> durations) => durations.ToList().ForEach(_readStalls.Enqueue);

    /// <summary>Makes the next audio read, or the next opening of a UART, throw.</summary>
    public void Throw(Exception exception) => _exception = exception;

    public void Dispose()
    {
        PowerOff();
        (Audio as IDisposable)?.Dispose();
    }

    internal TimeSpan TakeStall()
    {
        (TimeSpan stall, _stall) = (_stall, TimeSpan.Zero);
        return stall;
    }

    internal TimeSpan TakeReadStall() => _readStalls.TryDequeue(out TimeSpan stall) ? stall : TimeSpan.Zero;

    internal Exception? TakeException() => Interlocked.Exchange(ref _exception, null);

    internal void Log(string line) => Logged?.Invoke(line);

    // The metered firmware has types of its own, so it passes bytes and numbers.
    internal void NoteModel(byte[] bytes) => Model = Model?.Bytes == bytes ? Model : Model.Parse(bytes);

    internal void NoteWord(int startHop, int endHop, int frames, int best, int code, bool isAccepted, bool isWhole, int confidenceQ15, int marginQ8, int[] costsQ8,
        int amount, int mode, bool onlyChangesMode, int[] labels, int ageMs, bool isLate)
    {
        var word = new WordResult
        {
            StartHop = startHop,
            EndHop = endHop,
            Frames = frames,
            BestWord = best,
            Code = code,
            IsAccepted = isAccepted,
            IsWhole = isWhole,
            ConfidenceQ15 = confidenceQ15,
            MarginQ8 = marginQ8,
            CostsQ8 = [.. costsQ8],
            Amount = amount,
            Mode = mode,
            OnlyChangesMode = onlyChangesMode,
            Labels = [.. labels],
        };
        Words.Add(word, ageMs);
        Decided?.Invoke(word);
        if (word.IsWake)
        {
            Woke?.Invoke();
        }
        else if (isAccepted && !isLate && code != RobotCodes.None)
        {
            Robot.Expect(word);
        }
    }

    internal void NoteSettings(int threshold, int protocol) => (Words.Threshold, Protocol) = (threshold, (RobotProtocol)protocol);

    internal void LabelTelling(int reason, int code, int length, bool isRepeat)
    {
        var label = new CodeLabel((SendReason)reason, (SendReason)reason, IsFramed: false, Model) { Telling = new Telling(code, length, (SendReason)reason == SendReason.Command && code != RobotCodes.None ? Words.Last : null) };

        // A word that moves nothing, or a heartbeat, may come between a motion and its repeats.
        _repeated = !isRepeat && length > 0 && (label.Telling.Word is not { } word || code == Model!.StopCode || Model.IsMotion[word.BestWord]) ? label : _repeated;
        RobotCable.FromBoard.Label = isRepeat && length > 0 ? _repeated : label;
    }

    internal void LabelCode(int reason, bool isStop, bool isFramed)
    {
        Words.NoteCode((SendReason)reason, isStop);
        RobotCable.FromBoard.Label = new CodeLabel((SendReason)reason, isStop ? (SendReason)reason : RobotCable.FromBoard.Label?.StopReason ?? (SendReason)reason, isFramed, Model);
    }

    /// <summary>Moves the clock towards <paramref name="time"/>. True if the caller's run is over.</summary>
    internal bool Advance(TimeSpan time, bool isIdle)
    {
        time = time < _pauseAt ? time : _pauseAt;
        time = Options.RealTime && time > Now + RealTimeSlice ? Now + RealTimeSlice : time;
        Idle += isIdle ? time - Now : TimeSpan.Zero;
        Now = time;
        if (Options.RealTime)
        {
            KeepPace();
        }

        Panel.ReportChange();
        Robot.Advance(Now);
        return _paused = Now >= _pauseAt || _pauseWhen?.Invoke() == true;
    }

    private void KeepPace()
    {
        TimeSpan ahead = Now - _wall.Elapsed - _wallOffset;

        // Until the sound begins there is nothing to keep pace with.
        if ((HasPower && Microphone.AudioStart is null) || Audio.SetsPace || _traffic.IsMovingData(Now) || ahead < -MostCatchUp)
        {
            _wallOffset += ahead;
        }
        else if (ahead.TotalMilliseconds >= 1)
        {
            Thread.Sleep(ahead);
        }
    }
}
