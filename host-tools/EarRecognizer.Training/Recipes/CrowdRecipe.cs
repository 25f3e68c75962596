using EarRecognizer.Audio.Simulation;
using EarRecognizer.Common;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Words;

namespace EarRecognizer.Training.Recipes;

/// <summary>Words for anyone's voice: the trunk and the words' HMMs, trained further together through the forward recursion.</summary>
internal static class CrowdRecipe
{
    private const int DefaultEpochs = 120;

    // An epoch is one pass over the commands, within limits that bound the time and still give few takes enough steps.
    private const int LeastCommandsPerEpoch = 1000;
    private const int MostCommandsPerEpoch = 7000;
    private const int CommandsPerScene = 2;

    private const int MostScenesPerRound = 4000;
    private const int ExportScenes = 400;
    private const int ScenesPerSearchedSentence = 3;

    /// <summary>Sets the search's random numbers apart from those of the round's scenes and shards.</summary>
    private const int DecoyStream = -10;

    // The log-odds, in bits, that the network must give a word for it to be accepted.
    private const double CommandEvidence = 0;
    private const double LightCommandEvidence = 0.5;
    private const double StopEvidence = 1;

    /// <summary>A network that has learnt from decoys seldom takes talk for the stop word, and can be quicker to stop.</summary>
    private const double StopEvidenceAfterDecoys = -0.75;

    /// <summary>As large as the stock image can score in time. It is too small to gain from a trunk, and starts from nothing.</summary>
    public static NetworkShape Light { get; } = new(Channels: 32, FirstTaps: 2, BlockTaps: 3, Dilations: [1, 1, 2, 2], Streams: 12, ValuesPerStream: 1) { IsLight = true, CodedFrames = 1 };

    public static Ground Train(TrainingRequest request, Vocabulary words, CrowdData data, IWorkLog log)
    {
        var random = new Random(request.Seed);
        CausalNetwork? onTrunk = request.Light ? null : NetworkImporter.Import(Trunk.Of(request.Ground), words.Words.Count, random);
        ExampleMaker maker = data.Maker(request, onTrunk?.Shape ?? Light);
        Example[] sample = maker.Round(ExportScenes, request.Seed, round: -1);
        CausalNetwork network = onTrunk ?? new CausalNetwork(Light, FeatureScale.Of(sample.Select(example => example.FeaturesQ6)), words.Words.Count, random);

        NetworkSchedule schedule = Schedule(network.Shape.IsLight) with { StopWord = words.StopWord };
        int scenes = (request.Epochs ?? DefaultEpochs) * Math.Clamp(maker.Cast.Commands.Sum(takes => takes.Count), LeastCommandsPerEpoch, MostCommandsPerEpoch) / CommandsPerScene / Schedule(isLight: false).PassesPerRound;
        schedule = schedule with { Rounds = (scenes + MostScenesPerRound - 1) / MostScenesPerRound };
        int scenesPerRound = scenes / schedule.Rounds;

        // The search scores every hop, which a light network never does.
        bool hasDecoys = !request.Light && data.Talk.Length > 0 && words.StopWord != WordTrial.NoWord;
        Example[] ExamplesOf(int round)
        {
            Quote[] decoys = round == 0 || !hasDecoys ? [] : Decoys.Find(network, data.Talk, maker.Labeller, scenesPerRound / ScenesPerSearchedSentence, RandomExtensions.Seeded(request.Seed, round, DecoyStream));
            return (maker with { Cast = maker.Cast with { Decoys = decoys } }).Round(scenesPerRound, request.Seed, round);
        }

        new NetworkTrainer(network, schedule).Train(ExamplesOf, request.Seed, log, request.Checkpoint?.For("crowd"));
        var (trunk, hmms) = new NetworkExporter(network, sample).Export(new Random(request.Seed));
        trunk = trunk.IsLight ? trunk : trunk with { Evidence = EvidenceScale.Trained(trunk.Pace.HopsPerStep) };
        double commandEvidence = request.Light ? LightCommandEvidence : CommandEvidence, stopEvidence = hasDecoys ? StopEvidenceAfterDecoys : StopEvidence;
        return Ground.Of(trunk, words, hmms.Select((word, index) => trunk.Evidence.AcceptedFrom(word, index == words.StopWord ? stopEvidence : commandEvidence, index == words.StopWord)));
    }

    private static NetworkSchedule Schedule(bool isLight) => isLight
        ? new NetworkSchedule(Rounds: 0) { PassesPerRound = 10, Rate = 0.007f, Decay = 0.01f, Warp = new() { BandMask = 0 }, ExamplesPerShard = 16 }
        : new NetworkSchedule(Rounds: 0) { PassesPerRound = 2, Rate = 0.0025f, SkipChance = 0.015, PhoneWeight = 0.01f, SpeechWeight = 0.03f, VoiceWeight = 0.004f };
}
