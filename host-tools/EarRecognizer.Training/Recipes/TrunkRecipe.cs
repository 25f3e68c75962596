using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;
using EarRecognizer.Training.Words;

namespace EarRecognizer.Training.Recipes;

/// <summary>Trains a trunk, and a light one for the stock image, to tell speech sounds apart through noise, rooms and ears.</summary>
internal static class TrunkRecipe
{
    public const int DefaultEpochs = 180;

    private const int ExportScenes = 600;

    /// <summary>An epoch has a scene for each 25 seconds of the sentences, within these limits.</summary>
    private const int SamplesPerScene = 25 * Framing.SampleRate;
    private const int LeastScenes = 100;
    private const int MostScenes = 4000;

    /// <summary>The light trunk has learnt all that it can in this share of the epochs.</summary>
    private const double LightShare = 0.2;

    /// <summary>As large as the kernel can run on every frame, and as the stock image can run in time.</summary>
    public static NetworkShape FullShape { get; } = new(Channels: 80, FirstTaps: 5, BlockTaps: 5, Dilations: [1, 1, 1, 2, 1, 2, 1, 2], Streams: 16, ValuesPerStream: 2);

    public static NetworkShape LightShape { get; } = new(Channels: 32, FirstTaps: 2, BlockTaps: 3, Dilations: [1, 1, 2, 2], Streams: 4, ValuesPerStream: 3) { IsLight = true, CodedFrames = 1 };

    /// <param name="request">Its takes are single words, whose text is their folder's name.</param>
    public static Model Train(TrainingRequest request, IWorkLog log)
    {
        Transcript[] transcripts = [.. request.Talk, .. request.Takes.Select(take => new Transcript(take, Transcript.WordsIn(take.Clip.Word)))];
        Dictionary<string, byte[]> lexicon = Transcript.Pronounce(transcripts.SelectMany(transcript => transcript.Words), request.Language);
        var aligner = new Aligner(transcripts, lexicon);
        ILookup<bool, Spoken> isTalk = aligner.Align(aligner.Bootstrap(request.Seed, log, request.Checkpoint?.For("alignment"))).ToLookup(spoken => spoken.Take.Clip.Word.Length == 0);
        var sheet = new CastingSheet([], Model.NoWord, lexicon);
        Spoken[] talk = [.. isTalk[true]];
        var maker = new ExampleMaker(sheet.Cast(talk, [.. isTalk[false]], [], request.Noises), Surroundings.Of(request.Noises, request.Rooms, talk, request.Seed), sheet.Labeller(), FullShape);

        int epochs = request.Epochs ?? DefaultEpochs, scenes = (int)Math.Clamp(talk.Sum(spoken => (long)spoken.Take.Samples.Length) / SamplesPerScene, LeastScenes, MostScenes);
        ModelBuilder full = Train(request, maker, new NetworkSchedule(epochs) { PassesPerRound = 3, Rate = 0.006f }, scenes, log);
        ModelBuilder light = Train(
            request,
            maker with { Shape = LightShape, Surroundings = maker.Surroundings with { Harshness = Surroundings.LightHarshness } },
            new NetworkSchedule((int)Math.Ceiling(epochs * LightShare)) { PassesPerRound = 4, Rate = 0.01f, Decay = 0.01f, ExamplesPerShard = 16 },
            scenes,
            log);
        return (full with { StockModel = light.Build() }).Build();
    }

    private static ModelBuilder Train(TrainingRequest request, ExampleMaker maker, NetworkSchedule schedule, int scenes, IWorkLog log)
    {
        Example[] sample = maker.Round(ExportScenes, request.Seed, round: -1);
        var network = new CausalNetwork(maker.Shape, FeatureScale.Of(sample.Select(example => example.FeaturesQ6)), wordCount: 0, new Random(request.Seed));
        new NetworkTrainer(network, schedule).Train(round => maker.Round(scenes, request.Seed, round), request.Seed, log, request.Checkpoint?.For(maker.Shape.IsLight ? "light" : "full"));
        var (trunk, _) = new NetworkExporter(network, sample).Export(new Random(request.Seed));

        // A model file has at least two words. These show what the trunk does with no more than their spelling.
        return trunk.With(
            request.Name ?? Trunk.RecipeName,
            Trunk.RecipeName,
            new VocabularyPlan(["go", "stop"]).Resolve(),
            [TypedWord.Of(trunk, [Phones.FromNames(["g", "ow"])], Role.Command), TypedWord.Of(trunk, [Phones.FromNames(["s", "t", "aa", "p"])], Role.Stop)]);
    }
}
