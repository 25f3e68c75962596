using EarRecognizer.BoardClient.Ports;
using EarRecognizer.Common;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Live.Robot;

/// <summary>Where the robot is plugged in. It finds a USB adapter again that comes back under another name.</summary>
/// <param name="lastingNames">The folder in which Linux links a name of each adapter's own to its device.</param>
internal class RobotPlug(string name, string lastingNames = "/dev/serial/by-id")
{
    private string? _lastingName;

    public string Name => name;

    /// <summary>Opening a serial port restarts most Arduinos.</summary>
    public virtual bool MayRestartRobot => true;

    /// <summary>What to do when the port has gone away.</summary>
    public virtual string Remedy => _lastingName is not null || name.StartsWith(lastingNames, StringComparison.Ordinal) ? "Plug it in again, and it will be reopened."
        : "Plug it in again, and it will be reopened if it comes back under the same name."
            + (OperatingSystem.IsLinux() ? $" The names in {lastingNames} never change, so give one of those to --robot." : "");

    /// <summary>What it means that bytes do not leave, and what to do.</summary>
    public virtual string Blockage => $"The robot's port {name} takes no more bytes. Check that the robot reads them. It will get a stop as soon as it does.";

    /// <param name="name">A serial device or a network address.</param>
    public static RobotPlug For(string name) => NetworkAddress.Parse(name) is { } address ? new NetworkPlug(address, new WallClock()) : new RobotPlug(name);

    /// <summary>As <see cref="Open"/>, but it never waits long. Null while the port is still being opened.</summary>
    public virtual IPromptPort? Reopen(int baud) => Open(baud);

    /// <exception cref="NoBoardException">The port cannot be opened.</exception>
    public virtual IPromptPort Open(int baud)
    {
        // The old name may by now be another device's.
        var port = new SerialLinkPort(_lastingName ?? name, baud, present => present.Count == 0
            ? "No serial port was found. Plug in the robot, or leave out --robot."
            : $"Choose with --robot from: {string.Join(", ", present)}.");
        port.SignalReady();
        _lastingName ??= FindLastingName();
        return port;
    }

    private static string DeviceOf(string path) => File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);

    private string? FindLastingName()
    {
        try
        {
            return Directory.Exists(lastingNames) ? Directory.EnumerateFileSystemEntries(lastingNames).FirstOrDefault(link => DeviceOf(link) == DeviceOf(name)) : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
