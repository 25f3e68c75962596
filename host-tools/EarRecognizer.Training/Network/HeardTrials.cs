using EarRecognizer.Training.Scenes;

namespace EarRecognizer.Training.Network;

/// <summary>
/// The trials of an example as the firmware will meet them. It finds the utterances by the network's own score for
/// speech, so where that mistakes a noise for speech, the words must cope.
/// </summary>
/// <param name="scores">The head's outputs, step by step.</param>
internal sealed class HeardTrials(CausalNetwork network, Example example, float[] scores)
{
    // As log-odds of speech.
    private const float KeepsUtteranceOpen = -0.5f;
    private const float NearlySpeech = -1.5f;

    private const int MostAddedSteps = 60;

    /// <summary>A light network has no score for speech: the endpointer has found its utterances.</summary>
    public IEnumerable<WordTrial> All() => network.Shape.IsLight ? example.Trials : example.Trials.Select(Widened).Concat(FalseUtterances());

    private float SpeechAt(int step) => scores[(step * network.Head.OutputWidth) + CausalNetwork.SpeechOutput];

    /// <summary>A word keeps its label when the noise beside it passes for a part of its utterance.</summary>
    private WordTrial Widened(WordTrial trial)
    {
        if (trial.OnlyStop || trial.First == trial.Start)
        {
            return trial;
        }

        int start = trial.Start - MistakenFrom(trial.Start - 1, direction: -1);
        return trial with { First = Math.Min(trial.First, start), Start = start, End = trial.End + MistakenFrom(trial.End, direction: 1) };
    }

    private int MistakenFrom(int first, int direction) => Enumerable.Range(0, MostAddedSteps).Select(count => first + (direction * count))
        .TakeWhile(step => step >= 0 && step < example.Steps && example.IsSpeech[step] != true && SpeechAt(step) > KeepsUtteranceOpen).Count();

    /// <summary>A noise alone that passes for speech, or nearly, must at least be no word.</summary>
    private IEnumerable<WordTrial> FalseUtterances() =>
        from run in Runs.Where(example.Steps, step => example.IsSpeech[step] != true && SpeechAt(step) > NearlySpeech)
        let first = Math.Max(0, run.Start - (Labeller.LeadHops / network.Shape.HopsPerStep))
        where (run.End - run.Start) * network.Shape.HopsPerStep > Labeller.OnsetHops && run.End - first >= network.Shape.StatesPerWord
            && example.IsSpeech[first..Math.Min(example.Steps, run.End + 1)].All(isSpeech => isSpeech != true)
        select new WordTrial(first, run.Start + 1, run.End, WordTrial.NoWord);
}
