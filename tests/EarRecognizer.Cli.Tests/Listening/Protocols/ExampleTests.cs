using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using EarRecognizer.Core;
using EarRecognizer.Live;
using EarRecognizer.Live.Robot;

namespace EarRecognizer.Cli.Tests.Listening.Protocols;

/// <summary>The grammars of examples/robots, with the settings that docs/robots.md gives them, against each robot's rules as that page cites them.</summary>
public partial class ExampleTests
{
    [Fact]
    public void TheCarGetsOnlyItsLetters()
    {
        DriverBench bench = Driving("bluetooth-car", baud: 9600).Say("go").Say("left").Say("right").Say("backward", thenMs: 9000);
        Assert.Equal("FLRBSSSS", bench.Text);
    }

    [Fact]
    public void TheBridgeGetsWheelSpeedsMoreOftenThanItsTwoSecondsAutoStop()
    {
        DriverBench bench = Driving("ros-arduino-bridge", baud: 57600);
        (int Left, int Right) Wheels()
        {
            // A carriage return ends a command. A line feed would count as a letter of the next.
            Match command = BridgeCommand().Match(Encoding.UTF8.GetString(bench.Written[^1].Bytes));
            return (Math.Sign(Number(command.Groups[1])), Math.Sign(Number(command.Groups[2])));
        }

        Assert.Equal([(1, 1), (-1, -1), (-1, 1), (1, -1), (0, 0)], "go backward left right stop".Split(' ').Select(word => bench.Say(word, thenMs: 4500)).Select(_ => Wheels()));
        Assert.All(bench.Written.Zip(bench.Written.Skip(1)), pair => Assert.InRange(pair.Second.AtMs - pair.First.AtMs, 0, 1000));
    }

    [Fact]
    public void TheTelloGetsOneCommandOfItsSdkInEachDatagramAndHoversAtAStop()
    {
        DriverBench bench = Driving("tello", baud: 115200);
        string Said(string word) => Encoding.UTF8.GetString(bench.Say(word).Written[^1].Bytes);
        string Sticks(string word) => string.Join(' ', TelloSticks().Match(Said(word)).Groups[1].Captures.Select(stick => Math.Sign(Number(stick))));

        Assert.Equal(["command", "takeoff", "land"], "connect,take off now,land now".Split(',').Select(Said));
        Assert.False(bench.Driver.IsMoving);
        Assert.Equal(["0 1 0 0", "0 -1 0 0", "0 0 0 -1", "0 0 0 1", "0 0 1 0", "0 0 -1 0", "0 0 0 0"], "go backward left right up down stop".Split(' ').Select(Sticks));
    }

    private static int Number(Capture digits) => int.Parse(digits.Value, CultureInfo.InvariantCulture);

    private static DriverBench Driving(string name, int baud)
    {
        string manual = File.ReadAllText(Repository.PathOf("docs/robots.md")).ReplaceLineEndings("\n").Replace("\\\n", "", StringComparison.Ordinal);
        string[] settings = [.. manual.Split('\n').Single(line => line.StartsWith($"ear listen -m {name}.earmodel ", StringComparison.Ordinal)).Split("--set ")[1].Split(',')];
        Model model = ToneGrammar.Of(File.ReadAllText(Repository.PathOf($"examples/robots/{name}.jsgf")), "stop");
        Assert.Equal(baud, ComputerSettings.Parse(settings)[Link.Setting.RobotBaud]);
        Assert.Null(RobotProblems.OfMeeting(model, ComputerSettings.Parse(settings)));
        return new DriverBench(model, string.Join(' ', settings));
    }

    [GeneratedRegex(@"^m (-?\d+) (-?\d+)\r\z")]
    private static partial Regex BridgeCommand();

    [GeneratedRegex(@"^rc(?: (-?\d\d?)){4}\z")]
    private static partial Regex TelloSticks();
}
