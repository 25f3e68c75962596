using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Scenes;

/// <summary>Makes rounds of examples, from scenes that never repeat.</summary>
internal sealed record ExampleMaker(Cast Cast, Surroundings Surroundings, Labeller Labeller, NetworkShape Shape)
{
    private const double EmptySceneChance = 0.03;

    public Example[] Round(int scenes, int seed, int round) => [.. InParallel.Map(scenes, index => Make(RandomExtensions.Seeded(seed, round, index))).SelectMany(examples => examples)];

    /// <summary>Where each hop ends when the scene is read at a pace that drifts. That changes the tempo and leaves the voice as it is.</summary>
    private static int[] HopEnds(Random random)
    {
        double pace = random.Scale(0.8, 1.25), sway = random.Between(0, 0.25), turn = random.Between(0.1, 0.3), phase = random.Between(0, 2 * Math.PI);
        var ends = new List<int>();
        for (double hop = 1; hop <= Scene.Hops && ends.Count < CausalNetwork.MaxFrames; hop += pace * (1 + (sway * Math.Sin(phase + (turn * hop)))))
        {
            ends.Add((int)(hop * Framing.Hop));
        }

        return [.. ends];
    }

    private Example[] Make(Random random)
    {
        Scene scene = random.Chance(EmptySceneChance) ? new Scene() : Scene.Compose(Cast, Labeller.StopWord, random);
        var (samples, hasTalker) = Surroundings.Record(scene.Sound, random);
        int[] ends = HopEnds(random);
        Example labels = Labeller.Label(scene, ends, hasTalker, random);
        return Shape.IsLight ? [.. Gate.Cut(labels, samples, ends, Shape)] : [labels with { FeaturesQ6 = Cepstra.At(samples, ends) }];
    }
}
