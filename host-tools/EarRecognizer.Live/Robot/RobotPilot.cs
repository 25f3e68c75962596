using EarRecognizer.App.Robot;
using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Training.Recognition;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Live.Robot;

/// <summary>Runs the firmware's <see cref="RobotDriver"/> on a port of this computer, and reports what it does. Use it from one thread at a time.</summary>
internal sealed class RobotPilot : IRobotDisplay, IClock, IDisposable
{
    /// <summary>By now a robot that lacks a framed stop has halted by itself.</summary>
    public const int LongestDeliveryMs = RobotFrame.SilenceMs;

    /// <summary>An Arduino's bootloader takes up to two seconds.</summary>
    private const int LongestStartMs = 3000;

    private readonly BoardSettings _settings;
    private readonly RobotPlug? _plug;
    private readonly WallClock _wall;
    private readonly Func<double> _nowMs;
    private readonly Action<LiveEvent> _report;
    private readonly RobotLine _line;
    private Model _model;
    private double _openedAtMs;
    private bool _wasUp;
    private bool _hasCommandOut;
    private bool _isObeyed;
    private bool _isIgnored;
    private VehicleState _vehicle;
    private LiveEvent? _motion;

    /// <param name="plug">Null for no robot.</param>
    /// <param name="nowMs">The time for timeouts and resends, which may run ahead of the wall clock.</param>
    public RobotPilot(Model model, BoardSettings settings, RobotPlug? plug, WallClock wall, Func<double> nowMs, Action<LiveEvent> report)
    {
        (_model, _settings, _plug, _wall, _nowMs) = (model, settings, plug, wall, nowMs);
        _line = new RobotLine(plug, wall);
        Driver = new RobotDriver(_line, this, this, settings, model.StopCode);
        Driver.Port = plug is null ? new NoRobotPort() : Driver.Port;
        Driver.UseModel(model);
        _report = happened => report(happened with { IsMoving = Driver.IsMoving });
        _wasUp = _line.IsUp;
    }

    public RobotDriver Driver { get; }

    /// <summary>The command whose motion lasts, or null while the robot stands.</summary>
    public LiveEvent? Motion => Driver.IsMoving ? _motion : null;

    /// <summary>What the next fault is reported with.</summary>
    public string? FaultProblem { get; set; }

    /// <summary>The robot's answers, repeats or distances go by the wall clock just now.</summary>
    public bool NeedsRealTime => AwaitsRobot || IsRobotStarting || Driver.Port.KeepsTime;

    /// <summary>The robot has not answered since its port was opened, which may have restarted it.</summary>
    public bool IsRobotStarting => Driver.Port.IsPatient;

    public int NowMs => unchecked((int)(long)_nowMs());

    /// <summary>A code is out, and neither acknowledged nor given up.</summary>
    private bool AwaitsRobot => _line.IsUp && !Driver.Port.IsIdle;

    private bool ExpectsAnswers => _settings[Setting.Resends] > 0 && _line.IsUp && Driver.Port is CodePort;

    public void UseModel(Model model) => Driver.UseModel(_model = model);

    /// <summary>The first stop.</summary>
    public void Begin()
    {
        Driver.Halt(SendReason.Boot);
        ExpectStart();
    }

    /// <summary>Call it every few tens of milliseconds.</summary>
    public void Service()
    {
        // The line comes first, so that nothing is written to a port that has only just come back.
        FollowLine();
        _line.Retry(() => Driver.Stop(SendReason.Boot));
        _line.Check();
        FollowLine();
        Driver.Service(NowMs);
        FollowAnswers();
        FollowVehicle();
    }

    /// <summary>Waits until the codes that are out have been acknowledged or given up.</summary>
    public void Deliver(CancellationToken cancel)
    {
        for (double untilMs = _wall.NowMs + LongestDeliveryMs; (AwaitsRobot || _line.IsBlocked) && _wall.NowMs < untilMs && !cancel.IsCancellationRequested;)
        {
            _wall.Sleep(1);
            Service();
        }
    }

