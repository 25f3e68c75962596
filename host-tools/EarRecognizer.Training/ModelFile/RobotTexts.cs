namespace EarRecognizer.Training.ModelFile;

/// <summary>What a word sends a robot that takes text.</summary>
internal static class RobotTexts
{
    /// <summary>The cause and the remedy, or null if the text can be sent.</summary>
    public static string? FaultIn(string text) => null;
}
