using System.Runtime.InteropServices;
using EarRecognizer.App.Robot;
using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Live.Input;
using EarRecognizer.Live.Keeping;
using EarRecognizer.Live.Robot;
using EarRecognizer.Training.Recognition;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Live;

/// <summary>The computer in the board's place: it brings its sound to the firmware's recognizer and <see cref="Controller"/>, a hop at a time.</summary>
internal sealed class ListeningLoop : IDisposable
{
    /// <summary>Ten seconds. Left alone, the runtime lets tens of megabytes of dead blocks gather.</summary>
    private const int CollectEveryHops = 667;

    private const int WaitMs = 20;

    /// <summary>An input that is far ahead within its first 0.15 s is a recording, until it stalls or proves to be live.</summary>
    private const int OpeningHops = 10;

    private readonly Action<LiveEvent> _report;
    private readonly Model _model;
    private readonly WallClock _wall;
    private readonly SoundClock _clock;
    private readonly ComputerHearing _hearing;
    private readonly RobotPilot _pilot;
    private readonly Controller _controller;
    private readonly byte[] _hop = new byte[Framing.Hop * sizeof(short)];
    private double _heardAtMs;
    private double _beatDueMs;
    private bool _isRecording;
    private string? _problem;

    /// <param name="robot">Null where the events are all that is wanted.</param>
    /// <param name="report">It must not wait, or the robot's timeout would too.</param>
    public ListeningLoop(Model model, BoardSettings settings, RobotPlug? robot, Action<LiveEvent> report, WallClock? wall = null)
    {
        (_model, _wall) = (model, wall ?? new WallClock());
        _clock = new SoundClock(_wall);
        _hearing = new ComputerHearing(model, _clock, Take);
        _pilot = new RobotPilot(model, settings, robot, _wall, () => _clock.NowMs, Stamp);
        _report = happened => Stamp(happened with { IsMoving = _pilot.Driver.IsMoving });
        _controller = new Controller(_pilot.Driver, _hearing, model, settings);

        void Stamp(LiveEvent happened) => report(happened with { Time = Math.Round(Utterance.SecondsAt(_hearing.Hops), 3) });
    }

    /// <summary>How often the present motion is reported, by the wall clock. The loop itself does that, so a loop that hangs falls silent.</summary>
    public TimeSpan? Heartbeat { get; init; }

    /// <summary>Cuts out what is heard, where that is to be kept.</summary>
    public UtteranceCutter? Cutter { get; set; }

    /// <summary>For a meter on another thread, as are the next three.</summary>
    public int LevelQ8 { get; private set; }

    public int FloorQ8 { get; private set; }

    public bool IsAsleep { get; private set; }

    /// <summary>Null unless the grammar has several.</summary>
    public string? Mode => _model.Modes.Length > 1 ? _model.Modes[_controller.GrammarMode] : null;

    /// <summary>Until the input ends or fails, or it is cancelled. The robot is stopped first and last.</summary>
    public void Run(SoundInput input, CancellationToken cancel)
    {
        _pilot.Begin();
        _heardAtMs = _wall.NowMs;
        try
        {
            while (!cancel.IsCancellationRequested && Turn(input))
            {
            }

            // The last word of a recording may still be on its way.
            _pilot.Deliver(cancel);
        }
        finally
        {
            _pilot.Finish();
            Cutter?.Finish();
        }
    }

    public void Dispose() => _pilot.Dispose();

    private bool Turn(SoundInput input)
    {
        _pilot.Service();
        Beat();
        _isRecording = !_clock.IsLive && (_isRecording || (_hearing.Hops <= OpeningHops && input.IsFarAhead));
        if (WaitsForRobot(input))
        {
            _wall.Sleep(1);
            return true;
        }

        Span<short> hop = MemoryMarshal.Cast<byte, short>(_hop.AsSpan());
        SoundRead read = input.Read(hop, timeoutMs: 0);
        if (read == SoundRead.Nothing)
        {
            _clock.NoteDry();
            read = input.Read(hop, WaitMs);
        }

        if (read is SoundRead.Sound or SoundRead.SoundAfterGap)
        {
            Hear(hop, input, isAfterGap: read == SoundRead.SoundAfterGap);
        }
        else if (read == SoundRead.Nothing && _problem is null && _wall.NowMs - _heardAtMs >= (_hearing.Hops > 0 ? SoundInput.StallMs : input.StartMs))
        {
            _isRecording = false;
            Judge($"No sound is coming from {input.Name}. {input.Remedy}");
        }

        return read != SoundRead.Ended;
    }

