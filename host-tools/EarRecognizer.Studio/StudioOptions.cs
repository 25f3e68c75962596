using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.Studio;

/// <param name="Corpus">Where takes are kept. It is made with the first word.</param>
internal sealed record StudioOptions(string Corpus)
{
    public const int DefaultHttpPort = 8327;

    /// <summary>0 takes any free one.</summary>
    public int HttpPort { get; init; } = DefaultHttpPort;

    /// <summary>The board to show. Null is a virtual one with blank flash.</summary>
    public string? BoardPort { get; init; }

    /// <summary>What that blank board starts with, in place of its built-in model.</summary>
    public Model? Model { get; init; }

    /// <summary>Its settings, in place of the defaults.</summary>
    public BoardSettings? Settings { get; init; }

    /// <summary>A real robot that does what that board's robot does.</summary>
    public string? RobotPort { get; init; }
}
