using EarRecognizer.Common;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Words;

namespace EarRecognizer.Training.Recipes;

/// <summary>Words for anyone's voice: the trunk and the words' HMMs, trained further together through the forward recursion.</summary>
internal static class CrowdRecipe
{
    private const int DefaultEpochs = 120;

    // An epoch is one pass over the commands, within limits that bound the time and still give few takes enough steps.
    private const int LeastCommandsPerEpoch = 1000;
    private const int MostCommandsPerEpoch = 7000;
    private const int CommandsPerScene = 4;

    private const int MostScenesPerRound = 4000;
    private const int MostLightScenesPerRound = 20_000;

    /// <summary>For a network that knows all the words already.</summary>
    private const float PolishingRate = 0.0012f;

    /// <summary>As large as the stock image can score in time. It is too small to gain from a trunk, and starts from nothing or from another light model.</summary>
    public static NetworkShape Light { get; } = new(Channels: 32, FirstTaps: 2, BlockTaps: 3, Dilations: [1, 1, 2, 2], Streams: 12, ValuesPerStream: 1) { IsLight = true, CodedFrames = 1 };

    public static Ground Train(TrainingRequest request, Vocabulary words, CrowdData data, IWorkLog log) => CourseFor(request, data).Teach(request, words, data, log);

    public static Course CourseFor(TrainingRequest request, CrowdData data)
    {
        int takes = data.Recorded.Concat(data.Synthesized).Count(take => data.Sheet.Words.Contains(take.Words[0].Text));
        int scenes = (request.Epochs ?? DefaultEpochs) * Math.Clamp(takes, LeastCommandsPerEpoch, MostCommandsPerEpoch) / CommandsPerScene;
        return request.Light ? LightCourse(request, scenes) : FullCourse(request, data, scenes);
    }

    private static Course FullCourse(TrainingRequest request, CrowdData data, int scenes)
    {
        var start = Course.StartFrom(request.Ground);
        var schedule = new NetworkSchedule(Rounds: (scenes + MostScenesPerRound - 1) / MostScenesPerRound)
        {
            Rate = data.Sheet.Words.All(start.HasTrained) ? PolishingRate : 0.0025f,
            PhoneWeight = 0.01f,
            SpeechWeight = 0.03f,
            VoiceWeight = 0.004f,
            NumberWeight = 0.012f,
        };
        return new Course("crowd", NetworkImporter.ShapeOf(start.Trunk), start, schedule, scenes / schedule.Rounds)
        {
            // A missed stop is the worst fault, so this stage is mostly about that word in every voice.
            Staging = maker => maker with
            {
                PlainChance = 0.12,
                Cast = maker.Cast with
                {
                    CommandWeight = 75,
                    StopWeight = 3,
                    NearMissShare = 0.6,
                    VocodedChance = 0.5,
                    PatchworkShare = 0.15,
                    StumbleChance = Math.Min(maker.Cast.StumbleChance, 0.17),
                    BriefWords = [],
                },
                Surroundings = maker.Surroundings with { ProcessedChance = 0.25 },
            },
            Evidence = EvidenceScale.Trained,
            CommandRate = new(PerHourOfTalk: 0.5, ShareOfWords: 0.005, ShareOfSounds: 0.0004),

            // A frightened "stop" needs this much room.
            StopRate = new(PerHourOfTalk: 16, ShareOfWords: 0.05, ShareOfSounds: 0.025),
        };
    }

    /// <summary>Making a scene costs as much as 25 passes over it, and the network is too small to learn a large round by heart.</summary>
    private static Course LightCourse(TrainingRequest request, int scenes)
    {
        Ground? start = request.Start is null ? null : Course.StartFrom(request.Start);
        var schedule = new NetworkSchedule(Rounds: (scenes + MostLightScenesPerRound - 1) / MostLightScenesPerRound)
        {
            PassesPerRound = 20,
            MasteredLoss = 0.04,
            Rate = start is null ? 0.015f : 0.008f,
            Decay = 0.01f,
            Warp = new() { BandMask = 0 },
            ExamplesPerShard = 64,
        };
        return new Course("crowd", start is null ? Light : NetworkImporter.ShapeOf(start.Trunk), start, schedule, scenes / schedule.Rounds)
        {
            // It has room for a robot's noises, but not for every near word or for other talkers. Talk takes the place of decoys.
            Staging = maker => maker with
            {
                PlainChance = 0.12,
                Cast = maker.Cast with
                {
                    CommandWeight = 110,
                    StopWeight = 1.5,
                    NearMissShare = 0.5,
                    AllTalkChance = 0.25,
                    ChildChance = 0.06,
                    VocodedChance = 0.3,
                    PatchworkShare = 0,
                    LeadInHops = 120,
                },
                Surroundings = maker.Surroundings with { NoiseChance = 0.7, InEarChance = 0.14, CrowdedShare = 0.3, ProcessedChance = 0.1 },
            },
            Noises = new(Lasting: 3, Babble: 1, Robots: 3),
            Evidence = EvidenceScale.TrainedLight,
            CommandRate = new(PerHourOfTalk: 0.5, ShareOfWords: 0.008, ShareOfSounds: 0.003),
            StopRate = new(PerHourOfTalk: 20, ShareOfWords: 0.05, ShareOfSounds: 0.02),
        };
    }
}
