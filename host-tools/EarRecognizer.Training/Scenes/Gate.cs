using EarRecognizer.Core;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Recognition;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Scenes;

/// <summary>Cuts a labelled scene into the runs of frames that a light model would score, with the firmware's endpointer.</summary>
internal static class Gate
{
    private const int HopsPerFrame = 2;

    /// <summary>A run may miss this much of a word's edge and still be that word.</summary>
    private const int LostEdgeHops = 5;

    /// <param name="labels">For each hop.</param>
    /// <param name="ends">The sample at which each of those hops ends.</param>
    /// <returns>Each run, with the hop of each of its steps.</returns>
    public static IEnumerable<(Example Run, int[] Hops)> Cut(Example labels, short[] samples, int[] ends, NetworkShape shape)
    {
        byte[] pcm = Transcriber.ToPcm(samples);
        var endpointer = new Endpointer(HopsPerFrame, Endpointer.PauseHops);
        var hop = new short[Framing.Hop];
        var activity = new int[HopMeter.BandCount];
        for (int at = 1; at < ends.Length; at += HopsPerFrame)
        {
            HopMeter.Listen(pcm, sizeof(short) * (ends[at] - Framing.Hop), sizeof(short), hop, 0, activity);
            if (endpointer.Push(at, activity))
            {
                int first = (int)endpointer.Sound.OpenedHop - NetworkExporter.LightLeadHops, last = Math.Min(at, (int)endpointer.Sound.LastLoudHop + NetworkExporter.LightTailHops);
                yield return Run(labels, samples, ends, first, ((last - first) / shape.HopsPerStep) + 1, shape);
            }
        }
    }

    private static (Example Run, int[] Hops) Run(Example labels, short[] samples, int[] ends, int first, int steps, NetworkShape shape)
    {
        int stepHops = shape.HopsPerStep, end = first + ((steps - 1) * stepHops) + 1;
        int[] hops = [.. Enumerable.Range(0, steps).Select(step => first + (step * stepHops))];
        int StepOf(int hop) => Math.Clamp((hop - first + stepHops - 1) / stepHops, 0, steps);
        var trials = new List<WordTrial>();
        foreach (WordTrial trial in labels.Trials.Where(trial => trial.Start < end && trial.End > first))
        {
            bool isWhole = trial.Start >= first + Labeller.OnsetHops && trial.End <= end + (trial.OnlyStop ? 0 : LostEdgeHops) + Labeller.PauseHops + LostEdgeHops;
            var cut = new WordTrial(StepOf(trial.First), StepOf(trial.Start), StepOf(trial.End), trial.Word, trial.OnlyStop);
            if ((isWhole || trial.Word == WordTrial.NoWord) && cut.End - cut.First >= shape.StatesPerWord && cut.Start < cut.End)
            {
                trials.Add(cut);
            }
        }

        var run = new Example(
            Cepstra.At(samples, [.. Enumerable.Range(0, ((steps - 1) * stepHops / HopsPerFrame) + 1).Select(frame => first + (frame * HopsPerFrame) is >= 0 and int hop ? ends[hop] : 0)], isShort: true),
            Array.ConvertAll(hops, hop => hop < 0 ? PhoneStates.Unknown : labels.States[hop]),
            Array.ConvertAll(hops, hop => hop < 0 ? false : labels.IsSpeech[hop]),
            [.. trials]);
        return (run, hops);
    }
}
