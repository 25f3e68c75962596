using System.Collections.Concurrent;
using EarRecognizer.BoardClient;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Live.Robot;
using EarRecognizer.Studio.Web;
using EarRecognizer.Training.Recognition;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Studio.Boards;

/// <summary>The one thread that talks to a board. It connects again when the board has gone away.</summary>
internal sealed class BoardStation : IDisposable
{
    /// <summary>The room around an utterance that is kept with it, 0.25 s. A model opens an utterance a little after its weak start.</summary>
    private const int MarginHops = 17;

    /// <summary>The stop word and the wake word are answered before they have ended.</summary>
    private const int SpottedMarginHops = 27;

    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(60);
    private static readonly TimeSpan ReconnectAfter = TimeSpan.FromSeconds(1);

    private readonly Func<CancellationToken, BoardConnection> _connect;
    private readonly OpenPages _pages;
    private readonly Func<int, Model?> _modelWithCrc;
    private readonly BrowserSound? _sound;
    private readonly ConcurrentQueue<(Action<BoardConnection> Work, TaskCompletionSource Done)> _errands = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Thread _thread;
    private BoardSettings _settings = new();
    private TakeIntake? _intake;
    private Model? _flashed;
    private (BoardInfo? Of, BoardGrammar? Grammar) _described;
    private volatile int _hop;
    private bool _mustReboot;

    /// <summary>Throws if there is no board to begin with.</summary>
    /// <param name="modelWithCrc">Finds a model that the board may hold, as fetching it would take as long as flashing.</param>
    /// <param name="sound">What the board hears, if that comes from the browser.</param>
    public BoardStation(Func<CancellationToken, BoardConnection> connect, OpenPages pages, Func<int, Model?> modelWithCrc, BrowserSound? sound = null)
    {
        _sound = sound;
        _connect = connect;
        _pages = pages;
        _modelWithCrc = modelWithCrc;
        BoardConnection first = connect(CancellationToken.None);

        // Its settings have yet to be read.
        View = Describe(first, new BoardStatus()) with { AmountWarning = null };
        _thread = new Thread(() => Run(first)) { IsBackground = true, Name = "board" };
        _thread.Start();
    }

    public event Action? Changed;

    /// <summary>Raised on the board's thread, for each utterance while it drives.</summary>
    public event Action<HeardUtterance>? Heard;

    public BoardView View { get; private set; }

    /// <summary>Whether the pages get what this board hears.</summary>
    public bool IsShown { get; set; }

    /// <summary>While there is one, words go to it as takes and not to the robot. It gets none that were spoken before it was set.</summary>
    public Taker? Taker { get; set; }

    /// <param name="protocol">The robot's from then on. Null leaves it as it is.</param>
    public Task FlashAsync(Model model, RobotProtocol? protocol) => RunAsync(board =>
    {
        board.Flash(model, sent => _pages.Send(new Progress("flash", (double)sent / model.Bytes.Length)), _stop.Token);
        _flashed = model;
        if (protocol is { } wanted && wanted != _settings.Protocol)
        {
            Configure(board, settings => settings[Setting.RobotProtocol] = (int)wanted);
        }
    });

    /// <summary>From a board on a port, this takes as long as flashing.</summary>
    public async Task<Model> ReadModelAsync()
    {
        Model? model = null;
        await RunAsync(board => model = board.Simulated?.Model ?? board.ReadModel(cancel: _stop.Token));
        return model!;
    }

    /// <summary>Ends when the taker has every take that had begun by now.</summary>
    public Task FinishTakesAsync()
    {
        (long arrived, int hop) = (_sound?.Arrived ?? 0, _hop);
        return View.Mode == "gone" ? Task.CompletedTask : RunAsync(_ => _intake?.Finish(() => _sound?.HopOf(arrived) ?? hop));
    }

    /// <param name="assignment">As `ear config` takes it.</param>
    public Task ConfigureAsync(string assignment) => RunAsync(board => Configure(board, settings => SettingsText.Apply(settings, assignment)));

    /// <summary>See <see cref="TakeIntake.AfterPause"/>. Only the taker may ask for it.</summary>
    public void AfterPause(Action then) => _intake?.AfterPause(then);

    /// <summary>Only a virtual board can be.</summary>
    public void Reboot() => Volatile.Write(ref _mustReboot, true);

    public void Dispose()
    {
        _stop.Cancel();
        _thread.Join();
        _stop.Dispose();
    }