    private void Beat()
    {
        if (Heartbeat is { } interval && _wall.NowMs >= _beatDueMs)
        {
            _beatDueMs = _wall.NowMs + interval.TotalMilliseconds - WaitMs;
            LiveEvent? motion = _pilot.Motion;
            _report(new LiveEvent(LiveEvent.Heartbeat, motion?.Code ?? _model.StopCode) { Word = motion?.Word, Said = Said.Nothing with { Amount = motion?.Said.Amount, Mode = Mode } });
        }
    }

    /// <summary>A recording comes faster than a robot starts or answers, and its next stop would drop the codes that wait. Live sound is never kept waiting.</summary>
    private bool WaitsForRobot(SoundInput input)
    {
        if (_pilot.IsRobotStarting && !_clock.IsLive && input.IsFarAhead)
        {
            _clock.NotePause();
            return true;
        }

        return _pilot.NeedsRealTime && !_clock.IsLive && _clock.IsEarlyFor(Framing.Hop);
    }

    private void Hear(ReadOnlySpan<short> hop, SoundInput input, bool isAfterGap)
    {
        _heardAtMs = _wall.NowMs;
        if (_isRecording)
        {
            _clock.NoteRecording();
        }

        _clock.NoteRead(hop.Length);
        _pilot.Driver.NoteLag((int)Math.Min(_clock.LagMs, RobotDriver.UnknownAgeMs));
        if (isAfterGap)
        {
            _hearing.Recognizer.MarkGap();
            _controller.NoteLostAudio();
        }

        Cutter?.Hear(hop);
        _hearing.Hear(_hop);
        if (_hearing.Hops % ComputerHearing.HopsPerRead == 0 && _controller.VoiceHalt is not null)
        {
            _controller.WatchForVoice();
        }

        Listener listener = _hearing.Recognizer.Listener;
        Judge(input.Misreading ?? input.ExplainPace(_clock.IsLive ? null : _clock.SteadyPace) ?? (listener.ConstantHops < Controller.DeadHops
            ? null
            : $"The sound from {input.Name} has not changed for {Units.Seconds(Controller.DeadHops)} s. Unmute the microphone, or choose another."));
        (LevelQ8, FloorQ8, IsAsleep) = (listener.LevelQ8, listener.FloorQ8, _controller.IsAsleep);
        if (_hearing.Hops % CollectEveryHops == 0)
        {
            GC.Collect(0);
        }
    }

    private void Take(WordResult word)
    {
        _controller.Take(word);
        if (word.IsWake)
        {
            _report(new LiveEvent(LiveEvent.Wake));
        }
        else if (word is { IsAccepted: true, OnlyChangesMode: true })
        {
            _report(new LiveEvent(LiveEvent.Mode) { Word = _model.Words[word.BestWord], Confidence = Math.Round(Units.Confidence(word.ConfidenceQ15), 3), Said = Said.Of(word, _model) });
        }

        Cutter?.Note(word);
    }

    /// <param name="problem">Why nothing can be heard and its remedy, or null if all is well.</param>
    private void Judge(string? problem)
    {
        if (problem == _problem)
        {
            return;
        }

        // One problem may give way to another, which is then reported as well.
        _pilot.FaultProblem = _problem = problem;
        _controller.SetFault(Fault.None);
        if (problem is null)
        {
            _report(new LiveEvent(LiveEvent.Recovered));
        }
        else
        {
            _controller.SetFault(Fault.NoSignal);
        }
    }
}