    /// <summary>The last stop.</summary>
    public void Finish()
    {
        Driver.Stop(SendReason.Exit);
        Deliver(CancellationToken.None);
        _report(Sent(SendReason.Exit, _model.StopCode));
    }

    public void Dispose() => _line.Dispose();

    void IRobotDisplay.ShowWord(WordResult word)
    {
        _hasCommandOut |= word.IsAccepted;
        LiveEvent shown = Sent(word.IsAccepted ? SendReason.Command : SendReason.Rejected, word.Code) with
        {
            Word = word.IsAccepted ? _model.Words[word.BestWord] : null,
            Said = word.IsAccepted ? Said.Of(word, _model) : Said.Nothing,
            Confidence = Math.Round(Units.Confidence(word.ConfidenceQ15), 3),
            Rejection = Rejection.Of(word, _model, _settings.ThresholdQ15For(_model.ThresholdQ15)),
        };
        _motion = word.IsAccepted && _model.IsMotion[word.BestWord] ? shown : _motion;
        _report(shown);
    }

    void IRobotDisplay.ShowHalt(SendReason reason, int stopCode, WordResult? unsentWord) =>
        _report(Sent(reason, stopCode) with { Problem = RobotProblems.OfHalt(reason, unsentWord, _model, _settings.Protocol, Driver.Port.Vehicle) });

    void IRobotDisplay.ShowFault(Fault fault)
    {
        _report(Sent(SendReason.Fault, _model.StopCode) with { Problem = FaultProblem });
        _report(Sent(SendReason.Fault, RobotCodes.Error));
    }

    void IRobotDisplay.ShowObeyed() => _isObeyed = true;

    private static LiveEvent Sent(SendReason reason, int code) => new(reason.ToString().ToLowerInvariant(), code);

    private void ExpectStart() => (_openedAtMs, Driver.Port.IsPatient) = (_wall.NowMs, ExpectsAnswers && _plug!.MayRestartRobot);

    // Only commands count, as a robot that is starting misses the first stop.
    private void FollowAnswers()
    {
        RobotPort port = Driver.Port;
        bool hasAnswered = _isObeyed || (port.IsIdle && port.AcknowledgedAfterMs >= 0);
        port.IsPatient &= !hasAnswered && _line.IsUp && _wall.NowMs - _openedAtMs < LongestStartMs;
        if (!_hasCommandOut || !port.IsIdle)
        {
            return;
        }

        bool isIgnored = !hasAnswered && ExpectsAnswers;
        if (isIgnored && !_isIgnored)
        {
            _report(new LiveEvent(LiveEvent.Unacknowledged)
            {
                Problem = IsRobotStarting
                    ? $"The robot on {_plug!.Name} has not answered yet. An Arduino restarts when its port is opened, and needs two seconds. Say the word again."
                    : $"The robot on {_plug!.Name} does not acknowledge. Check robot-protocol and robot-baud, or give --set resends=0 for a robot that never answers.",
            });
        }

        (_isIgnored, _hasCommandOut, _isObeyed) = (isIgnored && !IsRobotStarting, false, false);
    }

    private void FollowVehicle()
    {
        if (Driver.Port.Vehicle != _vehicle)
        {
            _vehicle = Driver.Port.Vehicle;
            _report(new LiveEvent(LiveEvent.NameOf(_vehicle)) { Problem = RobotProblems.OfVehicle(_vehicle) });
        }
    }

    private void FollowLine()
    {
        if (_line.IsUp == _wasUp)
        {
            return;
        }

        _wasUp = _line.IsUp;
        if (_wasUp)
        {
            // It may have gone on moving, and must not get what was said meanwhile.
            Driver.Stop(SendReason.Boot);
            (_hasCommandOut, _isObeyed) = (false, false);
            ExpectStart();
            _report(new LiveEvent(LiveEvent.Reopened, _model.StopCode));
        }
        else
        {
            _report(new LiveEvent(LiveEvent.Unplugged) { Problem = _line.IsBlocked ? _plug!.Blockage : $"The robot's port {_plug!.Name} has gone away. {_plug.Remedy}" });
        }
    }
}