    private Task RunAsync(Action<BoardConnection> work)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _errands.Enqueue((work, done));
        return done.Task;
    }

    private void Configure(BoardConnection board, Action<BoardSettings> change)
    {
        BoardSettings settings = board.ReadSettings(_stop.Token);
        change(settings);
        board.WriteSettings(settings, _stop.Token);
        _settings = board.ReadSettings(_stop.Token);
    }

    /// <summary>Null if the studio has no copy of it.</summary>
    private Model? ModelOn(BoardConnection board) => new[] { board.Simulated?.Model, _flashed }.FirstOrDefault(model => model?.Crc == board.Info.ModelCrc) ?? _modelWithCrc(board.Info.ModelCrc);

    private BoardView Describe(BoardConnection board, BoardStatus status)
    {
        Model? model = board.Info.HasKernel ? ModelOn(board) : ModelOn(board)?.ForStockImage();
        _described = ReferenceEquals(_described.Of, board.Info) ? _described : (board.Info, BoardGrammar.Of(board, model));
        return BoardView.Of(board, _settings, status) with { Grammar = _described.Grammar, AmountWarning = model is null ? null : Amounts.WarningOf(model, _settings) };
    }

    private void Run(BoardConnection? first)
    {
        do
        {
            try
            {
                using BoardConnection board = first ?? _connect(_stop.Token);
                first = null;
                Serve(board, _stop.Token);
            }
            catch (OperationCanceledException)
            {
                return;
            }
            catch (Exception error)
            {
                // The first failure tells what happened; those of trying again add nothing.
                Show(View.Mode == "gone" ? View : View.Gone(Failures.Describe(error)));
                while (_errands.TryDequeue(out var errand))
                {
                    errand.Done.SetException(new NoBoardException(View.Problem!, error));
                }
            }
        }
        while (!_stop.Token.WaitHandle.WaitOne(ReconnectAfter));
    }

    private void Serve(BoardConnection board, CancellationToken stop)
    {
        _settings = board.ReadSettings(stop);
        using var relay = new LiveRelay(board, _settings, events =>
        {
            if (IsShown)
            {
                _pages.Send(events);
            }
        });
        board.Events.Status += status => Show(Describe(board, status));
        board.Events.Sound += Follow;
        board.Events.Result += result => Follow(result, board, relay);
        board.Watch(LiveTopics.All, stop);
        for (_intake = null; ; stop.ThrowIfCancellationRequested())
        {
            bool reboots = Interlocked.Exchange(ref _mustReboot, false);
            if (reboots)
            {
                board.Simulated?.RebootHoldingSound();
            }

            if (Taker is var wanted && (wanted != _intake?.Taker || reboots))
            {
                ChangeMode(board, sampling: wanted is not null, stop);
                _intake = wanted == _intake?.Taker ? _intake : wanted is null ? null : new TakeIntake(board, _sound, wanted, stop);
                _intake?.Forget();
            }

            if (_errands.TryPeek(out var errand))
            {
                Do(board, errand.Work, errand.Done, stop);
                _errands.TryDequeue(out _);
            }
            else if (board.Simulated is not null && (!IsShown || _pages.IsEmpty))
            {
                // A virtual board that nobody looks at may as well stand still.
                stop.WaitHandle.WaitOne(Turn);
            }
            else if (_intake is null)
            {
                board.Poll(Turn, stop);
            }
            else
            {
                _intake.Serve();
            }
        }
    }

    private void Follow(SoundEnvelope heard)
    {
        _hop = heard.Hop;
        _sound?.Follow(heard.Hop);
        _intake?.Follow(heard);
    }

    private void Follow(WordResult result, BoardConnection board, LiveRelay relay)
    {
        if (_intake is not null)
        {
            _intake.Follow(result);
            return;
        }

        Rejection? rejection = Rejection.Of(result, board.Info, board.Words, _settings, board.Grammar, ModelOn(board));
        string? word = result.IsAccepted ? board.Words.ElementAtOrDefault(result.BestWord)?.Word : null;
        Said said = word is null ? Said.Nothing : Said.Of(result, word, board.Grammar);
        relay.Add(result, said, rejection, said.Amount is not null && !result.WasSent && !result.OnlyChangesMode && _settings.Protocol == RobotProtocol.OneByte ? RobotProblems.NoAmountInOneByte : null);

        // The next status may be half a second away.
        Show(View with { GrammarMode = result.Mode });
        bool isSpotted = result.IsWake || result.Code == board.Info.StopCode;
        Heard?.Invoke(new HeardUtterance(
            word,
            said.Text,
            rejection,
            _sound?.Cut(result.StartHop - MarginHops, result.EndHop + (isSpotted ? SpottedMarginHops : MarginHops))));
    }

    private static void ChangeMode(BoardConnection board, bool sampling, CancellationToken stop)
    {
        // Leaving sampling mode drops the takes of the word before.
        board.ReturnToRunMode(stop);
        if (sampling)
        {
            board.StartSampling(stop);
        }

        // Watching afresh, since a reboot counts its results anew. Takes need the link's room, so they go without frames.
        board.Watch(LiveTopics.None, stop);
        board.Watch(sampling ? LiveTopics.Sound | LiveTopics.Results : LiveTopics.All, stop);
        board.ReadStatus(stop);
    }

    private static void Do(BoardConnection board, Action<BoardConnection> work, TaskCompletionSource done, CancellationToken stop)
    {
        try
        {
            work(board);
            board.ReadStatus(stop);
            done.SetResult();
        }
        catch (UserException refused) when (refused is not NoBoardException)
        {
            board.ReturnToRunMode(stop);
            done.SetException(refused);
        }
    }

    private void Show(BoardView view)
    {
        if (view != View)
        {
            View = view;
            Changed?.Invoke();
        }
    }
}
