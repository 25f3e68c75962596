using EarRecognizer.Audio.Simulation;
using EarRecognizer.Common;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;
using EarRecognizer.Training.Words;

namespace EarRecognizer.Training.Recipes;

/// <summary>How a network is trained: rounds of new scenes, each reported on held-out voices, and then a threshold for each word.</summary>
/// <param name="Start">The network to go on from, with any words that it knows; or null for an untrained one of <paramref name="Shape"/>.</param>
/// <param name="Stage">Names its checkpoint.</param>
internal sealed record Course(string Stage, NetworkShape Shape, Ground? Start, NetworkSchedule Schedule, int ScenesPerRound)
{
    // A short training needs fewer of each of these, in proportion.
    private const int MostExportScenes = 500;
    private const int MostReportScenes = 600;
    private const int MostThresholdScenes = 2400;
    private const int MostMadeNoises = 200;

    private const int ScenesPerSearchedSentence = 4;
    private const int MostBabbledPerWord = 20;

    // These set the random numbers of the searches apart from those of the round's scenes and shards.
    private const int DecoyStream = -10;
    private const int LureStream = -11;

    /// <summary>Changes how often each kind of sound and hardship comes up.</summary>
    public Func<ExampleMaker, ExampleMaker> Staging { get; init; } = maker => maker;

    public NoiseMix Noises { get; init; } = new(Babble: 5, Robots: 1);

    public Func<int, EvidenceScale> Evidence { get; init; } = EvidenceScale.Wary;

    public FalseRate CommandRate { get; init; } = new(PerHourOfTalk: 0.5, ShareOfWords: 0.008, ShareOfSounds: 0.0006);

    /// <summary>A needless stop is the least of the faults, and a missed one the worst.</summary>
    public FalseRate StopRate { get; init; } = new(PerHourOfTalk: 8, ShareOfWords: 0.04, ShareOfSounds: 0.01);

    /// <summary>A model's network with all its words, a trunk's too.</summary>
    public static Ground StartFrom(Core.Model model) => Ground.Of(Trunk.Of(model), Vocabulary.Of(model), ((RowHmms)ModelReader.Read(model).Hmms).Words);

    public Ground Teach(TrainingRequest request, Vocabulary words, CrowdData data, IWorkLog log)
    {
        var (maker, heldOut) = Makers(request, data, log);
        Example[] sample = maker.Round(Scaled(MostExportScenes), request.Seed, round: -1);
        bool hesitates = maker.Labeller.Hesitation != WordTrial.NoWord;
        CausalNetwork network = Start is null
            ? new CausalNetwork(Shape, FeatureScale.Of(sample.Select(example => example.FeaturesQ6)), words.Words.Count + (hesitates ? 1 : 0), new Random(request.Seed)) { Hesitates = hesitates }
            : NetworkImporter.Import(Start.Trunk, [.. words.Words.Select(word => Start.HasTrained(word.Text) ? Start.Words[word.Text] : null)], hesitates);
        new NetworkTrainer(network, Schedule with { StopWord = words.StopWord, Numbers = maker.Labeller.Numbers is { } numbers ? new NumberLoss(numbers.Phones) : null }).Train(
            round => WithDecoys(maker, network, request.Seed, round).Round(ScenesPerRound, request.Seed, round),
            request.Seed,
            log,
            request.Checkpoint?.For(Stage),
            heldOut.Round(Scaled(MostReportScenes), request.Seed, round: -2));

        var (trunk, hmms) = new NetworkExporter(network, sample).Export(new Random(request.Seed));
        trunk = trunk with { Evidence = Evidence(trunk.Pace.HopsPerStep) };
        return Ground.Of(trunk, words, hmms is [] ? [] : new Thresholds(heldOut, Scaled(MostThresholdScenes), request.Seed).Fit(trunk, words, hmms, CommandRate, StopRate, log));
    }

    public (ExampleMaker Learnt, ExampleMaker HeldOut) Makers(TrainingRequest request, CrowdData data, IWorkLog log)
    {
        if (data.Split() is var (learnt, heldOut))
        {
            return (Maker(request, learnt, request.Seed), Maker(request, heldOut, ~request.Seed));
        }

        log.Note("There are too few speakers to hold some out, so the reports and thresholds come from new scenes of the same voices, and are too kind.");
        ExampleMaker maker = Maker(request, data, request.Seed);
        return (maker, maker);
    }

    private int Scaled(int most) => (int)Math.Clamp((long)most * Schedule.Rounds * ScenesPerRound / 8000, most / 16, most);

    private ExampleMaker Maker(TrainingRequest request, CrowdData data, int seed)
    {
        Spoken[] others = [.. data.Recorded.Where(take => !data.Sheet.Words.Contains(take.Words[0].Text))];
        Spoken[] babbled = [.. others.GroupBy(take => take.Words[0].Text).SelectMany(takes => takes.Take(MostBabbledPerWord))];
        var surroundings = Surroundings.Of(data.Noises, request.Rooms, data.Talk.Length > 0 ? data.Talk : others, seed, Scaled(MostMadeNoises), babbled, Noises);

        // A light network has no room for more than single words.
        bool hesitates = !Shape.IsLight && data.Sheet.Words.Length > 0;
        Cast cast = data.Sheet.Cast(data.Talk, data.Recorded, data.Synthesized, Surroundings.Balanced(data.Noises));
        NumberCast? numbers = hesitates ? NumberCast.Of(cast, data.Sheet.Lexicon, data.Recorded, data.Synthesized) : null;
        return Staging(new ExampleMaker(
            cast with { VocodedChance = 0.4, StumbleChance = !hesitates ? 0 : numbers is null ? 0.12 : 0.25, Numbers = numbers },
            surroundings with { ProcessedChance = 0.15 },
            data.Sheet.Labeller() with { Hesitation = hesitates ? data.Sheet.Words.Length : WordTrial.NoWord, Numbers = numbers is null ? null : new NumberLabels(data.Sheet.Lexicon) },
            Shape)
        {
            PlainChance = 0.1,
        });
    }

    /// <summary>The searches score every hop, which a light network never does.</summary>
    private ExampleMaker WithDecoys(ExampleMaker maker, CausalNetwork network, int seed, int round)
    {
        var (cast, labeller) = (maker.Cast, maker.Labeller);
        return round == 0 || Shape.IsLight || network.WordCount == 0 ? maker : maker with
        {
            Cast = cast with
            {
                Decoys = cast.Talk.Count == 0 || labeller.StopWord == WordTrial.NoWord ? []
                    : Decoys.Find(network, cast.Talk, labeller, ScenesPerRound / ScenesPerSearchedSentence, RandomExtensions.Seeded(seed, round, DecoyStream)),
                Lures = Decoys.Lures(network, cast, labeller, ScenesPerRound, RandomExtensions.Seeded(seed, round, LureStream).Next()),
            },
        };
    }
}
