using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Hardware;
using EarRecognizer.VirtualBoard.Robot;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Board.Tests.Support;

/// <summary>A board that holds <see cref="TestModels.Tones"/> or another model, and a record of what it does.</summary>
internal sealed class Bench : IDisposable
{
    /// <param name="settings">Such as "gain=6 buzzer=on".</param>
    public Bench(short[]? audio = null, string settings = "", BoardOptions? options = null, Model? model = null)
    {
        options ??= new BoardOptions();
        Board = new SimulatedBoard(options with
        {
            Audio = audio is null ? options.Audio : new Recording(audio),
            Drive = options.Drive ?? VirtualDrive.Holding(model ?? TestModels.Tones, SettingsText.Apply(new BoardSettings(), settings.Split(' ', StringSplitOptions.RemoveEmptyEntries))),
        });
        Board.Robot.Acted += Acted.Add;
        Board.Panel.Changed += leds => Lights.Add((Board.AudioSeconds(Board.Now), leds));
        Board.Logged += Log.Add;
        Board.Woke += () => Wakes.Add(Board.AudioSeconds(Board.Now));
    }

    public SimulatedBoard Board { get; }

    public List<RobotEvent> Acted { get; } = [];

    public List<(double Time, Leds Leds)> Lights { get; } = [];

    public List<double> Wakes { get; } = [];

    public List<string> Log { get; } = [];

    /// <summary>Such as "boot 5, command 1".</summary>
    public string Story => string.Join(", ", Acted.Select(acted => $"{acted.Name} {acted.Code}"));

    public string?[] Words => [.. Acted.Where(acted => acted.Reason == SendReason.Command).Select(acted => acted.Word)];

    public static TimeSpan Seconds(double seconds) => TimeSpan.FromSeconds(seconds);

    public double TimeOf(RobotEvent acted) => Board.AudioSeconds(acted.Time);

    /// <summary>Runs to this many seconds of the recording.</summary>
    public Bench RunTo(double seconds)
    {
        Assert.True(Board.RunUntil(() => Board.AudioSeconds(Board.Now) >= seconds, Seconds(seconds + 10)));
        return this;
    }

    public Bench RunToEnd()
    {
        Board.RunToEnd();
        return this;
    }

    public BoardConnection Connect() => BoardConnection.To(Board);

    public void Dispose() => Board.Dispose();
}
