using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Words;

namespace EarRecognizer.Training.Recipes;

/// <summary>Trains a trunk to tell speech sounds apart through noise, rooms and ears, and with it any words that many people have recorded.</summary>
internal static class TrunkRecipe
{
    public const int DefaultEpochs = 180;

    /// <summary>An epoch has a scene for each 25 seconds of the sentences, within these limits.</summary>
    private const int SamplesPerScene = 25 * Framing.SampleRate;
    private const int LeastScenes = 32;
    private const int MostScenes = 4000;

    /// <summary>As large as the kernel can run on every frame.</summary>
    public static NetworkShape Shape { get; } = new(Channels: 80, FirstTaps: 5, BlockTaps: 5, Dilations: [1, 1, 1, 2, 1, 2, 1, 2], Streams: 16, ValuesPerStream: 2);

    /// <param name="request">Its takes are single words, whose text is their folder's name.</param>
    public static Model Train(TrainingRequest request, IWorkLog log)
    {
        var data = CrowdData.Gather(request, request.Vocabulary, log, request.Start is null ? aligner => aligner.Bootstrap(request.Seed, log, request.Checkpoint?.For("alignment")) : null);
        return ToModel(request, CourseFor(request, data).Teach(request, request.Vocabulary, data, log));
    }

    public static Course CourseFor(TrainingRequest request, CrowdData data)
    {
        Ground? start = request.Start is null ? null : Course.StartFrom(request.Start);
        var schedule = new NetworkSchedule(request.Epochs ?? DefaultEpochs) { PassesPerRound = 3, Rate = start is null ? 0.006f : 0.0035f, PhoneWeight = 0.012f, SpeechWeight = 0.03f, VoiceWeight = 0.008f };
        int scenes = (int)Math.Clamp(data.Talk.Sum(spoken => (long)spoken.Take.Samples.Length) / SamplesPerScene, LeastScenes, MostScenes);
        return new Course("full", start is null ? Shape : NetworkImporter.ShapeOf(start.Trunk), start, schedule, scenes)
        {
            Staging = maker => maker with
            {
                PlainChance = 0.12,
                Cast = maker.Cast with { AllTalkChance = request.Words is [] ? 0.45 : 0.15, CommandWeight = 55, NearMissShare = 0.6, PatchworkShare = 0.1, BriefWords = [] },
            },
        };
    }

    /// <summary>A model file has at least two words. Where none was trained, two show what the trunk does with no more than their spelling.</summary>
    public static Model ToModel(TrainingRequest request, Ground trained)
    {
        (Trunk trunk, string name) = (trained.Trunk, request.Name ?? Trunk.RecipeName);
        return (request.Words is []
            ? trunk.With(name, Trunk.RecipeName, new VocabularyPlan(["go", "stop"]).Resolve(), [Spelt(trunk, "g ow", Role.Command), Spelt(trunk, "s t aa p", Role.Stop)])
            : trunk.With(name, Trunk.RecipeName, request.Vocabulary, [.. request.Words.Select(word => trained.Words[word])])).Build();
    }

    private static WordHmm Spelt(Trunk trunk, string phones, Role role)
    {
        byte[][] parts = [Phones.FromNames(phones.Split(' '))];
        return TypedWord.ToHmm(trunk, TypedWord.States(trunk, parts, TypedWord.StatesFor(parts)), role);
    }
}
