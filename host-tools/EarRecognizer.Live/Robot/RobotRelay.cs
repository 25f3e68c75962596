using System.Collections.Concurrent;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Live.Input;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Robot;

namespace EarRecognizer.Live.Robot;

/// <summary>
/// Makes a real robot do what a virtual board's robot does. That board's clock stands still while it waits for
/// sound, so its bytes cannot simply be passed on: resends, heartbeats and the timeout need the wall clock.
/// </summary>
internal sealed class RobotRelay : IDisposable
{
    private const int TurnMs = 10;

    private readonly SimulatedBoard _board;
    private readonly LoopClock _clock = new();
    private readonly BlockingCollection<(RobotEvent Acted, Model Model)> _waiting = [];
    private readonly RobotPilot _pilot;
    private readonly Thread _thread;

    /// <param name="board">It must not have run yet.</param>
    /// <param name="model">What that board will start with. Null is its built-in one.</param>
    public RobotRelay(SimulatedBoard board, Model? model, BoardSettings settings, string portName)
    {
        _board = board;
        _pilot = new RobotPilot(model ?? ModelFiles.Load(null), settings, portName, _clock, Note);
        board.Robot.Acted += Add;
        _thread = new Thread(Run) { IsBackground = true, Name = "robot" };
        _thread.Start();
    }

    public event Action? Changed;

    /// <summary>What is wrong with the robot's port and its remedy, or null.</summary>
    public string? Problem { get; private set; }

    /// <summary>Stops the robot. The board must no longer be running.</summary>
    public void Dispose()
    {
        _board.Robot.Acted -= Add;
        _waiting.CompleteAdding();
        _thread.Join();
        _pilot.Dispose();
        _waiting.Dispose();
    }

    private void Add(RobotEvent acted)
    {
        if (!acted.IsResend && _board.Model is { } model)
        {
            _waiting.Add((acted, model));
        }
    }

    private void Run()
    {
        _pilot.Halt(SendReason.Boot);
        TimeSpan boardTime = TimeSpan.Zero;
        for (double stoodMs = 0; !_waiting.IsAddingCompleted; _pilot.Service())
        {
            bool hasNext = _waiting.TryTake(out var next, TurnMs);
            double passedMs = _clock.FollowWall();
            TimeSpan now = _board.Now;
            (stoodMs, boardTime) = (now == boardTime ? stoodMs + passedMs : 0, now);
            if (hasNext)
            {
                Follow(next.Acted, next.Model);
            }
            else if (_pilot.IsMoving && (_board.Audio.HasEnded || stoodMs >= SoundInput.StallMs))
            {
                // Nobody could say "stop".
                _pilot.Halt(SendReason.Fault);
            }
        }

        _pilot.Finish();
    }

    private void Follow(RobotEvent acted, Model model)
    {
        _pilot.UseModel(model);
        if (acted.Reason is SendReason.Command or SendReason.Rejected)
        {
            _pilot.Obey(new WordResult { Code = acted.Code, IsAccepted = acted.Reason == SendReason.Command, BestWord = Array.IndexOf(model.Words, acted.Word) });
        }
        else if (acted.Code == RobotCodes.Error)
        {
            _pilot.Fail("The virtual board has a fault.");
        }
        else
        {
            _pilot.Halt(acted.Reason);
        }
    }

    private void Note(LiveEvent happened)
    {
        if (happened.Name is LiveEvent.Unplugged or LiveEvent.Reopened)
        {
            Problem = happened.Problem;

            // The listener may wait for a lock, and this thread must not.
            ThreadPool.QueueUserWorkItem(_ => Changed?.Invoke());
        }
    }
}
