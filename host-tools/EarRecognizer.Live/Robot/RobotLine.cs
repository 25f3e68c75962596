using EarRecognizer.App.Robot;
using EarRecognizer.BoardClient.Ports;
using EarRecognizer.Common;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Live.Robot;

/// <summary>The robot's port as a UART would be: while it is unplugged or blocked, bytes are lost and never kept for later.</summary>
/// <param name="plug">Null for a line with nothing on it.</param>
internal sealed class RobotLine(RobotPlug? plug, WallClock wall) : IRobotLine, IDisposable
{
    private const int CheckEveryMs = 250;
    private const int BitsPerByte = 10;

    /// <summary>Beyond the time that the bytes take at their baud rate.</summary>
    private const int LongestUnsentMs = 150;

    private readonly byte[] _received = new byte[RobotPort.ReceiveBufferBytes];
    private IPromptPort? _port;
    private int _baud;
    private int _receivedCount;
    private double _checkedAtMs;
    private double _writtenAtMs;
    private double _sendingMs;
    private double? _unsentSinceMs;
    private bool _isRetrying;

    public bool IsUp => _port is not null && !IsBlocked;

    /// <summary>The port is there, but takes no bytes. Only <see cref="Retry"/> writes to it then.</summary>
    public bool IsBlocked { get; private set; }

    /// <exception cref="NoBoardException">The port cannot be opened.</exception>
    public void Open(int baud)
    {
        Dispose();
        (_baud, _port) = (baud, plug?.Open(baud));
    }

    public int Receive(byte[] buffer)
    {
        if (_receivedCount < _received.Length)
        {
            Use(Gather);
        }

        int count = _receivedCount;
        Array.Copy(_received, buffer, count);
        _receivedCount = 0;
        return count;
    }

    public void Write(byte[] bytes, int offset, int count)
    {
        // A piped recording runs the clock so fast that heartbeats would fill the line.
        bool isNeedless = count == RobotFrame.Length && bytes[offset + 1] == (byte)RobotFrameType.Heartbeat && wall.NowMs - _writtenAtMs < RobotFrame.HeartbeatMs / 2;
        if (isNeedless || (IsBlocked && !_isRetrying))
        {
            return;
        }

        Use(port =>
        {
            _writtenAtMs = wall.NowMs;
            _unsentSinceMs = port.UnsentBytes == 0 ? _writtenAtMs : _unsentSinceMs ?? _writtenAtMs;
            _sendingMs = count * BitsPerByte * 1000.0 / _baud;
            if (!port.TryWrite(bytes.AsSpan(offset, count)))
            {
                Block(port);
            }
        });
    }

    /// <summary>Lets what <paramref name="write"/> writes through to a blocked port. The port is up again once that has left it.</summary>
    public void Retry(Action write)
    {
        if (IsBlocked && _unsentSinceMs is null)
        {
            _isRetrying = true;
            write();
            _isRetrying = false;
        }
    }

    /// <summary>Notices a port that is blocked or unplugged although nothing is being sent, and tries to open it again.</summary>
    public void Check()
    {
        if (_unsentSinceMs is not null)
        {
            Use(FollowUnsent);
        }

        if (plug is null || wall.NowMs - _checkedAtMs < CheckEveryMs)
        {
            return;
        }

        try
        {
            _port ??= plug.Reopen(_baud);
        }
        catch (NoBoardException)
        {
            // It is still away.
        }

        Use(Gather);
        _checkedAtMs = wall.NowMs;
    }

    public void Dispose()
    {
        _port?.Dispose();
        (_port, _receivedCount, _unsentSinceMs, IsBlocked) = (null, 0, null, false);
    }

    private void Use(Action<IPromptPort> work)
    {
        try
        {
            if (_port is not null)
            {
                work(_port);
            }
        }
        catch (NoBoardException)
        {
            Dispose();
        }
    }

    private void FollowUnsent(IPromptPort port)
    {
        if (port.UnsentBytes == 0)
        {
            (_unsentSinceMs, IsBlocked) = (null, false);
        }
        else if (wall.NowMs - _unsentSinceMs >= LongestUnsentMs + _sendingMs)
        {
            Block(port);
        }
    }

    private void Block(IPromptPort port)
    {
        port.DiscardUnsent();
        (_unsentSinceMs, IsBlocked) = (null, true);
    }

    private void Gather(IPromptPort port)
    {
        // A robot that prints a log fills it between codes.
        _receivedCount %= _received.Length;
        _receivedCount += port.Read(_received, _receivedCount, _received.Length - _receivedCount, TimeSpan.Zero);
    }
}
