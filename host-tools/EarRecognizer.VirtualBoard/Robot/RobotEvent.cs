using EarRecognizer.Link;

namespace EarRecognizer.VirtualBoard.Robot;

/// <summary>A code that the virtual robot acted on.</summary>
/// <param name="Time">When its last byte arrived, by the board's clock.</param>
/// <param name="Word">The word that was spoken, for a command.</param>
/// <param name="IsResend">It has acted on this very sending before, which only the one-byte protocol allows.</param>
internal sealed record RobotEvent(TimeSpan Time, int Code, SendReason Reason, string? Word, bool IsResend)
{
    /// <summary>The firmware's result, for a command.</summary>
    public WordResult? Heard { get; init; }

    /// <summary>"command", "rejected", "timeout", "fault", "boot" and so on.</summary>
    public string Name => Reason.ToString().ToLowerInvariant();
}
