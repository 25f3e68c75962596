using EarRecognizer.BoardClient.Ports;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Live.Robot;

/// <summary>A robot on the network. To connect again may take seconds, so that happens beside the listening.</summary>
internal sealed class NetworkPlug(Uri address, WallClock wall) : RobotPlug(address.OriginalString)
{
    private Task<IPromptPort>? _connecting;

    public override bool MayRestartRobot => false;

    public override string Remedy => "Start the robot's program again, or mend the network, and it will be reopened.";

    public override string Blockage => address.Scheme == NetworkAddress.Udp
        ? $"Nothing listens at {Name}. Start the robot's program, or check the port. It will get a stop as soon as it listens."
        : base.Blockage;

    public override IPromptPort Open(int baud) => Connect().GetAwaiter().GetResult();

    public override IPromptPort? Reopen(int baud)
    {
        if ((_connecting ??= Connect()) is not { IsCompleted: true } done)
        {
            return null;
        }

        _connecting = null;
        return done.GetAwaiter().GetResult();
    }

    private Task<IPromptPort> Connect() => address.Scheme == NetworkAddress.Tcp ? TcpRobotPort.Connect(address) : UdpRobotPort.Connect(address, wall);
}
