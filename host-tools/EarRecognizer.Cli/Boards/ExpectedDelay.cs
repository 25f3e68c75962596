using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.VirtualBoard.Timing;

namespace EarRecognizer.Cli.Boards;

/// <summary>The modelled time from a word's end to the robot's byte, for a board's model on its image.</summary>
internal sealed record ExpectedDelay(double Seconds)
{
    /// <summary>Later than this, a robot feels out of hand.</summary>
    private const double SlowSeconds = 1.5;

    public bool IsSlow => Seconds > SlowSeconds;

    public string Text => $"Expect an answer about {Seconds.ToString(Seconds < 0.5 ? "0.00" : "0.0", null)} s after a word ends (modelled).";

    public static string RemedyIfSlow => "For quicker answers, flash drive-light or train the model again with this release, or build the image with the C kernel.";

    /// <summary>Null where it cannot be told, as for an earlier release's firmware, which the virtual board does not run.</summary>
    /// <param name="known">The board's model if the caller has it. Otherwise it is fetched, unless it is a shipped one.</param>
    public static ExpectedDelay? Of(BoardConnection board, Model? known, CancellationToken cancel)
    {
        if (board.Info.ModelFormatVersion != Model.FormatVersion)
        {
            return null;
        }

        Model model = known ?? ModelFiles.ShippedNames.Select(ModelFiles.Shipped).FirstOrDefault(shipped => shipped.Crc == board.Info.ModelCrc) ?? board.ReadModel(cancel: cancel);
        return DelayForecast.Of(model, stock: !board.Info.HasKernel) is { } delay ? new ExpectedDelay(Math.Round(delay.TotalSeconds, 2)) : null;
    }
}
