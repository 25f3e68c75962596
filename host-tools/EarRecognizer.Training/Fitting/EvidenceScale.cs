using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;

namespace EarRecognizer.Training.Fitting;

/// <summary>The calibration that all words on a trunk share, so that trained, taught and typed ones can be in one model.</summary>
internal readonly record struct EvidenceScale(int HopsPerStep)
{
    private const double Threshold = 0.5;
    private const double StopShare = 0.3;

    /// <summary>A word must beat the next word by this many bits, as well as "anything else".</summary>
    private const double LeastMarginBits = 3;

    public DecisionParts Decision => new(
        Calibration.ToQ15(Threshold), Calibration.ToQ15(StopShare), (int)(-LeastMarginBits * 256), (int)(WordLoss.EvidenceScale(HopsPerStep) * 65536), FrameMarginSlopeQ16: 0);

    /// <summary>Gives a word the head start that makes it accepted, at the model's threshold, from this many bits of evidence.</summary>
    public WordHmm AcceptedFrom(WordHmm word, double evidenceBits, bool isStop)
    {
        double threshold = isStop ? Threshold * StopShare : Threshold;
        return word.Favoured((LeastMarginBits + Math.Log2(threshold / (1 - threshold)) - evidenceBits) * Math.Log(2) / WordLoss.EvidenceScale(HopsPerStep));
    }
}
