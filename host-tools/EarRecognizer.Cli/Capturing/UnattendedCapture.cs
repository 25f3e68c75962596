using EarRecognizer.BoardClient;
using EarRecognizer.Cli.Boards;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Link;

namespace EarRecognizer.Cli.Capturing;

/// <summary>Capture with no keys: each word gets the next good takes, in order.</summary>
internal sealed class UnattendedCapture(BoardConnection board, BoardSettings settings, CapturePlan plan, CaptureLog log)
{
    private const int MaxFlaggedInARow = 20;

    private static readonly TimeSpan Slice = TimeSpan.FromMilliseconds(200);

    // Time for the stock image to score the longest word.
    private static readonly TimeSpan AfterAudio = TimeSpan.FromSeconds(3);

    private int _dropped;

    /// <summary>Returns why it ended early, or null if every word has its takes.</summary>
    public string? Run(TimeSpan wait, CancellationToken cancel)
    {
        board.StartSampling(cancel);
        do
        {
            string how = settings[Setting.PushToTalk] != 0 ? ", holding button 1 for each" : ", with a pause after each";
            Terminal.Note($"Say '{plan.Word}' {(plan.Takes == 1 ? "once" : $"{plan.Takes} times{how}")}.");
            for (int flagged = 0; plan.Count < plan.Takes;)
            {
                if (Next(wait, cancel) is not { } take)
                {
                    return board.AudioHasEnded() ? "The recording has ended." : $"Nothing was said for {wait.TotalSeconds} s.";
                }

                bool isGood = take.Flags.Count == 0;
                log.Take(plan, take, isGood ? plan.Keep(take.Take.Samples) : null);
                plan.Flagged += isGood ? 0 : 1;
                flagged = isGood ? 0 : flagged + 1;
                if (flagged == MaxFlaggedInARow)
                {
                    return $"{flagged} takes in a row were flagged.";
                }
            }
        }
        while (plan.Advance());
        return null;
    }

    // The wait is timed by the board, which on a busy PC may be a virtual one that has fallen behind.
    private JudgedTake? Next(TimeSpan wait, CancellationToken cancel)
    {
        TimeSpan quiet = TimeSpan.Zero;
        for (int? clockMs = null; quiet < wait;)
        {
            BoardStatus status = board.ReadStatus(cancel);
            if (board.NextTake(Slice, cancel) is { } take)
            {
                WarnOfDropped(status);
                return JudgedTake.Of(take);
            }

            if (status.Fault != Fault.None)
            {
                throw new UserException($"{BoardAccess.Describe(status.Fault)}, so nothing can be recorded. Run {board.MicrophoneCheck()}.");
            }

            quiet += TimeSpan.FromMilliseconds(Math.Max(0, unchecked(status.ClockMs - clockMs) ?? 0));
            clockMs = status.ClockMs;
            TimeSpan last = quiet + (board.Info.HasKernel ? Slice : AfterAudio);
            wait = board.AudioHasEnded() && last < wait ? last : wait;
        }

        return null;
    }

    private void WarnOfDropped(BoardStatus status)
    {
        if (status.TakesDropped > _dropped)
        {
            Terminal.Warn("The board has dropped takes that came faster than the link carries them, so later ones may be filed under the wrong word. Listen to them, and leave longer pauses.");
        }

        _dropped = status.TakesDropped;
    }
}
