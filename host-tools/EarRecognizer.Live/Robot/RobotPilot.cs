using System.Diagnostics;
using EarRecognizer.App;
using EarRecognizer.App.Links;
using EarRecognizer.App.Robot;
using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;
using Panel = EarRecognizer.App.Devices.Panel;

namespace EarRecognizer.Live.Robot;

/// <summary>Runs the firmware's <see cref="RobotDriver"/> on a port of this computer, and reports what it does. Use it from one thread at a time.</summary>
internal sealed class RobotPilot : IDisposable
{
    /// <summary>By now a robot that lacks a framed stop has halted by itself.</summary>
    private const int LongestDeliveryMs = RobotFrame.SilenceMs;

    private readonly string? _portName;
    private readonly LoopClock _clock;
    private readonly Action<LiveEvent> _report;
    private readonly Panel _panel = new();
    private readonly RobotLine _line;
    private readonly RobotDriver _driver;
    private readonly bool _expectsAnswers;
    private Model _model;
    private bool _wasOpen;
    private bool _hasCommandOut;
    private bool _isIgnored;

    /// <param name="portName">Null for no robot.</param>
    public RobotPilot(Model model, BoardSettings settings, string? portName, LoopClock clock, Action<LiveEvent> report)
    {
        (_model, _portName, _clock, _report) = (model, portName, clock, report);
        _line = new RobotLine(portName, settings[Setting.RobotBaud]);
        _wasOpen = _line.IsOpen;
        _expectsAnswers = settings[Setting.Resends] > 0;
        _driver = new RobotDriver(_panel, settings, new RunHistory(), new Uarts(_ => _line));
        _driver.UseModel(model);
    }

    public bool IsMoving => _driver.IsMoving;

    /// <summary>A code is out, and neither acknowledged nor given up.</summary>
    public bool AwaitsRobot => _line.IsOpen && !_driver.Port.IsIdle;

    public void UseModel(Model model) => _driver.UseModel(_model = model);

    /// <inheritdoc cref="RobotDriver.Obey"/>
    public bool Obey(WordResult word)
    {
        if (!_driver.Obey(word, _model, _clock.NowMs))
        {
            return false;
        }

        _hasCommandOut |= word.IsAccepted;
        _report(Sent(word.IsAccepted ? SendReason.Command : SendReason.Rejected, word.Code) with
        {
            Word = word.IsAccepted ? _model.Words[word.BestWord] : null,
            Confidence = Math.Round(Units.Confidence(word.ConfidenceQ15), 3),
        });
        return true;
    }

    public void Halt(SendReason reason)
    {
        _driver.Halt(reason, _clock.NowMs);
        _report(Sent(reason, _model.StopCode));
    }

    /// <summary>Nothing can be heard: a stop, and then the error code.</summary>
    public void Fail(string problem)
    {
        _driver.Fail(Fault.NoSignal, _clock.NowMs);
        _report(Sent(SendReason.Fault, _model.StopCode) with { Problem = problem });
        _report(Sent(SendReason.Fault, RobotCodes.Error));
    }

    /// <summary>Call it every few tens of milliseconds.</summary>
    public void Service()
    {
        bool wasMoving = _driver.IsMoving;
        _driver.Service(_clock.NowMs);
        if (wasMoving && !_driver.IsMoving)
        {
            _report(Sent(SendReason.Timeout, _model.StopCode));
        }

        FollowAnswers();
        FollowLine();
        _line.Check();
        FollowLine();
    }

    /// <summary>Waits until the codes that are out have been acknowledged or given up.</summary>
    public void Deliver(CancellationToken cancel)
    {
        for (var waited = Stopwatch.StartNew(); AwaitsRobot && waited.ElapsedMilliseconds < LongestDeliveryMs && !cancel.IsCancellationRequested;)
        {
            Thread.Sleep(1);
            _clock.FollowWall();
            Service();
        }
    }

    /// <summary>The last stop.</summary>
    public void Finish()
    {
        // A board never ends, so there is no reason for this. None goes on the wire.
        _driver.Stop(SendReason.Boot, _clock.NowMs);
        Deliver(CancellationToken.None);
        _report(new LiveEvent(LiveEvent.Exit, _model.StopCode));
    }

    public void Dispose() => _line.Dispose();

    private static LiveEvent Sent(SendReason reason, int code) => new(reason.ToString().ToLowerInvariant(), code);

    // Only commands count, as an Arduino that resets when its port is opened misses the first stop.
    private void FollowAnswers()
    {
        if (!_hasCommandOut || !_driver.Port.IsIdle)
        {
            return;
        }

        bool isIgnored = !_panel.IsObeyed && _driver.Port.AcknowledgedAfterMs < 0 && _expectsAnswers && _line.IsOpen;
        if (isIgnored && !_isIgnored)
        {
            _report(new LiveEvent(LiveEvent.Unacknowledged)
            {
                Problem = $"The robot on {_portName} does not acknowledge. Check robot-protocol and robot-baud, or give --set resends=0 for a robot that never answers.",
            });
        }

        (_isIgnored, _hasCommandOut, _panel.IsObeyed) = (isIgnored, false, false);
    }

    private void FollowLine()
    {
        if (_line.IsOpen == _wasOpen)
        {
            return;
        }

        _wasOpen = _line.IsOpen;
        if (_wasOpen)
        {
            // It may have gone on moving, and must not get what was said meanwhile.
            _driver.Stop(SendReason.Boot, _clock.NowMs);
            _hasCommandOut = false;
            _report(new LiveEvent(LiveEvent.Reopened, _model.StopCode));
        }
        else
        {
            _report(new LiveEvent(LiveEvent.Unplugged) { Problem = $"The robot's port {_portName} has gone away. Plug it in again, and it will be reopened." });
        }
    }
}
