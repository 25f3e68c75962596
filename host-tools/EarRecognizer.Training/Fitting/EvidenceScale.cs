using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;

namespace EarRecognizer.Training.Fitting;

/// <summary>The calibration that all words on a trunk share, so that trained, taught and typed ones can be in one model.</summary>
/// <param name="LeastMarginBits">A word must beat the next word by this many bits, as well as "anything else".</param>
/// <param name="StopShare">The stop word's share of the threshold. It is spotted only once it costs under 0, so a small margin needs a large share.</param>
internal readonly record struct EvidenceScale(int HopsPerStep, double LeastMarginBits, double StopShare)
{
    private const double Threshold = 0.5;

    /// <summary>For words that were each fitted alone, so that a small lead of one over another says little.</summary>
    public static EvidenceScale Wary(int hopsPerStep) => new(hopsPerStep, LeastMarginBits: 3, StopShare: 0.3);

    /// <summary>For words that were trained against each other, on a full network.</summary>
    public static EvidenceScale Trained(int hopsPerStep) => new(hopsPerStep, LeastMarginBits: 1.25, StopShare: 0.8);

    /// <summary>The same on a light network, which mixes its words up more often.</summary>
    public static EvidenceScale TrainedLight(int hopsPerStep) => new(hopsPerStep, LeastMarginBits: 2, StopShare: 0.5);

    public static EvidenceScale Of(Model model) => new(model.Timing.HopsPerStep, -model.LogOddsOffsetQ8 / 256.0, (double)model.StopShareQ15 / Decider.CertainQ15);

    public DecisionParts Decision => new(
        Calibration.ToQ15(Threshold), Calibration.ToQ15(StopShare), (int)(-LeastMarginBits * 256), (int)(WordLoss.EvidenceScale(HopsPerStep) * 65536), FrameMarginSlopeQ16: 0);

    /// <summary>Gives a word the head start that makes it accepted, at the model's threshold, from this many bits of evidence.</summary>
    public WordHmm AcceptedFrom(WordHmm word, double evidenceBits, bool isStop) => word.Favoured(HeadStart(evidenceBits, isStop));

    /// <summary>A word of another scale, which needs the same evidence as it did there.</summary>
    public WordHmm TakenFrom(EvidenceScale other, WordHmm word, bool isStop) => word.Favoured(HeadStart(0, isStop) - other.HeadStart(0, isStop));

    private double HeadStart(double evidenceBits, bool isStop)
    {
        double threshold = isStop ? Threshold * StopShare : Threshold;
        return (LeastMarginBits + Math.Log2(threshold / (1 - threshold)) - evidenceBits) * Math.Log(2) / WordLoss.EvidenceScale(HopsPerStep);
    }
}
