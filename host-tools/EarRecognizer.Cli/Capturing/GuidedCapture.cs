using EarRecognizer.Audio;
using EarRecognizer.BoardClient;
using EarRecognizer.Cli.Boards;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Link;

namespace EarRecognizer.Cli.Capturing;

/// <summary>
/// Capture at a terminal. A good take is saved as it arrives, so Ctrl-C loses nothing. The word
/// changes only by a key: takes trail the voice, and a late one would be filed under the next word.
/// </summary>
internal sealed class GuidedCapture(BoardConnection board, BoardSettings settings, CapturePlan plan, CaptureLog log)
{
    private static readonly TimeSpan Refresh = TimeSpan.FromMilliseconds(60);

    private readonly CaptureScreen _screen = new(plan, settings);
    private readonly Stack<StoredTake> _keptOfWord = new();
    private Action<string>? _answered;
    private bool _hasStopped;

    public void Run(LiveView view, CancellationToken cancel)
    {
        board.Events.Sound += _screen.Hear;
        board.Watch(LiveTopics.Sound, cancel);
        board.StartSampling(cancel);
        while (!_hasStopped)
        {
            board.Poll(Refresh, cancel);
            BoardStatus status = _screen.Status = board.ReadStatus(cancel);
            if ((status.TakesWaiting > 0 || status.Mode != BoardMode.Sampling) && board.NextTake(TimeSpan.Zero, cancel) is { } take && _answered is null)
            {
                Receive(JudgedTake.Of(take));
            }

            // The take must be on the screen before a key can be meant for it.
            view.Show(_screen.Draw);
            while (!_hasStopped && Console.KeyAvailable)
            {
                Press(Console.ReadKey(intercept: true), cancel);
            }

            if (status.Fault != Fault.None)
            {
                _screen.Remark = $"{BoardAccess.Describe(status.Fault)}. Stop, and run {board.MicrophoneCheck()}.";
            }
        }
    }

    private void Receive(JudgedTake take)
    {
        (_screen.Take, _screen.Stored, _screen.Remark) = (take, null, null);
        if (take.Flags.Count > 0)
        {
            plan.Flagged++;
            log.Take(plan, take, stored: null);
        }
        else if (plan.Count < plan.Takes)
        {
            Keep();
        }
    }

    private void Press(ConsoleKeyInfo key, CancellationToken cancel)
    {
        _screen.Remark = null;
        if (_answered is not null)
        {
            Type(key, cancel);
            return;
        }

        switch (key.Key, char.ToLowerInvariant(key.KeyChar))
        {
            case (_, 'k'):
                Keep();
                break;
            case (_, 'd') or (ConsoleKey.Backspace or ConsoleKey.Delete, _):
                Discard();
                break;
            case (ConsoleKey.Enter, _) when plan.Count >= plan.Takes:
                Change(() => _hasStopped = !plan.Advance(), cancel);
                break;
            case (_, 'n') or (ConsoleKey.RightArrow, _):
                Change(() => plan.Move(1), cancel);
                break;
            case (_, 'p') or (ConsoleKey.LeftArrow, _):
                Change(() => plan.Move(-1), cancel);
                break;
            case (_, 'w'):
                Ask("Word", plan.ChangeWord);
                break;
            case (_, 's'):
                Ask("Speaker", plan.ChangeSpeaker);
                break;
            case (_, 'q') or (ConsoleKey.Escape, _):
                _hasStopped = true;
                break;
        }
    }

    private void Keep()
    {
        if (_screen is { Take: { } take, Stored: null })
        {
            _keptOfWord.Push(_screen.Stored = plan.Keep(take.Take.Samples));
            log.Take(plan, take, _screen.Stored);
        }
    }

    // The take on the screen goes first, and then those before it.
    private void Discard()
    {
        if (_screen is not { Take: not null, Stored: null } && _keptOfWord.TryPop(out StoredTake? latest))
        {
            plan.Discard(latest);
            log.Discarded(latest);
        }

        (_screen.Take, _screen.Stored) = (null, null);
    }

    private void Change(Action change, CancellationToken cancel)
    {
        board.DiscardTakes(cancel);
        try
        {
            change();
            _keptOfWord.Clear();
            (_screen.Take, _screen.Stored) = (null, null);
        }
        catch (UserException badName)
        {
            _screen.Remark = badName.Message;
        }
    }

    private void Ask(string question, Action<string> answered) => (_screen.Question, _screen.Typed, _answered) = (question, "", answered);

    private void Type(ConsoleKeyInfo key, CancellationToken cancel)
    {
        string typed = _screen.Typed;
        if (key.Key is ConsoleKey.Enter or ConsoleKey.Escape)
        {
            Action<string> answered = _answered!;
            (_screen.Question, _answered) = (null, null);
            if (key.Key == ConsoleKey.Enter && typed.Length > 0)
            {
                Change(() => answered(typed), cancel);
            }
        }
        else if (key.Key == ConsoleKey.Backspace)
        {
            _screen.Typed = string.Concat(typed.EnumerateRunes().SkipLast(1));
        }
        else if (!char.IsControl(key.KeyChar) && typed.Length < TakeNames.MaxBytes)
        {
            _screen.Typed += key.KeyChar;
        }
    }
}
