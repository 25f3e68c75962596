using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Scenes;

/// <summary>Finds what a network most nearly takes for a command. Such things are too rare to come up by chance.</summary>
internal static class Decoys
{
    private const int SentencesPerDecoy = 20;
    private const int PartsPerLure = 12;

    /// <summary>The stop word's score peaks about this long after its vowel starts.</summary>
    private const int PeakDelayHops = 14;

    /// <summary>The words in talk that are most like the stop word.</summary>
    /// <param name="sentences">How many to search, drawn at random.</param>
    public static Quote[] Find(CausalNetwork network, IReadOnlyList<Spoken> talk, Labeller labeller, int sentences, Random random)
    {
        Spoken[] searched = [.. Enumerable.Range(0, sentences).Select(_ => random.Pick(talk)).Where(sentence => labeller.LabelOf(sentence.Words) == WordTrial.NoWord)];
        using var workers = new ThreadLocal<NetworkWorker>(() => new NetworkWorker(network));
        (float Score, Quote Quote) MostLikeStop(Spoken sentence)
        {
            float[] scores = workers.Value!.Score(Cepstra.Of(sentence.Take.Samples, PeakDelayHops));
            var anywhere = new WordTrial(0, 0, scores.Length / network.Head.OutputWidth, WordTrial.NoWord, OnlyStop: true);
            using var paths = new WordPaths(anywhere, WordOutputs.Of(network, labeller.StopWord), scores, word => word == labeller.StopWord);
            var (score, peak) = (paths.ScoreOf(labeller.StopWord), paths.LastFrameOf(labeller.StopWord));
            return (score, new Quote(sentence, Math.Max(0, Array.FindLastIndex(sentence.Words, word => word.Start < peak - PeakDelayHops))));
        }

        return [.. InParallel.Map(searched, MostLikeStop).OrderByDescending(found => found.Score).Take(searched.Length / SentencesPerDecoy).Select(found => found.Quote)];
    }

    /// <summary>The words and sounds that, by themselves, are most like a command other than the stop word.</summary>
    /// <param name="parts">How many to try.</param>
    public static Part[] Lures(CausalNetwork network, Cast cast, Labeller labeller, int parts, int seed)
    {
        const int quietHops = 2 * Labeller.LeadHops;
        using var workers = new ThreadLocal<NetworkWorker>(() => new NetworkWorker(network));
        (float Score, Part Part) Tried(int index)
        {
            Random random = RandomExtensions.Seeded(seed, index);
            Part part = cast.Varied(cast.Lone(random), random);
            if (part.Power == 0 || labeller.LabelOf(part.Words) != WordTrial.NoWord)
            {
                return (float.MinValue, part);
            }

            var sound = new float[part.Sound.Length + (2 * quietHops * Framing.Hop)];
            Effects.Add(sound, part.Sound, quietHops * Framing.Hop, 1 / (float)Math.Sqrt(part.Power));
            float[] scores = workers.Value!.Score(Cepstra.Of(Surroundings.Plain(sound, random)));
            var alone = new WordTrial(0, quietHops + part.LoudStart + Labeller.OnsetHops, quietHops + part.LoudEnd + Labeller.HangoverHops + Labeller.PauseHops, WordTrial.NoWord);
            using var paths = new WordPaths(alone, WordOutputs.Of(network, labeller.StopWord), scores, word => word != labeller.StopWord);
            return (Enumerable.Range(0, network.WordCount).Where(word => word != labeller.Hesitation).Select(paths.LeadOf).DefaultIfEmpty(float.MinValue).Max(), part);
        }

        return [.. InParallel.Map(parts, Tried).Where(tried => tried.Score > float.MinValue).OrderByDescending(tried => tried.Score).Take(parts / PartsPerLure).Select(tried => tried.Part)];
    }
}
