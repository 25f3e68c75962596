using System.Net.Sockets;
using EarRecognizer.BoardClient.Ports;
using EarRecognizer.Common;

namespace EarRecognizer.Live.Robot;

/// <summary>A connection to a robot. It breaks when bytes are held up, as TCP would otherwise deliver old commands minutes later.</summary>
internal sealed class TcpRobotPort : IPromptPort
{
    private const int LongestUnacknowledgedMs = 500;

    private const int Tcp = 6;
    private const int LinuxUserTimeout = 18;
    private const int WindowsRetransmitMs = 14;
    private const int AppleDropSeconds = 0x80;

    private static readonly TimeSpan LongestConnecting = TimeSpan.FromSeconds(3);

    private readonly Socket _socket;

    private TcpRobotPort(Socket socket) => _socket = socket;

    /// <summary>The system watches over those.</summary>
    public int UnsentBytes => 0;

    /// <exception cref="NoBoardException">Nobody answers.</exception>
    public static async Task<IPromptPort> Connect(Uri address)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        using var patience = new CancellationTokenSource(LongestConnecting);
        try
        {
            await socket.ConnectAsync(address.DnsSafeHost, address.Port, patience.Token).ConfigureAwait(false);
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            socket.Dispose();
            throw NetworkAddress.NotReached(address, error);
        }

        socket.Blocking = false;
        LimitRetransmission(socket);
        return new TcpRobotPort(socket);
    }

    public bool TryWrite(ReadOnlySpan<byte> bytes) => _socket.Send(bytes, SocketFlags.None, out SocketError error) == bytes.Length
        || (error is SocketError.Success or SocketError.WouldBlock ? false : throw Closed());

    /// <summary>Only a reset of the connection does that.</summary>
    public void DiscardUnsent()
    {
        _socket.Close(timeout: 0);
        throw Closed();
    }

    public int Read(byte[] buffer, int offset, int count, TimeSpan timeout)
    {
        int read = _socket.Receive(buffer, offset, count, SocketFlags.None, out SocketError error);
        return read > 0 || error == SocketError.WouldBlock ? Math.Max(read, 0) : throw Closed();
    }

    /// <summary>To close with answers unread would reset the connection, and the last stop could be lost with it.</summary>
    public void Dispose()
    {
        if (!_socket.SafeHandle.IsClosed)
        {
            _socket.Receive(new byte[ushort.MaxValue], SocketFlags.None, out _);
        }

        _socket.Dispose();
    }

    private static NoBoardException Closed() => new("The robot has closed the connection.");

    private static void LimitRetransmission(Socket socket)
    {
        (int option, int value) = OperatingSystem.IsLinux() ? (LinuxUserTimeout, LongestUnacknowledgedMs)
            : OperatingSystem.IsWindows() ? (WindowsRetransmitMs, LongestUnacknowledgedMs) : (AppleDropSeconds, 1);
        try
        {
            socket.SetRawSocketOption(Tcp, option, BitConverter.GetBytes(value));
        }
        catch (SocketException)
        {
            // An older system has no such option. The manual recommends UDP for a radio.
        }
    }
}
