using System.Diagnostics;
using EarRecognizer.App.Links;
using EarRecognizer.BoardClient.Ports;
using EarRecognizer.Common;
using EarRecognizer.Link;

namespace EarRecognizer.Live.Robot;

/// <summary>The robot's port, with the members that the firmware uses of a UART. Like a UART it never fails: while it is unplugged, bytes are lost.</summary>
internal sealed class RobotLine : IDisposable
{
    private const int CheckEveryMs = 250;

    private readonly string? _name;
    private readonly int _baud;
    private readonly byte[] _received = new byte[Uarts.RobotBufferBytes];
    private readonly Stopwatch _sinceCheck = Stopwatch.StartNew();
    private readonly Stopwatch _sinceWrite = Stopwatch.StartNew();
    private ILinkPort? _port;
    private int _receivedCount;

    /// <param name="name">Null for a line with nothing on it.</param>
    /// <exception cref="NoBoardException">The port cannot be opened.</exception>
    public RobotLine(string? name, int baud)
    {
        (_name, _baud) = (name, baud);
        _port = name is null ? null : Open(name, baud);
    }

    public bool IsOpen => _port is not null;

    public int BytesToRead
    {
        get
        {
            Receive();
            return _receivedCount;
        }
    }

    /// <summary>The firmware always takes all of <see cref="BytesToRead"/>.</summary>
    public int Read(byte[] buffer, int offset, int count)
    {
        Array.Copy(_received, 0, buffer, offset, count);
        _receivedCount = 0;
        return count;
    }

    public void Write(byte[] buffer, int offset, int count)
    {
        // A piped recording runs the clock so fast that heartbeats would fill the line.
        if (count == RobotFrame.Length && buffer[offset + 1] == (byte)RobotFrameType.Heartbeat && _sinceWrite.ElapsedMilliseconds < RobotFrame.HeartbeatMs / 2)
        {
            return;
        }

        try
        {
            _sinceWrite.Restart();
            _port?.Write(buffer.AsSpan(offset, count));
        }
        catch (NoBoardException)
        {
            Dispose();
        }
    }

    /// <summary>Notices an unplugged port although nothing is being sent, and tries to open it again.</summary>
    public void Check()
    {
        if (_name is null || _sinceCheck.ElapsedMilliseconds < CheckEveryMs)
        {
            return;
        }

        try
        {
            _port ??= Open(_name, _baud);
            Receive();
        }
        catch (NoBoardException)
        {
            // It is still away.
        }

        _sinceCheck.Restart();
    }

    public void Dispose()
    {
        _port?.Dispose();
        (_port, _receivedCount) = (null, 0);
    }

    private static ILinkPort Open(string name, int baud)
    {
        if (name.StartsWith(TcpLinkPort.Scheme, StringComparison.OrdinalIgnoreCase))
        {
            try
            {
                return new TcpLinkPort(name);
            }
            catch (NoBoardException error)
            {
                throw new NoBoardException($"Nothing listens at {name}. Start the robot's program first.", error);
            }
        }

        var port = new SerialLinkPort(name, baud, present => present.Count == 0
            ? "No serial port was found. Plug in the robot, or leave out --robot."
            : $"Choose with --robot from: {string.Join(", ", present)}.");
        port.SignalReady();
        return port;
    }

    private void Receive()
    {
        // A robot that prints a log fills it between codes.
        _receivedCount %= _received.Length;
        try
        {
            _receivedCount += _port?.Read(_received, _receivedCount, _received.Length - _receivedCount, TimeSpan.Zero) ?? 0;
        }
        catch (NoBoardException)
        {
            Dispose();
        }
    }
}
