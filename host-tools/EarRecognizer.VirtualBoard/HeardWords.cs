using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.VirtualBoard;

/// <summary>What the firmware knew of the words that it has decided, and a robot code does not tell.</summary>
internal sealed class HeardWords
{
    private readonly Queue<WordResult> _rejected = new();
    private WordResult? _sentRejected;

    public WordResult? Last { get; private set; }

    /// <summary>Where the last word ended, which may be long before.</summary>
    public long LastEndHop => Last?.EndHop ?? 0;

    /// <summary>How long after that the firmware decided it, by the board's clock.</summary>
    public int LastAgeMs { get; private set; }

    /// <summary>The firmware's setting.</summary>
    public int Threshold { get; set; } = BoardSettings.ModelThreshold;

    public void Add(WordResult word, int ageMs)
    {
        (Last, LastAgeMs) = (word, ageMs);
        if (word is { IsAccepted: false, Code: RobotCodes.NotRecognized })
        {
            _rejected.Enqueue(word);
        }
    }

    /// <summary>A code is setting out. They keep their order, and a stop takes the place of those that waited.</summary>
    public void NoteCode(SendReason reason, bool isStop)
    {
        if (isStop)
        {
            _rejected.Clear();
        }
        else if (reason == SendReason.Rejected)
        {
            _rejected.TryDequeue(out _sentRejected);
        }
    }

    /// <summary>Why the latest word whose rejection was sent had lost.</summary>
    /// <param name="model">The one that scored it.</param>
    public Rejection? LastRejection(Model model) =>
        _sentRejected is null ? null : Rejection.Of(_sentRejected, model, new BoardSettings { [Setting.Threshold] = Threshold }.ThresholdQ15For(model.ThresholdQ15));
}
