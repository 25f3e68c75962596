using EarRecognizer.Link;
using EarRecognizer.VirtualBoard.Hardware;

namespace EarRecognizer.VirtualBoard.Robot;

/// <summary>The words whose codes are on their way to the robot. A code alone does not tell its word, as several may share it.</summary>
internal sealed class SpokenCommands
{
    /// <summary>More than the firmware keeps waiting. The rest were lost on the wire.</summary>
    private const int MostWaiting = 16;

    private readonly List<(WordResult Word, CodeLabel? Ahead)> _waiting = [];

    /// <param name="ahead">The code that was being sent when the word was accepted.</param>
    public void Add(WordResult word, CodeLabel? ahead)
    {
        _waiting.Add((word, ahead));
        _waiting.RemoveRange(0, Math.Max(0, _waiting.Count - MostWaiting));
    }

    /// <summary>The word whose code has arrived. Codes keep their order, so those before it never will.</summary>
    public WordResult? Take(int code, int amount)
    {
        int at = _waiting.FindIndex(spoken => spoken.Word.Code == code && spoken.Word.Amount == amount);
        WordResult? word = at < 0 ? null : _waiting[at].Word;
        _waiting.RemoveRange(0, at + 1);
        return word;
    }

    /// <summary>A stop takes the place of all that waited.</summary>
    public void DropThoseBefore(CodeLabel stop) => _waiting.RemoveAll(spoken => !ReferenceEquals(spoken.Ahead, stop));
}
