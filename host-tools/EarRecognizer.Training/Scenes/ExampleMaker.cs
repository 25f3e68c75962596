using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Scenes;

/// <summary>Makes rounds of examples, from scenes that never repeat.</summary>
internal sealed record ExampleMaker(Cast Cast, Surroundings Surroundings, Labeller Labeller, NetworkShape Shape)
{
    private const double EmptySceneChance = 0.03;

    /// <summary>The voice alone is measured at this level, and this long ago, so that the network has heard it out.</summary>
    private const double VoiceDb = 66;
    private const int VoiceDelayHops = 1;

    /// <summary>Neighbouring hops tell much the same, so the voice is measured at only one in this many.</summary>
    public const int HopsPerVoiceFrame = 3;

    /// <summary>How often a scene has no hardship at all.</summary>
    public double PlainChance { get; init; }

    public Example[] Round(int scenes, int seed, int round) => [.. InParallel.Map(scenes, index => Make(RandomExtensions.Seeded(seed, round, index))).SelectMany(examples => examples)];

    /// <summary>The sound of a scene in which no command is said, and how many words and sounds it has.</summary>
    public (short[] Samples, int Parts) WithoutCommands(Random random)
    {
        while (true)
        {
            var scene = Scene.Compose(Cast with { CommandWeight = 0, AllTalkChance = 0, StumbleChance = 0 }, stopWord: -1, random);
            if (scene.Words.All(word => Labeller.LabelOf([word]) == WordTrial.NoWord))
            {
                return (Surroundings.Record(scene.Sound, random).Samples, scene.Parts);
            }
        }
    }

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

    private int StopInCast() => Labeller.StopWord == WordTrial.NoWord ? -1 : Cast.Commands.ToList().FindIndex(takes => Labeller.LabelOf(takes[0].Words) == Labeller.StopWord);

    private Example[] Make(Random random)
    {
        bool isPlain = random.Chance(PlainChance);
        Scene scene = random.Chance(EmptySceneChance) ? new Scene() : Scene.Compose(Cast, StopInCast(), random, isPlain);
        short[] voice = Shape.IsLight ? [] : Levels.ToSamples(scene.Sound, VoiceDb);
        var (samples, hasTalker) = isPlain ? (Surroundings.Plain(scene.Sound, random), false) : Surroundings.Record(scene.Sound, random);
        int[] ends = HopEnds(random);
        if (Shape.IsLight)
        {
            return [.. Gate.Cut(samples, ends, scene.WordsAt(ends), Labeller, Shape)];
        }

        Example labels = Labeller.Label(scene, ends, hasTalker, random);

        // A vocoded voice is not asked for, or the network would have to keep its pitch.
        int[] voiced = [.. Enumerable.Range(0, labels.Steps).Where(hop =>
            labels.States[hop] is not (PhoneStates.Silence or PhoneStates.Unknown) && !scene.IsVocoded[(ends[hop] - 1) / Framing.Hop] && random.Next(HopsPerVoiceFrame) == 0)];
        short[] voiceQ6 = Cepstra.At(voice, [.. voiced.Select(hop => ends[hop - VoiceDelayHops])]);
        return [labels with { FeaturesQ6 = Cepstra.At(samples, ends), Voice = [.. voiced.Zip(voiceQ6.Chunk(Framing.FeatureCount))] }];
    }
}
