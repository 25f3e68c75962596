using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard.Hardware;

namespace EarRecognizer.VirtualBoard.Robot;

/// <summary>The robot on the board's cable. It reads the codes of the one-byte and the framed protocol. Of a text or a MAVLink
/// target it is told the meaning, once the last byte has come.</summary>
internal sealed class VirtualRobot(SimulatedBoard board)
{
    private static readonly TimeSpan Silence = TimeSpan.FromMilliseconds(RobotFrame.SilenceMs);

    /// <summary>ArduPilot's.</summary>
    private static readonly TimeSpan TargetLife = TimeSpan.FromSeconds(3);

    /// <summary>An ArduPilot rover that is armed and in Guided mode.</summary>
    private static readonly byte[] VehicleHeartbeat = Convert.FromHexString("FD0900000001010000000F0000000A03890403C38F");

    private readonly RobotFrame _frame = new();
    private readonly AmountFrame _amountFrame = new();
    private readonly byte[] _answer = new byte[RobotFrame.Length];
    private readonly Random _random = new(3);
    private readonly SpokenCommands _spoken = new();
    private (RobotFrameType Type, int Sequence, int Code)? _lastActed;
    private CodeLabel? _lastLabel;
    private WordResult? _lastWord;
    private (CodeLabel? Label, int Bytes) _arriving;
    private CodeLabel? _lastMotionOrStop;

    /// <summary>When it halts by itself, unless it hears more.</summary>
    private TimeSpan? _deadline;
    private TimeSpan _heartbeatDue;
    private TimeSpan _movedTo;
    private bool _halted = true;

    public event Action<RobotEvent>? Acted;

    /// <summary>Every byte, as it arrives.</summary>
    public event Action<WireByte>? Received;

    /// <summary>The heartbeat has stopped, and so has the robot.</summary>
    public event Action<TimeSpan>? LinkLost;

    public RobotMotion Motion { get; } = new();

    public bool Acknowledges { get; set; } = true;

    /// <summary>The share of its line's time that it fills with random bytes.</summary>
    public double Chatter { get; set; }

    /// <summary>The firmware has accepted this word, and is about to send its code.</summary>
    internal void Expect(WordResult word)
    {
        _spoken.Add(word, board.RobotCable.FromBoard.Label);

        // MAVLink has no message for a speed, which only shows in the next target. A real robot that follows this one must learn of it.
        if (board is { Protocol: RobotProtocol.Mavlink, Model: { } model } && word.Code == DriveCodes.Speed && !model.IsMotion[word.BestWord])
        {
            Act(board.Now, word.Code, SendReason.Command, new CodeLabel(SendReason.Command, SendReason.Command, IsFramed: false, model), isStop: false, word);
        }
    }

    internal void Advance(TimeSpan now)
    {
        Cable cable = board.RobotCable;
        for (TimeSpan at = _movedTo; Chatter > 0 && at < now; at += cable.ToBoard.ByteTime)
        {
            if (cable.ToBoard.BusyUntil <= at && _random.NextDouble() < Chatter)
            {
                cable.ToBoard.Send([(byte)_random.Next(256)], at);
            }
        }

        if (board.Protocol == RobotProtocol.Mavlink && now >= _heartbeatDue)
        {
            _heartbeatDue = now + TimeSpan.FromSeconds(1);
            Answer(VehicleHeartbeat, now);
        }

        while (cable.FromBoard.TryReceive(now, out WireByte next))
        {
            MoveTo(next.Arrival);
            Received?.Invoke(next);
            if (next.Label?.Telling is { } telling)
            {
                ReadTelling(next.Arrival, next.Label, telling);
            }
            else if (next.Label is { IsFramed: true })
            {
                ReadFramed(next, next.Label);
            }
            else if (next.Label is not null)
            {
                _deadline = null;
                Act(next.Arrival, next.Value, next.Label.Reason, next.Label, isStop: next.Value == next.Label.Model?.StopCode, WordOf(next.Label, next.Value, Decision.NoAmount));
                Answer([next.Value], next.Arrival);
            }
        }

        MoveTo(now);
    }

