using EarRecognizer.Core;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Training.Evaluation;

/// <summary>The figures of a set of clips. Each share is null where it has no clips to be a share of.</summary>
/// <param name="ThresholdQ15">Asks what another threshold would have done; null takes the decisions as they were made.</param>
internal sealed record Scorecard(Model Model, IReadOnlyList<ClipResult> Results, int? ThresholdQ15 = null)
{
    public IEnumerable<ClipResult> Commands => Results.Where(result => result.IsCommand);

    public IEnumerable<ClipResult> Others => Results.Where(result => !result.IsCommand);

    /// <summary>Commands whose most confident utterance has the right best word.</summary>
    public double? Accuracy => Share(Commands, result => result.IsRight);

    /// <summary>Commands where exactly the right word was accepted, once.</summary>
    public double? Obeyed => Share(Commands, IsObeyed);

    /// <summary>Commands where any other word was accepted.</summary>
    public double? Wrong => Share(Commands, IsWrong);

    public double? StopObeyed => Share(Commands.Where(result => Model.Codes[result.Word] == Model.StopCode), IsObeyed);

    /// <summary>Other words where anything was accepted.</summary>
    public double? FalseAccepts => Share(Others, IsWrong);

    public Scorecard Where(Func<ClipResult, bool> keep) => this with { Results = [.. Results.Where(keep)] };

    public IEnumerable<Utterance> Accepted(ClipResult result) => result.Utterances.Where(utterance => ThresholdQ15 is { } thresholdQ15
        ? utterance.ConfidenceQ15 >= Decider.ThresholdForQ15(Model, utterance.BestWord, thresholdQ15)
        : utterance.IsAccepted);

    public bool IsObeyed(ClipResult result) => Accepted(result).Select(utterance => utterance.BestWord).SequenceEqual([result.Word]);

    public bool IsWrong(ClipResult result) => Accepted(result).Any(utterance => utterance.BestWord != result.Word);

    /// <summary>Counts by word said and by best word. A last column counts the clips with no utterance.</summary>
    public int[][] Confusion()
    {
        int[][] counts = [.. Model.Words.Select(_ => new int[Model.WordCount + 1])];
        foreach (ClipResult result in Commands)
        {
            counts[result.Word][result.MostConfident?.BestWord ?? Model.WordCount]++;
        }

        return counts;
    }

    private static double? Share(IEnumerable<ClipResult> results, Func<ClipResult, bool> counts) => results.Average(result => (double?)(counts(result) ? 1 : 0));
}
