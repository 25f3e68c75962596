using EarRecognizer.Core;
using EarRecognizer.Live;
using EarRecognizer.Training.Recognition;
using Spectre.Console;

namespace EarRecognizer.Cli.Output;

/// <summary>What `ear listen` prints: a line for each event, and at a terminal the level and the last words.</summary>
internal sealed class ListenScreen(Model model, bool json, bool hasHeartbeat)
{
    private const int MeterWidth = 30;
    private const int ShownWords = 6;

    private readonly Queue<string> _words = new();
    private readonly RemedyNote _remedy = new(json);
    private LiveView _view = LiveView.None;

    /// <param name="print">Prints all the events, and between them calls what it is given.</param>
    public void Show(ListeningLoop loop, Action<Action> print) => LiveView.Run(view =>
    {
        _view = view;
        print(() => Draw(loop));
    });

    /// <summary>Call it as the event happens, and what it returns when the event's turn has come.</summary>
    public Action Printing(LiveEvent happened)
    {
        double? unixTime = hasHeartbeat ? DateTimeOffset.UtcNow.ToUnixTimeMilliseconds() / 1000.0 : null;
        return () => Print(happened, unixTime);
    }

    private void Print(LiveEvent happened, double? unixTime)
    {
        string code = happened.Code is null ? "" : $"code {happened.Code,3}";
        (Rejection? lost, Said said) = (happened.Rejection, happened.Said);
        _view.Result(!json ? $"{happened.Time,8:F2} s  {code,-8}  {happened.Name} {lost?.Why.Insert(0, " ") ?? (happened.Name == LiveEvent.Mode ? said.Mode : said.After(happened.Word))}".TrimEnd() : Terminal.ToJson(new
        {
            happened.Time,
            Event = happened.Name,
            happened.Word,
            happened.Code,
            happened.Confidence,
            said.Text,
            said.Amount,
            said.Mode,
            said.Tags,
            happened.Problem,
            Best = lost?.Nearest,
            lost?.Reason,
            lost?.Rival,
            lost?.Why,
            Moving = hasHeartbeat ? happened.IsMoving : (bool?)null,
            UnixTime = unixTime,
        }));
        _remedy.After(lost);
        if (happened.Problem is not null)
        {
            Terminal.Warn(happened.Problem);
        }

        if (happened.Confidence is not null)
        {
            _words.Enqueue(happened.Word is null ? "[grey]?[/]" : $"[green]{Markup.Escape(said.After(happened.Word))}[/]");
        }

        if (_words.Count > ShownWords)
        {
            _words.Dequeue();
        }
    }

    private void Draw(ListeningLoop loop) => _view.Show(() => new Markup(
        $"\nlevel {SoundPictures.Meter(loop.LevelQ8, loop.FloorQ8, MeterWidth)}\nheard {string.Join("  ", _words)}"
        + (loop.Mode is { } mode ? $"\nmode  {Markup.Escape(mode)}" : "")
        + (loop.IsAsleep ? $"\n[grey]Asleep. Say '{Markup.Escape(model.Words[model.WakeWord])}' first.[/]" : "")));
}
