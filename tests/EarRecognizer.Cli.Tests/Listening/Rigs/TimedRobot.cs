using EarRecognizer.BoardClient.Ports;
using EarRecognizer.Common;
using EarRecognizer.Link;
using EarRecognizer.Live.Robot;
using EarRecognizer.TestSupport;

namespace EarRecognizer.Cli.Tests.Listening.Rigs;

/// <summary>A robot and its serial port on a <see cref="Timeline"/>. It has no timeout of its own, so only `ear` can halt it.</summary>
internal sealed class TimedRobot(Timeline time, RobotProtocol protocol = RobotProtocol.OneByte) : RobotPlug("the port"), IPromptPort
{
    private readonly RobotFrame _frame = new();
    private readonly AmountFrame _amountFrame = new();
    private readonly List<byte> _unsent = [];
    private readonly Queue<byte> _answers = new();
    private (RobotFrameType, int, int)? _lastFrame;
    private ForeignRobot? _foreign;
    private double _openedAt;
    private double _beatAt = -1;

    public List<(double Time, int Code, int? Amount)> Acted { get; } = [];

    public bool IsSilent { get; set; }

    public bool IsUnplugged { get; set; }

    /// <summary>The port takes no bytes.</summary>
    public bool IsFull { get; set; }

    /// <summary>The port takes bytes, and sends them only when this is over.</summary>
    public bool IsStuck
    {
        get;
        set
        {
            field = value;
            Send();
        }
    }

    /// <summary>For so long after its port is opened it hears nothing, as an Arduino in its bootloader.</summary>
    public double StartSeconds { get; init; }

    public int UnsentBytes => _unsent.Count;

    /// <summary>With no code twice in a row.</summary>
    public string Story => string.Join(' ', Acted.Where((acted, at) => at == 0 || acted.Code != Acted[at - 1].Code).Select(acted => acted.Code));

    public override IPromptPort Open(int baud)
    {
        CheckPlug();
        _openedAt = time.Seconds;
        return this;
    }

    public bool TryWrite(ReadOnlySpan<byte> bytes)
    {
        CheckPlug();
        _unsent.AddRange(IsFull ? [] : bytes);
        Send();
        return !IsFull;
    }

    public void DiscardUnsent() => _unsent.Clear();

    public int Read(byte[] buffer, int offset, int count, TimeSpan timeout)
    {
        CheckPlug();
        if (protocol == RobotProtocol.Mavlink && time.Seconds - _beatAt >= 1 && !IsSilent)
        {
            _beatAt = time.Seconds;
            Array.ForEach(ForeignRobot.Heartbeat, _answers.Enqueue);
        }

        int read = 0;
        for (; read < count && _answers.TryDequeue(out byte answer); read++)
        {
            buffer[offset + read] = answer;
        }

        return read;
    }

    public void Dispose() => _unsent.Clear();

    private void CheckPlug() => _ = IsUnplugged ? throw new NoBoardException("It has gone away.") : 0;

    private void Send()
    {
        if (!IsStuck)
        {
            _unsent.ForEach(time.Seconds - _openedAt < StartSeconds ? _ => { } : Receive);
            _unsent.Clear();
        }
    }

    private void Receive(byte value)
    {
        byte[] answer = [];
        if (protocol == RobotProtocol.OneByte)
        {
            Acted.Add((time.Seconds, value, null));
            answer = [value];
        }
        else if (protocol == RobotProtocol.Framed)
        {
            answer = ReceiveFramed(value);
        }
        else
        {
            _foreign ??= new ForeignRobot(protocol, double.PositiveInfinity, (at, code, amount) => Acted.Add((at, code, amount)));
            _foreign.Receive(time.Seconds, value);
        }

        Array.ForEach(IsSilent ? [] : answer, _answers.Enqueue);
    }

    private byte[] ReceiveFramed(byte value)
    {
        bool hasAmount = _amountFrame.Accept(value);
        if (!(_frame.Accept(value) && _frame.Code != 0) && !hasAmount)
        {
            return [];
        }

        (RobotFrameType Type, int Sequence, int Code) frame = hasAmount ? (RobotFrameType.Command, _amountFrame.Sequence, _amountFrame.Code) : (_frame.Type, _frame.Sequence, _frame.Code);
        Acted.AddRange(frame == _lastFrame ? [] : [(time.Seconds, frame.Code, hasAmount ? _amountFrame.Amount : null)]);
        _lastFrame = frame;
        byte[] answer = new byte[RobotFrame.Length];
        RobotFrame.Write(answer, RobotFrameType.Acknowledge, frame.Sequence, frame.Code);
        return frame.Type == RobotFrameType.Heartbeat ? [] : answer;
    }
}
