using EarRecognizer.Audio.Simulation;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Scenes;

/// <summary>Finds the words in talk that a network most nearly takes for the stop word. They are too rare to come up by chance.</summary>
internal static class Decoys
{
    private const int SentencesPerDecoy = 20;

    /// <summary>The stop word's score peaks about this long after its vowel starts.</summary>
    private const int PeakDelayHops = 14;

    /// <param name="sentences">How many to search, drawn at random.</param>
    public static Quote[] Find(CausalNetwork network, IReadOnlyList<Spoken> talk, Labeller labeller, int sentences, Random random)
    {
        Spoken[] searched = [.. Enumerable.Range(0, sentences).Select(_ => random.Pick(talk)).Where(sentence => labeller.LabelOf(sentence.Words) == WordTrial.NoWord)];
        using var workers = new ThreadLocal<NetworkWorker>(() => new NetworkWorker(network));
        (float Score, Quote Quote) MostLikeStop(Spoken sentence)
        {
            float[] scores = workers.Value!.Score(Cepstra.Of(sentence.Take.Samples, PeakDelayHops));
            int width = network.Head.OutputWidth, states = network.Shape.StatesPerWord, frames = scores.Length / width;
            var anywhere = new WordTrial(0, 0, frames, WordTrial.NoWord, OnlyStop: true);
            float score = WordLoss.Forward(anywhere, scores.AsSpan(CausalNetwork.FirstWordOutput + (labeller.StopWord * states)), width, states, isSpotted: true, new float[frames * states], out int peak);
            return (score, new Quote(sentence, Math.Max(0, Array.FindLastIndex(sentence.Words, word => word.Start < peak - PeakDelayHops))));
        }

        return [.. InParallel.Map(searched, MostLikeStop).OrderByDescending(found => found.Score).Take(searched.Length / SentencesPerDecoy).Select(found => found.Quote)];
    }
}
