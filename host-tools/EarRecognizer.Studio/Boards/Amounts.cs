using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Live.Robot;

namespace EarRecognizer.Studio.Boards;

/// <summary>Whether a model's amounts can reach a robot.</summary>
internal static class Amounts
{
    /// <summary>Null if they can, or it has none.</summary>
    public static string? WarningOf(Model model, BoardSettings settings) => RobotProblems.OfMeeting(model, settings) is RobotProblems.NoAmountInOneByte ? RobotProblems.NoAmountInOneByte : null;

    /// <summary>The protocol of these settings, unless that would lose them.</summary>
    public static RobotProtocol ProtocolFor(Model? model, BoardSettings settings) => model is null || WarningOf(model, settings) is null ? settings.Protocol : RobotProtocol.Framed;
}
