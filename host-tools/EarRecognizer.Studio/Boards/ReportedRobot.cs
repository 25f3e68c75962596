using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard.Robot;

namespace EarRecognizer.Studio.Boards;

/// <summary>The PC cannot see the robot's wire of a board on a port. This robot follows what that board says it sent, and its rules for stopping.</summary>
internal sealed class ReportedRobot
{
    private readonly BoardConnection _board;
    private readonly TimeSpan _motionTimeout;
    private readonly Action<RobotEvent> _acted;
    private TimeSpan _movedTo;
    private TimeSpan _startedAt;

    /// <param name="motionTimeout">Zero for none.</param>
    public ReportedRobot(BoardConnection board, TimeSpan motionTimeout, Action<RobotEvent> acted)
    {
        _board = board;
        _motionTimeout = motionTimeout;
        _acted = acted;
        board.Events.Result += Follow;
        board.Events.Status += Follow;
    }

    public RobotMotion Motion { get; } = new();

    public void Advance()
    {
        TimeSpan now = _board.Now;
        Motion.Advance(now - _movedTo);
        _movedTo = now;
        if (_motionTimeout > TimeSpan.Zero && now - _startedAt >= _motionTimeout)
        {
            Halt(SendReason.Timeout);
        }
    }

    private void Follow(WordResult result)
    {
        Advance();
        if (!result.WasSent)
        {
            // A stop goes in the place of a command that the board cannot send.
            if (result.IsAccepted && result.Code != RobotCodes.None)
            {
                Halt(SendReason.Unsent);
            }

            return;
        }

        if (result is { IsAccepted: false, TakesBack: true })
        {
            Halt(SendReason.Correction);
        }

        WordInfo? word = result.IsAccepted ? _board.Words.ElementAtOrDefault(result.BestWord) : null;
        if (result.Code == _board.Info.StopCode)
        {
            Motion.Halt();
        }
        else if (word is { IsMotion: true })
        {
            Motion.Obey(result.Code, result.Amount);
            _startedAt = _movedTo;
        }
        else if (result is { IsAccepted: true, Code: DriveCodes.Speed, Amount: >= 1 and <= DriveCodes.FullSpeed })
        {
            Motion.SpeedLevel = result.Amount;
        }

        _acted(new RobotEvent(_movedTo, result.Code, result.IsAccepted ? SendReason.Command : SendReason.Rejected, word?.Word, IsResend: false) { Heard = result.IsAccepted ? result : null });
    }

    private void Follow(BoardStatus status)
    {
        if (status.Fault != Fault.None || status.Mode != BoardMode.Run)
        {
            Halt(status.Fault != Fault.None ? SendReason.Fault : status.Mode == BoardMode.Sampling ? SendReason.Capture : SendReason.Flash);
        }
        else if (status.IsHaltedByVoice)
        {
            Halt(SendReason.Voice);
        }
    }

    private void Halt(SendReason reason)
    {
        if (Motion.IsMoving)
        {
            Motion.Halt();
            _acted(new RobotEvent(_movedTo, _board.Info.StopCode, reason, null, IsResend: false));
        }
    }
}
