using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Training.Speech;
using MathNet.Numerics.Statistics;

namespace EarRecognizer.Training.Advice;

/// <summary>Names the takes that are worth recording again.</summary>
internal static class TakeAdvice
{
    // In nats a step: how much better another word must fit a take, and how much worse than usual its own, for it to look wrong.
    private const double RivalLead = 4;
    private const double OddCost = 7.5;

    /// <param name="found">The takes that were found in the recordings. Only their words count, not a click beside them.</param>
    public static IEnumerable<string> OnRecording(IEnumerable<Take> recordings, IReadOnlyList<Spoken> found)
    {
        ILookup<Clip, short[]> words = found.ToLookup(take => take.Take.Clip, take => take.WordSamples);
        return recordings.Select(recording => recording.Clip).Select(clip =>
            !words[clip].Any() ? $"{clip.Path} is too quiet or has no speech, and was left out. Record it again."
            : words[clip].Any(TakeFaults.IsClipped) ? $"{clip.Path} is clipped. Lower the gain and record it again."
            : words[clip].Any(TakeFaults.IsTooQuiet) ? $"{clip.Path} is too quiet. Raise the gain or speak up, and record it again."
            : null).OfType<string>();
    }

    /// <param name="takes">By word.</param>
    public static IEnumerable<string> OnFit(string[] words, Spoken[][] takes, HeldOutScore[] scores)
    {
        double usualCost = scores.Select(score => score.Own).Median();
        foreach (HeldOutScore score in scores)
        {
            string path = takes[score.Word][score.Take].Take.Clip.Path;
            if (score.Costs[score.Rival] + RivalLead < score.Own && score.Costs[score.Rival] < usualCost + (OddCost / 2))
            {
                yield return $"{path} looks wrong: it sounds more like '{words[score.Rival]}' than like the other takes of '{words[score.Word]}'. Listen to it, and move or delete it.";
            }
            else if (score.Own > usualCost + OddCost)
            {
                yield return $"{path} looks wrong: it is unlike the other takes of '{words[score.Word]}'. Listen to it, and delete it if it is another word or cut off.";
            }
        }
    }
}
