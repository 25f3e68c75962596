using EarRecognizer.Training.Words;

namespace EarRecognizer.Training.Advice;

/// <summary>How one take fits each taught word. Its own word is fitted without it.</summary>
/// <param name="Costs">In nats a step: the less, the better.</param>
internal sealed record HeldOutScore(int Word, int Take, double[] Costs)
{
    public double Own => Costs[Word];

    /// <summary>The other word that it fits best, or its own if there is none.</summary>
    public int Rival => Enumerable.Range(0, Costs.Length).Where(word => word != Word).DefaultIfEmpty(Word).MinBy(word => Costs[word]);

    public static HeldOutScore[] Of(IReadOnlyList<TaughtWord> words) => InParallel.Map(
        [.. words.SelectMany((word, index) => word.Hearings.Where(hearing => hearing.IsOriginal).Select(hearing => (Word: index, Hearing: hearing)))],
        take => new HeldOutScore(take.Word, take.Hearing.Take, [.. words.Select((word, index) => -(index == take.Word ? word.HeldOutFit(take.Hearing) : word.Fit(take.Hearing)))]));
}
