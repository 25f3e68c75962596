using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Training.Recognition;
using EarRecognizer.VirtualBoard.Robot;

namespace EarRecognizer.Studio.Boards;

/// <summary>Turns what a board and its robot do into the page's events, a few hops to a message.</summary>
internal sealed class LiveRelay : IDisposable
{
    private const int HopsPerMessage = 3;
    private const int DigitsOfPose = 4;

    private readonly BoardConnection _board;
    private readonly Action<IReadOnlyList<object>> _send;
    private readonly List<object> _events = [];
    private readonly RobotMotion _motion;
    private readonly ReportedRobot? _reported;
    private readonly bool _usesRightSlot;
    private int _hops;

    public LiveRelay(BoardConnection board, BoardSettings settings, Action<IReadOnlyList<object>> send)
    {
        _board = board;
        _send = send;
        _usesRightSlot = settings[Setting.Channel] != 0;
        board.Events.Sound += Add;
        board.Events.Frame += frame => _events.Add(new { Type = "frame", frame.Index, frame.FeaturesQ6, frame.CostsQ8 });
        if (board.Simulated is { } simulated)
        {
            simulated.Robot.Acted += Add;
            _motion = simulated.Robot.Motion;
        }
        else
        {
            _reported = new ReportedRobot(board, TimeSpan.FromMilliseconds(settings[Setting.MotionTimeoutMs]), Add);
            _motion = _reported.Motion;
        }
    }

    public void Dispose() => _board.Simulated?.Robot.Acted -= Add;

    /// <param name="problem">Why an accepted word was not sent, where that is known.</param>
    public void Add(WordResult result, Said said, Rejection? rejection, string? problem) => _events.Add(new
    {
        Type = "result",
        result.StartHop,
        result.EndHop,
        result.Frames,
        result.BestWord,
        result.IsAccepted,
        result.WasSent,
        result.Code,
        Confidence = Units.Confidence(result.ConfidenceQ15),
        result.CostsQ8,
        result.OnlyChangesMode,
        said.Text,
        said.Amount,
        said.Mode,
        said.Tags,
        Problem = problem,
        rejection?.Reason,
        rejection?.Rival,
        rejection?.Why,
        IsMendedByTakes = rejection is { IsMendedByTakes: true },
    });

    private void Add(RobotEvent acted)
    {
        if (!acted.IsResend)
        {
            _events.Add(new { Type = "code", acted.Code, Reason = acted.Name, acted.Word, Amount = acted.Heard?.Amount is not Decision.NoAmount and var amount ? amount : null });
        }
    }

    private void Add(SoundEnvelope sound)
    {
        int swing = _usesRightSlot ? sound.RightMost - sound.RightLeast : sound.LeftMost - sound.LeftLeast;
        _events.Add(new { Type = "sound", sound.Hop, Swing = swing, sound.InWord, sound.Leds });
        if (++_hops % HopsPerMessage != 0)
        {
            return;
        }

        _reported?.Advance();
        _events.Add(new
        {
            Type = "robot",
            X = Math.Round(_motion.X, DigitsOfPose),
            Y = Math.Round(_motion.Y, DigitsOfPose),
            Heading = Math.Round(_motion.Heading, DigitsOfPose),
            _motion.IsMoving,
        });
        _send(_events);
        _events.Clear();
    }
}