    private void MoveTo(TimeSpan time)
    {
        if (_deadline is { } deadline && deadline <= time)
        {
            _deadline = null;
            MoveTo(deadline);
            Motion.Halt();
            _halted = true;
            LinkLost?.Invoke(deadline);
        }

        Motion.Advance(time - _movedTo);
        _movedTo = time;
    }

    private void ReadTelling(TimeSpan time, CodeLabel label, Telling telling)
    {
        _arriving = (label, ReferenceEquals(label, _arriving.Label) ? _arriving.Bytes + 1 : 1);
        if (telling.Length == 0 || _arriving.Bytes % telling.Length != 0)
        {
            return;
        }

        // A target of zero that no word asked for: the motion has gone as far as its amount.
        if (telling.Code == RobotCodes.None)
        {
            _deadline = null;
            return;
        }

        bool isStop = telling.Code == label.Model?.StopCode, lasts = isStop || (telling.Word is { } word && label.Model!.IsMotion[word.BestWord]);
        if (!ReferenceEquals(label, _lastMotionOrStop))
        {
            _lastMotionOrStop = lasts ? label : _lastMotionOrStop;
            Act(time, telling.Code, label.Reason, label, isStop, telling.Word);
        }

        _deadline = board.Protocol == RobotProtocol.Mavlink && Motion.IsMoving ? time + TargetLife : null;
    }

    private void ReadFramed(WireByte next, CodeLabel label)
    {
        bool hasAmount = _amountFrame.Accept(next.Value);
        if (!(_frame.Accept(next.Value) && _frame.Type != RobotFrameType.Acknowledge) && !hasAmount)
        {
            return;
        }

        _deadline = next.Arrival + Silence;
        (RobotFrameType Type, int Sequence, int Code) frame = hasAmount ? (RobotFrameType.Command, _amountFrame.Sequence, _amountFrame.Code) : (_frame.Type, _frame.Sequence, _frame.Code);
        if (frame.Type == RobotFrameType.Heartbeat)
        {
            // The board has finished with that code, and may use its number again after a reboot.
            _lastActed = null;
            if (frame.Code != 0 && !_halted)
            {
                Act(next.Arrival, frame.Code, label.StopReason, label, isStop: true, label.StopReason == SendReason.Command ? WordOf(label with { Reason = SendReason.Command }, frame.Code, Decision.NoAmount) : null);
            }

            return;
        }

        if (frame != _lastActed)
        {
            _lastActed = frame;
            Act(next.Arrival, frame.Code, label.Reason, label, frame.Type == RobotFrameType.Stop, WordOf(label, frame.Code, hasAmount ? _amountFrame.Amount : Decision.NoAmount));
        }

        RobotFrame.Write(_answer, RobotFrameType.Acknowledge, frame.Sequence, frame.Code);
        Answer(_answer, next.Arrival);
    }

    private WordResult? WordOf(CodeLabel label, int code, int amount) =>
        label.Reason != SendReason.Command || label.Model is null ? null
        : ReferenceEquals(label, _lastLabel) && _lastWord?.Code == code ? _lastWord
        : _spoken.Take(code, amount) ?? (Array.IndexOf(label.Model.Codes, (byte)code) is >= 0 and int word ? new WordResult { BestWord = word, Code = code, Amount = amount, IsAccepted = true } : null);

    private void Act(TimeSpan time, int code, SendReason reason, CodeLabel label, bool isStop, WordResult? word)
    {
        bool isRepeat = ReferenceEquals(label, _lastLabel);
        if (isStop)
        {
            _spoken.DropThoseBefore(label);
            Motion.Halt();
            _halted = true;
        }
        else if (word is not null && label.Model!.IsMotion[word.BestWord])
        {
            Motion.Obey(code, word.Amount);
            _halted = false;
        }
        else if (word is { Code: DriveCodes.Speed, Amount: >= 1 and <= DriveCodes.FullSpeed })
        {
            Motion.SpeedLevel = word.Amount;
        }

        (_lastLabel, _lastWord) = (label, word);
        Acted?.Invoke(new RobotEvent(time, code, reason, word is null ? null : label.Model!.Words[word.BestWord], IsResend: isRepeat && !label.IsFramed) { Heard = word });
    }

    private void Answer(ReadOnlySpan<byte> bytes, TimeSpan time)
    {
        if (Acknowledges)
        {
            board.RobotCable.ToBoard.Send(bytes, time);
        }
    }
}
