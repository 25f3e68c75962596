using EarRecognizer.BoardClient;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.Studio.Boards;

/// <summary>What a page is told about a board.</summary>
/// <param name="Mode">"run", "sampling", "transfer", or "gone".</param>
/// <param name="Problem">What is wrong and its remedy, or null.</param>
/// <param name="Threshold">The board's setting, or null where the model's own counts.</param>
/// <param name="IsAsleep">It waits for its wake word.</param>
internal sealed record BoardView(
    string Port, bool IsVirtual, string ModelName, int ModelCrc, IReadOnlyList<WordInfo> Words, int StopCode, double? Threshold, double ModelThreshold, string Mode, bool IsAsleep, string? Problem)
{
    private const double ThresholdScale = 1000;

    /// <summary>Null for none. Any other word with the code 0 only changes the mode.</summary>
    public string? WakeWord { get; init; }

    public BoardGrammar? Grammar { get; init; }

    /// <summary>The index of the present one of the <see cref="BoardGrammar.Modes"/>.</summary>
    public int GrammarMode { get; init; }

    /// <summary>Why the model's amounts cannot reach the robot, or null.</summary>
    public string? AmountWarning { get; init; }

    public static BoardView Of(BoardConnection board, BoardSettings settings, BoardStatus status) => new(
        board.PortName,
        board.Simulated is not null,
        board.Info.ModelName,
        board.Info.ModelCrc,
        board.Words,
        board.Info.StopCode,
        settings[Setting.Threshold] == BoardSettings.ModelThreshold ? null : settings[Setting.Threshold] / ThresholdScale,
        Units.Confidence(board.Info.ModelThresholdQ15),
        status.Mode.ToString().ToLowerInvariant(),
        status.IsAsleep,
        status.Fault switch
        {
            Fault.None => null,
            Fault.NoSignal when board.Simulated is not null => "The microphone gives no sound at all. Unmute it, or choose another in the browser's site settings.",
            Fault.NoSignal => "The board's microphone gives no signal. Check its plug and its wires; 'ear doctor' tells more.",
            Fault.CodecMissing => "The board cannot find its codec. Check the I2C wires; 'ear doctor' tells more.",
            _ => "The firmware has met an error and is restarting. 'ear doctor' tells which.",
        })
    {
        WakeWord = (board.Grammar is { } grammar ? board.Words.ElementAtOrDefault(grammar.WakeWord) : board.Words.FirstOrDefault(word => word.Code == RobotCodes.None))?.Word,
        GrammarMode = status.GrammarMode,
    };

    public BoardView Gone(string problem) => this with { Mode = "gone", Problem = problem };
}
