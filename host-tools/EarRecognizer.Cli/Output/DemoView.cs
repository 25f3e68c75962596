using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Demo;
using EarRecognizer.VirtualBoard.Hardware;
using EarRecognizer.VirtualBoard.Robot;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace EarRecognizer.Cli.Output;

/// <summary>The demo's screen, in 80 by 24: the sound, the words with their LEDs and bytes, and the robot's path.</summary>
internal sealed class DemoView
{
    private const int SoundColumns = 72;
    private const int HopsPerColumn = 12;
    private const double SoundRangeDb = 54;
    private const string Bars = " ▁▂▃▄▅▆▇█";

    /// <summary>The firmware lights a code within this time of sending it.</summary>
    private static readonly TimeSpan LedDelay = TimeSpan.FromMilliseconds(20);

    private readonly SimulatedBoard _board;
    private readonly FloorMap _floor = new();
    private readonly (int Swing, bool InWord)[] _sound = new (int, bool)[SoundColumns];
    private readonly List<(RobotEvent Acted, Leds Leds)> _codes = [];
    private readonly List<WordResult> _results = [];

    public DemoView(SimulatedBoard board)
    {
        _board = board;
        board.Robot.Acted += acted => _codes.Add((acted, board.Panel.Leds));
        board.Panel.Changed += leds =>
        {
            if (_codes is [.., var last] && (board.Now - last.Acted.Time < LedDelay || (leds.Acknowledge && leds.Code == last.Leds.Code)))
            {
                _codes[^1] = (last.Acted, leds);
            }
        };
    }

    public void Add(WordResult result) => _results.Add(result);

    public void Add(SoundEnvelope hop)
    {
        ref (int Swing, bool InWord) column = ref _sound[hop.Hop / HopsPerColumn % SoundColumns];
        column = (Math.Max(column.Swing, hop.LeftMost - hop.LeftLeast), column.InWord || hop.InWord);
    }

    public void FollowRobot() => _floor.Visit(_board.Robot.Motion);

    public IRenderable Render()
    {
        var beside = new Grid().AddColumn(new GridColumn().NoWrap().PadRight(1)).AddColumn(new GridColumn().NoWrap().PadRight(0));
        beside.AddRow(Words(), new Panel(_floor.Render()).Header("robot").RoundedBorder().BorderColor(Color.Grey).Padding(0, 0));
        return new Rows(
            new Panel(Sound()).Header("microphone").RoundedBorder().BorderColor(Color.Grey),
            beside,
            new Markup($" LEDs (ready, code, acknowledged)  {Lamps(_board.Panel.Leds)}\n"));
    }

    private static string Lamps(Leds leds)
    {
        static string Lamp(bool lit, string colour) => lit ? $"[{colour}]●[/]" : "[grey]○[/]";
        string code = string.Concat(Enumerable.Range(0, 4).Select(i => Lamp((leds.Code & (8 >> i)) != 0, "yellow")));
        return $"{Lamp(leds.Ready, "green")} {code} {Lamp(leds.Acknowledge, "deepskyblue1")}";
    }

    private Markup Sound() => new(string.Concat(_sound.Select(column =>
    {
        double share = 1 + (20 * Math.Log10(Math.Max(column.Swing, 1) / (double)ushort.MaxValue) / SoundRangeDb);
        char bar = Bars[column.Swing == 0 ? 0 : Math.Clamp((int)Math.Ceiling(share * (Bars.Length - 1)), 1, Bars.Length - 1)];
        return $"[{(column.InWord && bar != Bars[1] ? "green" : "grey")}]{bar}[/]";
    })));

    private Table Words()
    {
        Table table = new Table().RoundedBorder().BorderColor(Color.Grey).AddColumns("said  ", "heard   ", "sure", "LEDs    ", "byte");
        int spoken = 0;
        foreach (var (acted, leds) in _codes)
        {
            bool isWord = acted.Reason is SendReason.Command or SendReason.Rejected;
            WordResult? result = isWord ? _results.ElementAtOrDefault(spoken++) : null;
            string colour = acted.Reason == SendReason.Command ? "bold green" : acted.Code == RobotCodes.NotRecognized ? "yellow" : "grey";
            table.AddRow(
                isWord ? DemoSpeech.SpokenAt(_board.AudioSeconds(acted.Time)) ?? "" : "",
                $"[{colour}]{Markup.Escape(acted.Word ?? acted.Name)}[/]",
                result is null ? "" : $"{100 * Units.Confidence(result.ConfidenceQ15),3:F0}%",
                Lamps(leds),
                $"0x{acted.Code:X2}");
        }

        return table;
    }
}
