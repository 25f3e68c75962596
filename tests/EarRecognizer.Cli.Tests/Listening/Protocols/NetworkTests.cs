using System.Net;
using System.Net.Sockets;
using System.Text;
using EarRecognizer.Cli.Tests.Boards;
using EarRecognizer.Cli.Tests.Listening.Rigs;
using EarRecognizer.Common;
using EarRecognizer.Link;
using EarRecognizer.Live;
using EarRecognizer.Live.Robot;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Cli.Tests.Listening.Protocols;

/// <summary>Robots on sockets of the test's own, on the loopback interface.</summary>
public class NetworkTests
{
    private readonly List<LiveEvent> _events = [];

    [Fact]
    public void EachCommandIsOneDatagram()
    {
        using var desk = new Desk();
        using Socket robot = Bound(SocketType.Dgram);

        ProgramResult result = desk.Listen("--robot", $"udp://127.0.0.1:{PortOf(robot)}", "--set", "robot-protocol=text,resends=0", "--rate", "8000").Finish(ListenDesk.Raw(ToneTalk.Say("aiu")));

        Assert.Equal("boot 5, command 1, command 2, command 5, exit 5", Desk.Lines(result).Story());
        Assert.Equal(["stop\n", "a\n", "i\n", "stop\n", "stop\n", ""], Enumerable.Range(0, 6).Select(_ => Take(robot)));
    }

    [Fact]
    public void AUdpRobotThatComesBackGetsStopsAndNoneOfTheWordsThatItMissed()
    {
        using Socket first = Bound(SocketType.Dgram);
        int port = PortOf(first);
        using RobotPilot pilot = Begin($"udp://127.0.0.1:{port}", "text-repeat=0.05 motion-timeout=off");
        first.Close();
        Say(pilot, "a");
        Assert.Contains("Nothing listens", Await(pilot, LiveEvent.Unplugged).Problem);
        Say(pilot, "i");

        using Socket second = Bound(SocketType.Dgram, port);
        Await(pilot, LiveEvent.Reopened);
        Say(pilot, "a");
        Assert.Matches("^(stop\n)+a\n$", Read(second, until: "a\n"));
    }

    [Fact]
    public void ATcpRobotThatComesBackGetsAStopAndNoneOfTheWordsThatItMissed()
    {
        using Socket server = Bound(SocketType.Stream);
        server.Listen();
        using RobotPilot pilot = Begin($"tcp://localhost:{PortOf(server)}", "motion-timeout=off");
        using (Socket first = server.Accept())
        {
            Say(pilot, "a");
            Assert.Equal("stop\na\n", Read(first, until: "a\n"));
        }

        Assert.Contains("gone away", Await(pilot, LiveEvent.Unplugged).Problem);
        Say(pilot, "i");
        Await(pilot, LiveEvent.Reopened);
        using Socket second = server.Accept();
        Say(pilot, "a");

        // Its answers are never read, which must not cost it the last stop.
        second.Send("ok\n"u8);
        pilot.Finish();
        pilot.Dispose();
        Assert.Equal("stop\na\nstop\n", Read(second, until: "a\nstop\n"));
    }

    [Fact]
    public void AVehiclesDatagramsComeBackOnTheSameSocket()
    {
        using Socket vehicle = Bound(SocketType.Dgram);
        using RobotPilot pilot = Begin($"udp://127.0.0.1:{PortOf(vehicle)}", "robot-protocol=mavlink");
        EndPoint sender = new IPEndPoint(IPAddress.Any, 0);
        vehicle.ReceiveFrom(new byte[100], ref sender);
        vehicle.SendTo(ForeignRobot.Heartbeat, sender);
        Assert.Null(Await(pilot, "guided").Problem);
    }

    [Fact]
    public void ARefusedConnectionIsNoRobot()
    {
        using Socket notListening = Bound(SocketType.Stream);
        Assert.Contains("Start the robot's program", Assert.Throws<NoBoardException>(() => Begin($"tcp://127.0.0.1:{PortOf(notListening)}", "resends=0")).Message);
    }

    [Theory]
    [InlineData("udp://127.0.0.1")]
    [InlineData("udp:127.0.0.1:14550")]
    [InlineData("tcp://127.0.0.1:70000")]
    [InlineData("udp://0.0.0.0:14550")]
    [InlineData("http://127.0.0.1:80")]
    [InlineData("tcp://127.0.0.1:5760/robot")]
    public void AWrongAddressIsAnsweredWithTheRightForm(string address) => Assert.Contains("udp://HOST:PORT", Assert.Throws<UsageException>(() => NetworkAddress.Parse(address)).Message);

    private static Socket Bound(SocketType type, int port = 0)
    {
        var socket = new Socket(AddressFamily.InterNetwork, type, ProtocolType.Unspecified) { ReceiveTimeout = (int)Desk.Patience.TotalMilliseconds };
        socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
        return socket;
    }

    private static int PortOf(Socket socket) => ((IPEndPoint)socket.LocalEndPoint!).Port;

    private static string Take(Socket socket)
    {
        byte[] bytes = new byte[1000];
        return socket.Available == 0 ? "" : Encoding.UTF8.GetString(bytes, 0, socket.Receive(bytes));
    }

    private static string Read(Socket socket, string until)
    {
        string text = "";
        Assert.True(SpinWait.SpinUntil(() => (text += Take(socket)).EndsWith(until, StringComparison.Ordinal), Desk.Patience), text);
        return text;
    }

    private static void Say(RobotPilot pilot, string word)
    {
        int index = Array.IndexOf(ToneModels.Full.Words, word);
        pilot.Driver.Obey(new WordResult { BestWord = index, Code = ToneModels.Full.Codes[index], IsAccepted = true }, ToneModels.Full, ageMs: 0);
    }

    private RobotPilot Begin(string address, string settings)
    {
        var wall = new WallClock();
        var pilot = new RobotPilot(ToneModels.Full, ComputerSettings.Parse($"robot-protocol=text resends=0 {settings}".Split(' ')), RobotPlug.For(address), wall, () => wall.NowMs, _events.Add);
        pilot.Begin();
        return pilot;
    }

    private LiveEvent Await(RobotPilot pilot, string name)
    {
        for (long untilMs = Environment.TickCount64 + (long)Desk.Patience.TotalMilliseconds; !_events.Exists(happened => happened.Name == name); Thread.Sleep(5))
        {
            Assert.True(Environment.TickCount64 < untilMs, $"There was no '{name}'.");
            pilot.Service();
        }

        return _events.Single(happened => happened.Name == name);
    }
}
