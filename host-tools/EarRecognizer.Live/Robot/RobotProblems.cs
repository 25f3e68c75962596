using System.Text;
using EarRecognizer.App.Robot;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.Live.Robot;

/// <summary>Why a robot was stopped in a word's place, or does not follow, and what to do about it.</summary>
internal static class RobotProblems
{
    public const string NoAmountInOneByte = "The one-byte protocol cannot carry an amount, so a stop goes in the place of a phrase that has one. Set robot-protocol to framed, text or mavlink.";

    /// <summary>The longest that a stop should wait for the line.</summary>
    private const int PromptMs = 20;

    private const string LateRemedy = "If the sound comes in bursts on purpose, give --set max-delay=off.";
    private const string NotGuided = "The vehicle is not in Guided mode, so it gets no motion. Arm it and choose Guided with its own controller or ground station.";

    /// <summary>Null for a stop that needs no remedy.</summary>
    /// <param name="word">The one that the stop has taken the place of, if that is known.</param>
    public static string? OfHalt(SendReason reason, WordResult? word, Model model, RobotProtocol protocol, VehicleState vehicle) => (reason, word) switch
    {
        (SendReason.Late, null) => $"The sound or the robot was held up, and a stop could have been missed, so the robot was stopped. {LateRemedy}",
        (SendReason.Late, _) => $"'{model.Words[word.BestWord]}' was heard too long after it was said, so a stop went in its place. Say it again. {LateRemedy}",
        (SendReason.Unsent, _) => OfUnsent(word is null ? "the word" : $"'{model.Words[word.BestWord]}'", word?.Code, protocol, vehicle),
        _ => null,
    };

    /// <summary>Null while all is well.</summary>
    public static string? OfVehicle(VehicleState vehicle) => vehicle switch
    {
        VehicleState.Silent => "The vehicle has sent no heartbeat for 2.5 s. Check its port, its baud rate, and that the port speaks MAVLink 2.",
        VehicleState.NotGuided => NotGuided,
        _ => null,
    };

    /// <summary>What cannot work when this model meets these settings. Null if all can.</summary>
    public static string? OfMeeting(Model model, BoardSettings settings) =>
        settings.Protocol == RobotProtocol.OneByte && model.Graph.Arcs.Any(arc => arc.Plus == Trail.HasAmount) ? NoAmountInOneByte
        : settings.Protocol != RobotProtocol.Text && HasTexts(model) ? "This model has texts for its robot, which only the text protocol sends. Set robot-protocol to text."
        : OfSlowLine(model, settings);

    /// <summary>A stop waits for the message that is leaving. Null if that is never long.</summary>
    /// <param name="model">Null where it is not known.</param>
    public static string? OfSlowLine(Model? model, BoardSettings settings)
    {
        const int longestLineEnd = 2;
        int baud = settings[Setting.RobotBaud], waitMs = RepeatingLine.SendingMs(
            settings.Protocol switch
            {
                RobotProtocol.Mavlink => Mavlink.HeaderBytes + Mavlink.TargetBytes + Mavlink.CrcBytes,
                RobotProtocol.Framed => RobotFrame.Length,
                RobotProtocol.Text when model is not null => (HasTexts(model) ? model.RobotTexts : model.Words).Max(Encoding.UTF8.GetByteCount) + longestLineEnd,
                _ => 1,
            },
            baud);
        return waitMs > PromptMs ? $"At {baud} baud a stop may wait {waitMs} ms behind the message before it. Raise robot-baud, here and on the robot." : null;
    }

    private static bool HasTexts(Model model) => model.RobotTexts.Any(text => text.Length > 0);

    private static string OfUnsent(string word, int? code, RobotProtocol protocol, VehicleState vehicle) => protocol switch
    {
        RobotProtocol.OneByte => NoAmountInOneByte,
        RobotProtocol.Framed => "The robot did not acknowledge a command with an amount, so it was stopped. Give it this release's example receiver, which knows that frame.",
        RobotProtocol.Text => $"The model has no text for {word}, so a stop went in its place. Give it one, with --send or with {{send=text}} in its grammar.",
        _ when vehicle == VehicleState.NotGuided => NotGuided,
        _ when vehicle == VehicleState.Silent && code is null or (>= DriveCodes.Forward and <= DriveCodes.Go) or DriveCodes.Climb or DriveCodes.Descend =>
            "The vehicle has fallen silent, and gets no motion until it is heard again. Check its link.",
        _ => $"MAVLink has no motion for the code of {word} on this vehicle. Give it the code of a motion, or mark it as still.",
    };
}
