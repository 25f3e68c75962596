using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Evaluation;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;

namespace EarRecognizer.Recognition.Tests;

public class RecipeTests
{
    private static readonly string[] Words = ["sağa", "ileri", "bekle"];

    private static readonly Lazy<Model> LightCrowd = new(() =>
        Trainer.Train(ToneCorpus.Request(Words, takes: 12, oneSpeaker: false) with { Light = true, Epochs = 4 }, IWorkLog.None).Model);

    [Theory]
    [InlineData("Basic")]
    [InlineData("Personal")]
    [InlineData("Crowd")]
    public void TheSameSeedGivesTheSameBytes(string name)
    {
        Recipe recipe = Enum.Parse<Recipe>(name);
        TrainingRequest request = ToneCorpus.Request(Words, takes: 6) with { Recipe = recipe, Light = recipe == Recipe.Crowd, Epochs = recipe == Recipe.Crowd ? 1 : null };
        byte[] Train(int seed) => Trainer.Train(request with { Seed = seed }, IWorkLog.None).Model.Bytes;

        byte[] first = Train(7);

        Assert.Equal(first, Train(7));
        Assert.NotEqual(first, Train(8));
    }

    [Fact]
    public void BasicLearnsWords()
    {
        Model model = Trainer.Train(ToneCorpus.Request(Words, takes: 20) with { Recipe = Recipe.Basic }, IWorkLog.None).Model;

        Assert.Equal((128 * 12, 1), (model.Multiplies, new Evaluator(model).Evaluate(ToneCorpus.Takes(Words, first: 50, count: 5)).Obeyed));
    }

    [Fact]
    public void CrowdLearnsWordsThroughNoiseAndTheInEarChannel()
    {
        Model model = LightCrowd.Value;
        var evaluator = new Evaluator(model) { Conditions = new Conditions(InEar: true, Signals.Noise(3, 1000).Pcm(), SnrDb: 20) };

        Assert.Equal("crowd", model.Recipe);
        Assert.InRange(model.Multiplies, 1, 6000);
        Assert.InRange(evaluator.Evaluate(ToneCorpus.Takes(Words, first: 50, count: 10)).Accuracy!.Value, 0.95, 1);
    }

    [Fact]
    public void ACrowdModelOfTheMostWordsFitsTheBoard()
    {
        string[] words = ToneCorpus.Words[..Model.MaxWords];

        Model model = Trainer.Train(ToneCorpus.Request(words, takes: 1) with { Epochs = 1 }, IWorkLog.None).Model;

        Assert.Equal((Model.MaxWords, true), (model.WordCount, model.ScoresEveryFrame));
    }

    [Fact]
    public void AdaptingToAHarshChannelChangesOnlyTheFirstLayerAndHelpsTheWordThatFitsWorst()
    {
        // It falls by 45 dB from 0 to 4 kHz, with a deep notch.
        var channel = new Channel([.. Enumerable.Range(0, Channel.Knots).Select(knot => (-45.0 * knot / Channel.Knots) - (knot is 3 or 4 ? 30 : 0))]);
        Take[] Through(int first, int count) => [.. ToneCorpus.Takes(Words, first, count).Select(take => take with { Samples = Levels.ToSamples(channel.Apply(Levels.ToFloats(take.Samples))) })];
        double WorstCostQ8(Model model) => new Evaluator(model).Evaluate(Through(first: 50, count: 8)).Results.GroupBy(result => result.Word)
            .Max(word => word.SelectMany(result => result.Utterances).Average(heard => heard.CostsQ8[word.Key]));
        Model crowd = LightCrowd.Value, adapted = Trainer.Train(new TrainingRequest(Vocabulary.Of(crowd), Through(first: 20, count: 3)) { Basis = crowd }, IWorkLog.None).Model;
        IEnumerable<byte[]> Weights(Model model) => model.Layers.Select(layer => model.Bytes[layer.FiltersAt..(layer.Matrix.WeightsAt + (layer.Matrix.Rows * layer.Matrix.Columns))]);

        Assert.Equal(crowd.Codes, adapted.Codes);
        Assert.NotEqual(Weights(crowd).First(), Weights(adapted).First());
        Assert.Equal(Weights(crowd).Skip(1), Weights(adapted).Skip(1));
        Assert.InRange(WorstCostQ8(adapted), double.MinValue, WorstCostQ8(crowd) - 256);
    }

    [Fact]
    public void CrowdOptionsAreRefusedForOtherRecipes() =>
        Assert.Throws<UsageException>(() => Trainer.Train(ToneCorpus.Request(Words) with { Recipe = Recipe.Basic, TypedWords = ["bekle"] }, IWorkLog.None));
}
