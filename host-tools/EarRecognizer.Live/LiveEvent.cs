using EarRecognizer.Link;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Live;

/// <summary>Something that was heard, or that the robot was told.</summary>
/// <param name="Name">As `ear simulate` has it, or one of the constants.</param>
/// <param name="Code">What goes to the robot, if anything does.</param>
internal sealed record LiveEvent(string Name, int? Code = null)
{
    public const string Wake = "wake";
    public const string Mode = "mode";
    public const string Heartbeat = "heartbeat";
    public const string Late = "late";
    public const string Unsent = "unsent";
    public const string Recovered = "recovered";
    public const string Unplugged = "unplugged";
    public const string Reopened = "reopened";
    public const string Unacknowledged = "unacknowledged";

    /// <summary>Seconds of audio.</summary>
    public double Time { get; init; }

    public string? Word { get; init; }

    public Said Said { get; init; } = Said.Nothing;

    /// <summary>A motion lasts after this event.</summary>
    public bool IsMoving { get; init; }

    public double? Confidence { get; init; }

    public Rejection? Rejection { get; init; }

    /// <summary>What is wrong and its remedy.</summary>
    public string? Problem { get; init; }

    public static string NameOf(VehicleState vehicle) => vehicle == VehicleState.NotGuided ? "unguided" : vehicle.ToString().ToLowerInvariant();
}
