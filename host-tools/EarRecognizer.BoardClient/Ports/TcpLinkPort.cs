using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using EarRecognizer.Common;

namespace EarRecognizer.BoardClient.Ports;

/// <summary>A virtual board that is served on this computer.</summary>
internal sealed class TcpLinkPort : ILinkPort
{
    public const string Scheme = "tcp://";

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Socket _socket;
    private bool _hasAnswered;

    public TcpLinkPort(string name)
    {
        Name = name;
        if (!Uri.TryCreate(name, UriKind.Absolute, out Uri? address) || address.Host is not ("127.0.0.1" or "localhost") || address.Port <= 0)
        {
            throw new UsageException($"'{name}' is not a served board's address. Write tcp://127.0.0.1:N, as 'ear simulate --serve --tcp' prints it.");
        }

        _socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true, SendTimeout = 2000 };
        try
        {
            _socket.Connect(IPAddress.Loopback, address.Port);
        }
        catch (SocketException error)
        {
            _socket.Dispose();
            throw new NoBoardException($"Nothing is served at {name}. Start 'ear simulate --serve --tcp', and use the PC port that it prints.", error);
        }
    }

    public string Name { get; }

    public TimeSpan Now => _clock.Elapsed;

    public bool RunsByItself => true;

    public void Write(ReadOnlySpan<byte> bytes)
    {
        if (_socket.Send(bytes, SocketFlags.None, out _) < bytes.Length)
        {
            throw Closed();
        }
    }

    public int Read(byte[] buffer, int offset, int count, TimeSpan timeout)
    {
        if (!_socket.Poll(TimeSpan.FromMilliseconds(Math.Ceiling(timeout.TotalMilliseconds)), SelectMode.SelectRead))
        {
            return 0;
        }

        int read = _socket.Receive(buffer, offset, count, SocketFlags.None, out _);
        _hasAnswered |= read > 0;
        return read > 0 ? read : throw Closed();
    }

    public void Dispose() => _socket.Dispose();

    private NoBoardException Closed() => new(_hasAnswered
        ? $"The board at {Name} has gone away. Start 'ear simulate --serve' again."
        : $"The port {Name} is busy: a served board takes one program at a time. Close the other one.");
}
