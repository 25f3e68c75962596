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

/// <summary>Trains a trunk to tell speech sounds apart through noise, rooms and ears.</summary>
internal static class TrunkRecipe
{
    public const int DefaultEpochs = 180;

    private const int ExportScenes = 600;

    /// <summary>An epoch has a scene for each 25 seconds of the sentences, within these limits.</summary>
    private const int SamplesPerScene = 25 * Framing.SampleRate;
    private const int LeastScenes = 100;
    private const int MostScenes = 4000;

    /// <summary>As large as the kernel can run on every frame.</summary>
    public static NetworkShape Shape { get; } = new(Channels: 80, FirstTaps: 5, BlockTaps: 5, Dilations: [1, 1, 1, 2, 1, 2, 1, 2], Streams: 16, ValuesPerStream: 2);

    /// <param name="request">Its takes are single words, whose text is their folder's name.</param>
    public static Model Train(TrainingRequest request, IWorkLog log)
    {
        Transcript[] transcripts = [.. request.Talk, .. request.Takes.Select(take => new Transcript(take, Transcript.WordsIn(take.Clip.Word)))];
        Dictionary<string, byte[]> lexicon = Transcript.Pronounce(transcripts.SelectMany(transcript => transcript.Words), request.Language);
        var aligner = new Aligner(transcripts, lexicon);
        ILookup<bool, Spoken> isTalk = aligner.Align(aligner.Bootstrap(request.Seed, log, request.Checkpoint?.For("alignment"))).ToLookup(spoken => spoken.Take.Clip.Word.Length == 0);
        var sheet = new CastingSheet([], Model.NoWord, lexicon);
        Spoken[] talk = [.. isTalk[true]];
        var maker = new ExampleMaker(sheet.Cast(talk, [.. isTalk[false]], [], request.Noises), Surroundings.Of(request.Noises, request.Rooms, talk, request.Seed), sheet.Labeller(), Shape);

        Example[] sample = maker.Round(ExportScenes, request.Seed, round: -1);
        var network = new CausalNetwork(Shape, FeatureScale.Of(sample.Select(example => example.FeaturesQ6)), wordCount: 0, new Random(request.Seed));
        int scenes = (int)Math.Clamp(talk.Sum(spoken => (long)spoken.Take.Samples.Length) / SamplesPerScene, LeastScenes, MostScenes);
        new NetworkTrainer(network, new NetworkSchedule(request.Epochs ?? DefaultEpochs) { PassesPerRound = 3, Rate = 0.006f })
            .Train(round => maker.Round(scenes, request.Seed, round), request.Seed, log, request.Checkpoint?.For("full"));
        var (trunk, _) = new NetworkExporter(network, sample).Export(new Random(request.Seed));

        // A model file has at least two words. These show what the trunk does with no more than their spelling.
        return trunk.With(
            request.Name ?? Trunk.RecipeName,
            Trunk.RecipeName,
            new VocabularyPlan(["go", "stop"]).Resolve(),
            [Spelt(trunk, "g ow", Role.Command), Spelt(trunk, "s t aa p", Role.Stop)]).Build();
    }

    private static WordHmm Spelt(Trunk trunk, string phones, Role role)
    {
        byte[][] parts = [Phones.FromNames(phones.Split(' '))];
        return TypedWord.ToHmm(trunk, TypedWord.States(trunk, parts, TypedWord.StatesFor(parts)), role);
    }
}
