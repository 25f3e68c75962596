using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Training.Words;

/// <summary>A moment at which a word might be accepted.</summary>
/// <param name="Lead">The evidence that it has to spare, in bits. It is accepted from 0 on.</param>
/// <param name="Steps">The steps that it was heard in.</param>
internal readonly record struct Peak(double Lead, Range Steps);

/// <summary>Tries one word by itself, with the firmware's search and at the model's threshold. Safe on any thread.</summary>
internal sealed class Audition
{
    /// <summary>The lead of a word that did not reach its last state.</summary>
    public const double Unheard = -100;

    /// <summary>A spotted word counts again after this long, 0.5 s, and lasts at most twice as long.</summary>
    private const int RepeatHops = 35;

    private readonly Model _model;
    private readonly Role _role;
    private readonly double _bitsPerCostQ8;
    private readonly double _leastBits;

    public Audition(Trunk trunk, WordHmm word, Role role)
    {
        const byte stopCode = VocabularyPlan.DefaultStopCode;
        byte code = role switch { Role.Stop => stopCode, Role.Wake => RobotCodes.None, _ => 1 };
        _model = (trunk.With("", "", new Vocabulary([new("word", code, false)], stopCode), [word]) with { Phrasing = null }).Build();
        (_role, _bitsPerCostQ8, _leastBits) = (role, 1 / (NatsPerBit(trunk) * Row.CostQ8PerNat), LeastBits(trunk, role));
    }

    /// <summary>How much of a word's score makes one bit of evidence.</summary>
    public static double NatsPerBit(Trunk trunk) => Math.Log(2) * (1 << 16) / trunk.Evidence.Decision.MarginSlopeQ16;

    public Peak Best(Hearing hearing) => Peaks(hearing.Codes).DefaultIfEmpty(new Peak(Unheard, ..)).MaxBy(peak => peak.Lead);

    public double[] Leads(IReadOnlyList<Hearing> hearings) => InParallel.Map(hearings, hearing => Best(hearing).Lead);

    /// <summary>A command has one at the end of each utterance, and a spotted word one wherever it is likelier than just before and after.</summary>
    public IEnumerable<Peak> Peaks(byte[][] codes)
    {
        var (search, costsQ8) = (new Search(_model, VectorMatrix.Factory), new int[_model.HmmCount]);
        var (leads, isOpen) = (new double[codes.Length], new bool[codes.Length]);
        for (int step = 0; step < codes.Length; step++)
        {
            search.Step(codes[step], step == 0, costsQ8);
            (leads[step], isOpen[step]) = (Math.Max(Unheard, (-costsQ8[0] * _bitsPerCostQ8) - _leastBits), costsQ8[^1] > 0);
        }

        int apart = RepeatHops / _model.Timing.HopsPerStep;
        bool IsHighest(int step) => leads[step] > Unheard
            && Enumerable.Range(step - apart, (2 * apart) + 1).All(near => near < 0 || near >= leads.Length || leads[near] < leads[step] || (leads[near] == leads[step] && near >= step));
        return _role == Role.Command
            ? Runs.Where(codes.Length, step => isOpen[step]).Select(run => new Peak(leads[Math.Min(run.End, codes.Length - 1)], run.Start..run.End))
            : Enumerable.Range(0, codes.Length).Where(IsHighest).Select(step => new Peak(leads[step], Math.Max(0, step + 1 - (2 * apart))..(step + 1)));
    }

    /// <summary>The evidence that a word needs over "anything else" to reach the threshold.</summary>
    private static double LeastBits(Trunk trunk, Role role)
    {
        DecisionParts decision = trunk.Evidence.Decision;
        double threshold = (double)decision.ThresholdQ15 / Decider.CertainQ15 * (role == Role.Stop ? (double)decision.StopShareQ15 / Decider.CertainQ15 : 1);
        return Math.Log2(threshold / (1 - threshold)) - (decision.LogOddsOffsetQ8 / 256.0);
    }
}
