using EarRecognizer.Core;

namespace EarRecognizer.Training.Recognition;

/// <summary>One decision, kept. Times are seconds of the recording.</summary>
internal sealed record Utterance(double Start, double End, int BestWord, bool IsAccepted, byte Code, int ConfidenceQ15, int MarginQ8, int Frames, int[] CostsQ8)
{
    /// <summary>Null if it was accepted.</summary>
    public Rejection? Rejection { get; private init; }

    public Said Said { get; private init; } = Said.Nothing;

    /// <inheritdoc cref="Decision.TakesBack"/>
    public bool TakesBack { get; private init; }

    public double Confidence => (double)ConfidenceQ15 / Decider.CertainQ15;

    public static Utterance Of(Recognizer recognizer)
    {
        Decision decision = recognizer.Decision;
        return new Utterance(
            SecondsAt(decision.StartHop),
            SecondsAt(decision.EndHop),
            decision.BestWord,
            decision.IsAccepted,
            decision.Code,
            decision.ConfidenceQ15,
            decision.MarginQ8,
            decision.Frames,
            [.. recognizer.CostsQ8])
        {
            Rejection = Rejection.Of(recognizer),
            Said = Said.Of(decision, recognizer.Model),
            TakesBack = decision.TakesBack,
        };
    }

    public static double SecondsAt(long hop) => Math.Max(0, hop * Framing.Hop) / (double)Framing.SampleRate;
}
