using System.Collections.Concurrent;
using EarRecognizer.App.Robot;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Live.Input;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Robot;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Live.Robot;

/// <summary>
/// Makes a real robot do what a virtual board's robot does. That board's clock stands still while it waits for sound,
/// so its bytes cannot simply be passed on: a word's age, resends, heartbeats and the timeout need the wall clock.
/// </summary>
internal sealed class RobotRelay : IDisposable
{
    private const int TurnMs = 10;

    private readonly SimulatedBoard _board;
    private readonly WallClock _wall;
    private readonly BlockingCollection<(RobotEvent Acted, Model Model, double SaidAtMs)> _waiting = [];
    private readonly RobotPilot _pilot;
    private readonly Thread _thread;
    private readonly EndingSignals _endings;
    private volatile string? _portProblem;
    private volatile string? _wordProblem;
    private volatile bool _isEnding;

    /// <param name="board">It must not have run yet.</param>
    /// <param name="model">What that board will start with. Null is its built-in one.</param>
    public RobotRelay(SimulatedBoard board, Model? model, BoardSettings settings, string portName, WallClock? wall = null)
    {
        (_board, _wall) = (board, wall ?? new WallClock());
        _pilot = new RobotPilot(model ?? ModelFiles.Load(null), settings, RobotPlug.For(portName), _wall, () => _wall.NowMs, Note);
        board.Robot.Acted += Add;
        _thread = new Thread(Run) { IsBackground = true, Name = "robot" };
        _thread.Start();

        // Whatever else the program makes of a signal, it cannot end before this has returned.
        _endings = new EndingSignals(_ => End());
    }

    public event Action? Changed;

    /// <summary>What keeps words from the robot and its remedy, or null.</summary>
    public string? Problem => _portProblem ?? _wordProblem;

    /// <summary>Stops the robot. The board must no longer be running.</summary>
    public void Dispose()
    {
        _board.Robot.Acted -= Add;
        End();
        _endings.Dispose();
        _pilot.Dispose();
        _waiting.Dispose();
    }

    private void End()
    {
        _isEnding = true;
        _thread.Join();
    }

    private void Add(RobotEvent acted)
    {
        if (!acted.IsResend && _board.Model is { } model)
        {
            _waiting.Add((acted, model, _wall.NowMs - _board.Audio.LagMs - _board.Words.LastAgeMs));
        }
    }

    private void Run()
    {
        RobotDriver driver = _pilot.Driver;
        _pilot.Begin();
        TimeSpan boardTime = TimeSpan.Zero;
        for (double ranAtMs = _wall.NowMs; !_isEnding; _pilot.Service())
        {
            if (_waiting.TryTake(out var next, TurnMs))
            {
                Follow(next.Acted, next.Model, (int)Math.Min(_wall.NowMs - next.SaidAtMs, RobotDriver.UnknownAgeMs));
                continue;
            }

            TimeSpan now = _board.Now;
            (ranAtMs, boardTime) = (now == boardTime ? ranAtMs : _wall.NowMs, now);
            if (_board.Audio.HasEnded || _wall.NowMs - ranAtMs >= SoundInput.StallMs)
            {
                // Nobody could say "stop".
                driver.HaltIfMoving(SendReason.Fault);
            }

            driver.NoteLag((int)Math.Min(_board.Audio.LagMs, RobotDriver.UnknownAgeMs));
        }

        _pilot.Finish();
    }

    private void Follow(RobotEvent acted, Model model, int ageMs)
    {
        _pilot.UseModel(model);
        if (acted.Reason is SendReason.Command or SendReason.Rejected)
        {
            _pilot.Driver.Obey(acted.Heard ?? new WordResult { Code = acted.Code, IsAccepted = acted.Reason == SendReason.Command }, model, ageMs);
        }
        else if (acted.Code == RobotCodes.Error)
        {
            _pilot.Driver.Fail(Fault.NoSignal);
        }
        else
        {
            _pilot.Driver.Halt(acted.Reason);
        }
    }

    private void Note(LiveEvent happened)
    {
        // The robot on the page may have obeyed a word that the real one did not get, so the page must say why.
        bool isOfPort = happened.Name is LiveEvent.Unplugged or LiveEvent.Reopened || Enum.GetValues<VehicleState>().Select(LiveEvent.NameOf).Contains(happened.Name);
        string? before = Problem;
        _portProblem = isOfPort ? happened.Problem : _portProblem;
        _wordProblem = happened.Name is LiveEvent.Late or LiveEvent.Unsent ? happened.Problem : happened.Word is null ? _wordProblem : null;
        if (Problem != before)
        {
            // The listener may wait for a lock, and this thread must not.
            ThreadPool.QueueUserWorkItem(_ => Changed?.Invoke());
        }
    }
}
