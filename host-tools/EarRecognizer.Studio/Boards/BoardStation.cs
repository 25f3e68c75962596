using System.Collections.Concurrent;
using EarRecognizer.BoardClient;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Studio.Web;

namespace EarRecognizer.Studio.Boards;

/// <summary>The one thread that talks to a board. It connects again when the board has gone away.</summary>
internal sealed class BoardStation : IDisposable
{
    private static readonly TimeSpan Turn = TimeSpan.FromMilliseconds(60);
    private static readonly TimeSpan ReconnectAfter = TimeSpan.FromSeconds(1);

    private readonly Func<CancellationToken, BoardConnection> _connect;
    private readonly OpenPages _pages;
    private readonly ConcurrentQueue<(Model Model, TaskCompletionSource Done)> _flashes = new();
    private readonly CancellationTokenSource _stop = new();
    private readonly Thread _thread;
    private bool _mustReboot;

    /// <summary>Throws if there is no board to begin with.</summary>
    public BoardStation(Func<CancellationToken, BoardConnection> connect, OpenPages pages)
    {
        _connect = connect;
        _pages = pages;
        BoardConnection first = connect(CancellationToken.None);
        View = BoardView.Of(first, new BoardStatus());
        _thread = new Thread(() => Run(first)) { IsBackground = true, Name = "board" };
        _thread.Start();
    }

    public event Action? Changed;

    public BoardView View { get; private set; }

    /// <summary>Whether the pages get what this board hears.</summary>
    public bool IsShown { get; set; }

    /// <summary>While there is one, words go to it as takes and not to the robot. It gets none that were spoken before it was set.</summary>
    public Action<BoardTake>? Taker { get; set; }

    public Task FlashAsync(Model model)
    {
        var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        _flashes.Enqueue((model, done));
        return done.Task;
    }

    /// <summary>Only a virtual board can be.</summary>
    public void Reboot() => Volatile.Write(ref _mustReboot, true);

    public void Dispose()
    {
        _stop.Cancel();
        _thread.Join();
        _stop.Dispose();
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
                while (_flashes.TryDequeue(out var flash))
                {
                    flash.Done.SetException(new NoBoardException(View.Problem!, error));
                }
            }
        }
        while (!_stop.Token.WaitHandle.WaitOne(ReconnectAfter));
    }

    private void Serve(BoardConnection board, CancellationToken stop)
    {
        using var relay = new LiveRelay(board, events =>
        {
            if (IsShown)
            {
                _pages.Send(events);
            }
        });
        board.Events.Status += status => Show(BoardView.Of(board, status));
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
                taker = wanted;
                ChangeMode(board, sampling: taker is not null, stop);
            }

            if (_flashes.TryPeek(out var flash))
            {
                Flash(board, flash.Model, flash.Done, stop);
                _flashes.TryDequeue(out _);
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
            else if (board.NextTake(Turn, stop) is { } take)
            {
                taker(take);
            }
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

    private void Flash(BoardConnection board, Model model, TaskCompletionSource done, CancellationToken stop)
    {
        try
        {
            board.Flash(model, sent => _pages.Send(new Progress("flash", (double)sent / model.Bytes.Length)), stop);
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
