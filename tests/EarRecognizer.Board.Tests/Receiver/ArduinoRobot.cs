using System.Diagnostics;
using System.Globalization;
using EarRecognizer.Common;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Board.Tests.Receiver;

/// <summary>The C++ receiver of board/RobotReceiver, compiled with sanitizers, in a process of its own.</summary>
internal sealed class ArduinoRobot(bool framed) : IDisposable
{
    private const int Poll = -1;

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(50);
    private static readonly string[] ActionNames = ["none", "obey", "halt", "rejected", "amount"];
    private static readonly Lazy<string> Host = new(() => Build("receiver_host"));

    private readonly Process _process = ExternalProgram.Start(Host.Value, framed ? ["framed"] : []);

    /// <summary>Each text is such as "obey 1".</summary>
    public List<(uint TimeMs, string Text)> Actions { get; } = [];

    public string Story => string.Join(", ", Actions.Select(action => action.Text));

    public int Replies { get; private set; }

    /// <param name="sketch">A folder with a changed copy of the sketch.</param>
    public static string Build(string host, string? sketch = null)
    {
        string receiver = Repository.PathOf("board/RobotReceiver");
        string program = Path.Combine(sketch ?? AppContext.BaseDirectory, host + ".exe");
        KernelSources.Run(
            Needs.Tool("c++", "g++", "clang++"),
            [
                "-std=c++11", "-Wall", "-Wextra", "-Wshadow", "-Wconversion", "-pedantic", "-Werror",
                .. OperatingSystem.IsWindows() ? [] : new[] { "-fsanitize=address,undefined", "-fno-sanitize-recover=all" },
                "-I", sketch ?? receiver, "-I", receiver, Path.Combine(receiver, "EarReceiver.cpp"), Repository.PathOf($"tests/EarRecognizer.Board.Tests/Receiver/native/{host}.cpp"), "-o", program,
            ]);
        return program;
    }

    /// <summary>Takes the virtual robot's place on the cable. That one still listens, but no longer answers.</summary>
    public void Connect(SimulatedBoard board)
    {
        board.Robot.Acknowledges = false;
        board.Robot.Received += next => board.RobotCable.ToBoard.Send(Receive((uint)next.Arrival.TotalMilliseconds, next.Value), next.Arrival);
    }

    public void RunTo(Bench bench, double seconds)
    {
        while (bench.Board.AudioSeconds(bench.Board.Now) < seconds)
        {
            bench.Board.Run(PollInterval);
            PollAt((uint)bench.Board.Now.TotalMilliseconds);
        }
    }

    /// <summary>Returns what it replies.</summary>
    public byte[] Receive(uint nowMs, params byte[] bytes) => [.. bytes.SelectMany(value => Exchange(nowMs, value))];

    public void PollAt(uint nowMs) => Exchange(nowMs, Poll);

    public void Dispose()
    {
        _process.StandardInput.Close();
        _process.WaitForExit();
        _process.Dispose();
    }

    private byte[] Exchange(uint nowMs, int value)
    {
        _process.StandardInput.WriteLine(FormattableString.Invariant($"{nowMs} {value}"));
        string line = _process.StandardOutput.ReadLine() ?? throw new InvalidOperationException($"The receiver died:\n{_process.StandardError.ReadToEnd()}");
        int[] fields = [.. line.Split(' ').Select(field => int.Parse(field, CultureInfo.InvariantCulture))];
        if (fields[0] != 0)
        {
            Actions.Add((nowMs, $"{ActionNames[fields[0]]} {fields[1]}{(ActionNames[fields[0]] == "amount" ? $" {fields[2]}" : "")}"));
        }

        Replies += fields.Length > 3 ? 1 : 0;
        return [.. fields[3..].Select(field => (byte)field)];
    }
}
