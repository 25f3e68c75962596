using EarRecognizer.BoardClient;
using EarRecognizer.Cli.Output;
using EarRecognizer.Link;
using EarRecognizer.Live;
using EarRecognizer.Live.Robot;
using EarRecognizer.Training.Recognition;
using Spectre.Console;

namespace EarRecognizer.Cli.Boards;

/// <summary>Prints what a board hears, and how it is keeping up.</summary>
internal sealed class BoardMonitor(BoardConnection board, LiveView view, bool json)
{
    private const int MeterWidth = 30;

    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan JsonStatusInterval = TimeSpan.FromSeconds(1);

    // Time for the stock image to score the longest word.
    private static readonly TimeSpan AfterAudio = TimeSpan.FromSeconds(3);

    private readonly Queue<WordResult> _results = new();
    private readonly TimeSpan _start = board.Now;
    private readonly RemedyNote _remedy = new(json);
    private BoardSettings _settings = new();
    private BoardStatus _status = new();
    private TimeSpan _statusDue;
    private int _firstHop;
    private int _words;

    private TimeSpan Elapsed => board.Now - _start;

    private double Time => Math.Round(Elapsed.TotalSeconds, 2);

    private double NoiseFloorDb => Math.Round(Units.Decibels(_status.NoiseFloorQ8), 1);

    private double FrameMs => Math.Round(_status.FrameUs / 1000.0, 2);

    /// <summary>Null unless the board's grammar has several.</summary>
    private string? GrammarMode => board.Grammar is { Modes: [_, _, ..] modes } ? modes.ElementAtOrDefault(_status.GrammarMode) : null;

    private string Health => $"noise floor {NoiseFloorDb:0} dB, {_status.Overruns} overruns, {FrameMs:0.0} ms a frame";

    public void Run(TimeSpan duration, int count, CancellationToken cancel)
    {
        _settings = board.ReadSettings(cancel);

        // A word that is under way now belongs to the time before.
        _firstHop = board.ReadStatus(cancel).Hops;
        board.Events.Result += result =>
        {
            if (result.StartHop >= _firstHop)
            {
                _results.Enqueue(result);
            }
        };
        board.Watch(LiveTopics.Results, cancel);
        Terminal.Note($"Listening on {board.PortName} for {string.Join(", ", board.Words.Select(word => word.Word))}. Ctrl-C ends it.");
        BoardAccess.UntilInterrupted(() =>
        {
            while (Elapsed < duration && _words < count && !ResultPipe.IsClosed)
            {
                board.Poll(Refresh, cancel);
                Follow(board.ReadStatus(cancel), cancel);
                for (; _words < count && _results.TryDequeue(out WordResult? result); _words++)
                {
                    Report(result, cancel);
                }

                view.Show(Picture);
                TimeSpan last = Elapsed + (board.Info.HasKernel ? 2 * Refresh : AfterAudio);
                duration = board.AudioHasEnded() && last < duration ? last : duration;
            }
        });
        ReportStatus();
    }

    private void Follow(BoardStatus status, CancellationToken cancel)
    {
        (BoardStatus before, _status) = (_status, status);
        if (status.Restarts > before.Restarts || (before.ClockMs != 0 && unchecked(status.ClockMs - before.ClockMs) < 0))
        {
            _firstHop = 0;
            board.RefreshInfo(cancel);
            string? error = board.Info.LastError.Length > 0 ? board.Info.LastError : null;
            Print(new { Time, Event = "restart", Error = error }, error is null ? "The board has reset. Check its power supply." : $"The firmware has restarted after {error}", Color.Red);
        }

        if (status.Fault != before.Fault)
        {
            string text = status.Fault == Fault.None ? "The fault is over." : $"{BoardAccess.Describe(status.Fault)}. Run 'ear doctor'.";
            Print(new { Time, Event = "fault", Fault = BoardAccess.Name(status.Fault) }, text, Color.Red);
        }

        if (status.Vehicle != before.Vehicle && status.Vehicle != VehicleState.Unknown)
        {
            string? problem = RobotProblems.OfVehicle(status.Vehicle);
            Print(new { Time, Event = LiveEvent.NameOf(status.Vehicle), Problem = problem }, problem ?? "The vehicle is in Guided mode.", problem is null ? null : Color.Red);
        }

        if (status.Overruns > before.Overruns || status.Mode != before.Mode || (json && Elapsed >= _statusDue))
        {
            ReportStatus();
        }
    }

    private void Report(WordResult result, CancellationToken cancel)
    {
        if (result.IsWake)
        {
            Print(new { Time, Event = "wake" }, "awake", Color.Aqua);
            return;
        }

        if (result.BestWord >= board.Words.Count)
        {
            board.RefreshInfo(cancel);
        }

        string best = board.Words.ElementAtOrDefault(result.BestWord)?.Word ?? "?";
        double confidence = Math.Round(Units.Confidence(result.ConfidenceQ15), 3);
        Rejection? rejection = Rejection.Of(result, board.Info, board.Words, _settings, board.Grammar);
        Said said = result.IsAccepted ? Said.Of(result, best, board.Grammar) : Said.Nothing;
        if (result is { IsAccepted: true, OnlyChangesMode: true })
        {
            Print(new { Time, Event = LiveEvent.Mode, Word = best, Confidence = confidence, said.Text, said.Amount, said.Mode, said.Tags }, $"mode {said.Mode}", Color.Aqua);
            return;
        }

        Print(
            new
            {
                Time,
                Event = result.IsAccepted ? "command" : "rejected",
                Word = result.IsAccepted ? best : null,
                Best = best,
                result.Code,
                Confidence = confidence,
                said.Text,
                said.Amount,
                said.Mode,
                said.Tags,
                Sent = result.WasSent,
                NoiseFloorDb,
                _status.Overruns,
                FrameMs,
                rejection?.Reason,
                rejection?.Rival,
                rejection?.Why,
            },
            $"{(result.IsAccepted ? said.After(best) : $"rejected ({best}?)"),-20} code {result.Code,3}  confidence {confidence:0.00}{(result.WasSent ? "" : "  not sent")}  {rejection?.Why}".TrimEnd(),
            result.IsAccepted ? Color.Green : Color.Yellow);
        _remedy.After(rejection);
        if (said.Amount is not null && _settings.Protocol == RobotProtocol.OneByte)
        {
            Terminal.Warn(RobotProblems.NoAmountInOneByte);
        }
    }

    private void ReportStatus()
    {
        _statusDue = Elapsed + JsonStatusInterval;
        string mode = BoardAccess.Name(_status.Mode);
        double levelDb = Math.Round(Units.Decibels(_status.LevelQ8), 1);
        Print(new { Time, Event = "status", Mode = mode, LevelDb = levelDb, NoiseFloorDb, _status.Overruns, FrameMs, _status.Unacknowledged, GrammarMode }, $"{mode} mode, {Health}", null);
    }

    private void Print(object fields, string text, Color? color) => view.Result(json ? Terminal.ToJson(fields) : $"{Time,8:F2} s  {text}", json ? null : color);

    private Markup Picture() => new($"\nlevel {SoundPictures.Meter(_status.LevelQ8, _status.NoiseFloorQ8, MeterWidth)}\n{Health}, {_status.Unacknowledged} codes unacknowledged" + (GrammarMode is { } mode ? $"\nmode  {Markup.Escape(mode)}" : ""));
}
