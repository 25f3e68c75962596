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

    /// <summary>For a network that knows all the words already.</summary>
    private const float PolishingRate = 0.0012f;

    /// <summary>As large as the stock image can score in time. It is too small to gain from a trunk, and starts from nothing or from another light model.</summary>
    public static NetworkShape Light { get; } = new(Channels: 32, FirstTaps: 2, BlockTaps: 3, Dilations: [1, 1, 2, 2], Streams: 12, ValuesPerStream: 1) { IsLight = true, CodedFrames = 1 };

    public static Ground Train(TrainingRequest request, Vocabulary words, CrowdData data, IWorkLog log) => CourseFor(request, data).Teach(request, words, data, log);

    public static Course CourseFor(TrainingRequest request, CrowdData data)
    {
        int takes = data.Recorded.Concat(data.Synthesized).Count(take => data.Sheet.Words.Contains(take.Words[0].Text));
        int scenes = (request.Epochs ?? DefaultEpochs) * Math.Clamp(takes, LeastCommandsPerEpoch, MostCommandsPerEpoch) / CommandsPerScene;
        var schedule = new NetworkSchedule(Rounds: (scenes + MostScenesPerRound - 1) / MostScenesPerRound);
        if (!request.Light)
        {
            var start = Course.StartFrom(request.Ground);
            schedule = schedule with { Rate = data.Sheet.Words.All(start.HasTrained) ? PolishingRate : 0.0025f, PhoneWeight = 0.01f, SpeechWeight = 0.03f, VoiceWeight = 0.004f, NumberWeight = 0.012f };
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
                BabbleWeight = 5,
                Evidence = EvidenceScale.Trained,
                CommandRate = new(PerHourOfTalk: 0.5, ShareOfWords: 0.005, ShareOfSounds: 0.0004),

                // A frightened "stop" needs this much room.
                StopRate = new(PerHourOfTalk: 16, ShareOfWords: 0.05, ShareOfSounds: 0.025),
            };
        }

        Ground? light = request.Start is null ? null : Course.StartFrom(request.Start);
        schedule = schedule with { PassesPerRound = 10, Rate = light is null ? 0.007f : PolishingRate, Decay = 0.01f, Warp = new() { BandMask = 0 }, ExamplesPerShard = 16 };
        return new Course("crowd", light is null ? Light : NetworkImporter.ShapeOf(light.Trunk), light, schedule, scenes / schedule.Rounds)
        {
            // A small network learns its words best in a milder world, and cannot reject every near word.
            Staging = maker => maker with
            {
                Cast = maker.Cast with { CommandWeight = 110, NearMissShare = 0.4, ChildChance = 0.06, VocodedChance = 0.1, PatchworkShare = 0, LeadInHops = 200 },
                Surroundings = maker.Surroundings with { Harshness = 0.3, ProcessedChance = 0.03 },
            },
            BabbleWeight = 1,
            CommandRate = new(PerHourOfTalk: 1, ShareOfWords: 0.015, ShareOfSounds: 0.002),
            StopRate = new(PerHourOfTalk: 20, ShareOfWords: 0.05, ShareOfSounds: 0.02),
        };
    }
}
