using System.Runtime.InteropServices;
using EarRecognizer.App.Listening;
using EarRecognizer.App.Robot;
using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Live.Input;
using EarRecognizer.Live.Robot;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Live;

/// <summary>The computer in the board's place: the firmware's recognizer and robot code, a hop at a time.</summary>
internal sealed class ListeningLoop : IDisposable
{
    /// <summary>4.8 s, as on the board.</summary>
    private const int DeadHops = 320;

    /// <summary>Ten seconds. Left alone, the runtime lets tens of megabytes of dead blocks gather.</summary>
    private const int CollectEveryHops = 667;

    private const int WaitMs = 20;

    private readonly Model _model;
    private readonly Action<LiveEvent> _report;
    private readonly Recognizer _recognizer;
    private readonly Hearing _hearing;
    private readonly VoiceHalt? _voiceHalt;
    private readonly RobotPilot _pilot;
    private readonly Action<StepOutcome> _stepped;
    private readonly LoopClock _clock = new();
    private readonly WordResult _word = new();
    private readonly byte[] _hop = new byte[Framing.Hop * sizeof(short)];
    private double _waitedMs;
    private bool _hasFault;

    /// <param name="robotPort">Null where the events are all that is wanted.</param>
    /// <param name="report">It must not wait, or the robot's timeout would too.</param>
    public ListeningLoop(Model model, BoardSettings settings, string? robotPort, Action<LiveEvent> report)
    {
        _model = model;
        _recognizer = new Recognizer(model, new ManagedKernel(VectorMatrix.Factory), live: true, Recognizer.WordRingHops);
        _recognizer.Decider.WakeWindowHops = (settings[Setting.WakeWindowMs] + LoopClock.HopMs - 1) / LoopClock.HopMs;
        if (settings[Setting.Threshold] != BoardSettings.ModelThreshold)
        {
            _recognizer.Decider.ThresholdQ15 = ((settings[Setting.Threshold] * Decider.CertainQ15) + 500) / 1000;
        }

        _hearing = new Hearing(_recognizer);
        _voiceHalt = settings[Setting.HaltOnVoice] == 0 ? null : new VoiceHalt(model);
        _report = happened => report(happened with { Time = Math.Round(Utterance.SecondsAt(_hearing.Hops), 3) });
        _pilot = new RobotPilot(model, settings, robotPort, _clock, _report);
        _stepped = TakeWord;
    }

    /// <summary>For a meter on another thread, as are the next two.</summary>
    public int LevelQ8 { get; private set; }

    public int FloorQ8 { get; private set; }

    public bool IsAsleep { get; private set; }

    /// <summary>Until the input ends or fails, or it is cancelled. The robot is stopped first and last.</summary>
    public void Run(SoundInput input, CancellationToken cancel)
    {
        _pilot.Halt(SendReason.Boot);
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
        }
    }

    public void Dispose() => _pilot.Dispose();

    private bool Turn(SoundInput input)
    {
        _clock.FollowWall();
        _pilot.Service();

        // A recording comes faster than a robot answers, and its next stop would drop the codes that wait.
        if (_pilot.AwaitsRobot && _clock.HopIsEarly)
        {
            Thread.Sleep(1);
            return true;
        }

        SoundRead read = input.Read(MemoryMarshal.Cast<byte, short>(_hop.AsSpan()), WaitMs);
        double passedMs = _clock.FollowWall();
        _waitedMs = read == SoundRead.Nothing ? _waitedMs + passedMs : 0;
        if (read is SoundRead.Sound or SoundRead.SoundAfterGap)
        {
            Hear(input, isAfterGap: read == SoundRead.SoundAfterGap);
        }
        else if (_waitedMs >= (_hearing.Hops > 0 ? SoundInput.StallMs : input.StartMs))
        {
            Fail($"No sound is coming from {input.Name}. {input.Remedy}");
        }

        return read != SoundRead.Ended;
    }

    private void Hear(SoundInput input, bool isAfterGap)
    {
        if (isAfterGap)
        {
            _recognizer.MarkGap();
        }

        _clock.FollowHop();
        _recognizer.Play(_hop, 0, Framing.Hop, sizeof(short), _stepped);
        Listener listener = _recognizer.Listener;
        if (listener.Hops % Hearing.HopsPerRead == 0 && _voiceHalt?.HearsVoice(_hearing) == true && _pilot.IsMoving)
        {
            _pilot.Halt(SendReason.Voice);
        }

        if (listener.ConstantHops >= DeadHops)
        {
            Fail($"The sound from {input.Name} has not changed for {Units.Seconds(DeadHops)} s. Unmute the microphone, or choose another.");
        }
        else if (_hasFault)
        {
            (_hasFault, _recognizer.IsAttending) = (false, true);
            _report(new LiveEvent(LiveEvent.Recovered));
        }

        (LevelQ8, FloorQ8, IsAsleep) = (listener.LevelQ8, listener.FloorQ8, _model.WakeWord != Model.NoWord && !_recognizer.Decider.IsAwakeAt(listener.Hops));
        if (listener.Hops % CollectEveryHops == 0)
        {
            GC.Collect(0);
        }
    }

    private void TakeWord(StepOutcome outcome)
    {
        if (outcome != StepOutcome.Decided)
        {
            return;
        }

        _word.Describe(_recognizer);
        if (_pilot.Obey(_word) && _word.IsAccepted && _model.IsMotion[_word.BestWord])
        {
            _voiceHalt?.NoteMotion(_word, _hearing.Hops);
        }
        else if (_word.IsWake)
        {
            _report(new LiveEvent(LiveEvent.Wake));
        }
    }

    private void Fail(string problem)
    {
        if (!_hasFault)
        {
            (_hasFault, _recognizer.IsAttending) = (true, false);
            _pilot.Fail(problem);
            _recognizer.DiscardWords();
        }
    }
}
