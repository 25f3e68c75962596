using System.Net.Sockets;
using EarRecognizer.Common;

namespace EarRecognizer.Live.Robot;

/// <summary>A robot's port that is written as udp://HOST:PORT or tcp://HOST:PORT.</summary>
internal static class NetworkAddress
{
    public const string Tcp = "tcp";
    public const string Udp = "udp";

    /// <summary>Null for a serial device.</summary>
    public static Uri? Parse(string name) =>
        !name.Contains("://", StringComparison.Ordinal) && !name.StartsWith(Tcp + ':', StringComparison.OrdinalIgnoreCase) && !name.StartsWith(Udp + ':', StringComparison.OrdinalIgnoreCase) ? null
        : Uri.TryCreate(name, UriKind.Absolute, out Uri? address) && address is { Scheme: Tcp or Udp, Port: > 0, Host: not ("" or "0.0.0.0" or "[::]"), PathAndQuery: "/", UserInfo: "" } ? address
        : throw new UsageException($"'{name}' is not a robot's address. Write udp://HOST:PORT or tcp://HOST:PORT, with the host and port on which the robot listens.");

    public static NoBoardException NotReached(Uri address, Exception error) => new(
        error switch
        {
            SocketException { SocketErrorCode: SocketError.ConnectionRefused } => $"Nothing listens at {address.OriginalString}. Start the robot's program first.",
            SocketException { SocketErrorCode: SocketError.HostNotFound or SocketError.TryAgain or SocketError.NoData } => $"There is no host '{address.Host}'. Check its spelling, or give its IP address.",
            _ => $"{address.OriginalString} cannot be reached. Check that the robot is on, and that this computer is on its network.",
        },
        error);
}
