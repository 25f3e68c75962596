using System.Collections.Concurrent;
using EarRecognizer.BoardClient;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Studio.Web;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Studio.Boards;

/// <summary>The one thread that talks to a board. It connects again when the board has gone away.</summary>
internal sealed class BoardStation : IDisposable
{
    /// <summary>A second, which is longer than people leave between the takes of one word.</summary>
    private const int PauseHops = 67;

    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(60);
    private static readonly TimeSpan ReconnectAfter = TimeSpan.FromSeconds(1);

    private readonly Func<CancellationToken, BoardConnection> _connect;
    private readonly OpenPages _pages;
    private readonly ConcurrentQueue<(Action<BoardConnection> Work, TaskCompletionSource Done)> _errands = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Thread _thread;
    private BoardSettings _settings = new();
    private Action? _afterPause;
    private int _quietHops;
    private bool _mustReboot;

    /// <summary>Throws if there is no board to begin with.</summary>
    public BoardStation(Func<CancellationToken, BoardConnection> connect, OpenPages pages)
    {
        _connect = connect;
        _pages = pages;
        BoardConnection first = connect(CancellationToken.None);
        View = BoardView.Of(first, _settings, new BoardStatus());
        _thread = new Thread(() => Run(first)) { IsBackground = true, Name = "board" };
        _thread.Start();
    }

    public event Action? Changed;

    public BoardView View { get; private set; }

    /// <summary>Whether the pages get what this board hears.</summary>
    public bool IsShown { get; set; }

    /// <summary>While there is one, words go to it as takes and not to the robot. It gets none that were spoken before it was set.</summary>
    public Action<BoardTake>? Taker { get; set; }

    public Task FlashAsync(Model model) =>
        RunAsync(board => board.Flash(model, sent => _pages.Send(new Progress("flash", (double)sent / model.Bytes.Length)), _stop.Token));

    /// <param name="assignment">As `ear config` takes it.</param>
    public Task ConfigureAsync(string assignment) => RunAsync(board =>
    {
        board.WriteSettings(SettingsText.Apply(board.ReadSettings(_stop.Token), assignment), _stop.Token);
        _settings = board.ReadSettings(_stop.Token);
    });

    /// <summary>Drops the takes until the board has heard no word for a while, and then calls back. Only the taker may ask for it.</summary>
    public void AfterPause(Action then) => (_quietHops, _afterPause) = (0, then);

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
        board.Events.Status += status => Show(BoardView.Of(board, _settings, status));
        board.Events.Sound += sound => _quietHops = sound.InWord ? 0 : _quietHops + 1;
        board.Watch(LiveTopics.All, stop);
        for (Action<BoardTake>? taker = null; ; stop.ThrowIfCancellationRequested())
        {
            bool reboots = Interlocked.Exchange(ref _mustReboot, false);
            if (reboots)
            {
                board.Simulated?.RebootHoldingSound();
            }

            if (Taker is var wanted && (wanted != taker || reboots))
            {
                _afterPause = wanted == taker ? _afterPause : null;
                taker = wanted;
                ChangeMode(board, sampling: taker is not null, stop);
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
            else if (taker is null)
            {
                board.Poll(Turn, stop);
            }
            else if (_afterPause is { } goOn)
            {
                AwaitPause(board, goOn, stop);
            }
            else if (board.NextTake(Turn, stop) is { } take)
            {
                taker(take);
            }
        }
    }

    // Fetching a take lasts longer than saying it, so those that are one too many are dropped unfetched.
    private void AwaitPause(BoardConnection board, Action goOn, CancellationToken stop)
    {
        board.Poll(Turn, stop);
        bool hasPaused = _quietHops >= PauseHops;
        board.DiscardTakes(stop);
        if (hasPaused)
        {
            _afterPause = null;
            goOn();
        }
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
        board.Watch(sampling ? LiveTopics.Sound : LiveTopics.All, stop);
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
