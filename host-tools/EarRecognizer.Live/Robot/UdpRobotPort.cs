using System.Net;
using System.Net.Sockets;
using EarRecognizer.BoardClient.Ports;
using EarRecognizer.Common;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Live.Robot;

/// <summary>Sends a robot each command or frame as one datagram. While the system reports that they are refused, they count as unsent.</summary>
internal sealed class UdpRobotPort : IPromptPort
{
    /// <summary>A host may refuse aloud only once a second.</summary>
    private const int RefusalLastsMs = 1200;

    private readonly Socket _socket;
    private readonly WallClock _wall;
    private readonly byte[] _datagram = new byte[ushort.MaxValue];
    private ReadOnlyMemory<byte> _unread;
    private double _refusedAtMs = double.NegativeInfinity;

    private UdpRobotPort(Socket socket, WallClock wall) => (_socket, _wall) = (socket, wall);

    public int UnsentBytes
    {
        get
        {
            TakeError();
            return _wall.NowMs - _refusedAtMs < RefusalLastsMs ? 1 : 0;
        }
    }

    /// <exception cref="NoBoardException">There is no such host, or no way to it.</exception>
    public static async Task<IPromptPort> Connect(Uri address, WallClock wall)
    {
        Socket? socket = null;
        try
        {
            // Nothing tells which of a name's addresses is listened on, and robots mostly take IPv4.
            IPAddress host = (await Dns.GetHostAddressesAsync(address.DnsSafeHost).ConfigureAwait(false)).MinBy(found => found.AddressFamily)
                ?? throw new SocketException((int)SocketError.HostNotFound);
            socket = new Socket(host.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            await socket.ConnectAsync(host, address.Port).ConfigureAwait(false);
            socket.Blocking = false;
            return new UdpRobotPort(socket, wall);
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            socket?.Dispose();
            throw NetworkAddress.NotReached(address, error);
        }
    }

    public bool TryWrite(ReadOnlySpan<byte> bytes)
    {
        // An earlier datagram's refusal would fail this one, which may be a stop.
        TakeError();
        return _socket.Send(bytes, SocketFlags.None, out SocketError error) == bytes.Length
            || (error is SocketError.WouldBlock or SocketError.ConnectionRefused or SocketError.ConnectionReset ? false : throw new NoBoardException("The robot's network has gone away."));
    }

    public void DiscardUnsent()
    {
    }

    public int Read(byte[] buffer, int offset, int count, TimeSpan timeout)
    {
        int read = 0;
        while (read < count && (!_unread.IsEmpty || Receive()))
        {
            int part = Math.Min(count - read, _unread.Length);
            _unread[..part].CopyTo(buffer.AsMemory(offset + read));
            _unread = _unread[part..];
            read += part;
        }

        return read;
    }

    public void Dispose() => _socket.Dispose();

    private bool Receive()
    {
        _unread = _datagram.AsMemory(0, Math.Max(0, _socket.Receive(_datagram, SocketFlags.None, out SocketError error)));
        Note(error);
        return !_unread.IsEmpty;
    }

    private void TakeError() => Note((SocketError)(int)_socket.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.Error)!);

    private void Note(SocketError error) => _refusedAtMs = error is SocketError.Success or SocketError.WouldBlock ? _refusedAtMs : _wall.NowMs;
}
