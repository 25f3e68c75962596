using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Evaluation;
using EarRecognizer.Training.Recipes;

namespace EarRecognizer.Recognition.Tests;

/// <summary>On tone words, which need no tool. The trunk was not made for them, so <see cref="WordTests"/> has how well it hears.</summary>
public class PersonalRecipeTests
{
    [Theory]
    [InlineData(2)]
    [InlineData(32)]
    public void TheSmallestAndLargestVocabulariesFitTheBoard(int count)
    {
        string[] words = ToneCorpus.Words[..count];

        Model model = Trainer.Train(ToneCorpus.Request(words), IWorkLog.None).Model;

        Assert.InRange(model.ForStockImage().Multiplies, 1, 6000);

        // Chance gives 0.5 of two words, and 0.03 of 32.
        Assert.All((Model[])[model, model.ForStockImage()], each => Assert.InRange(new Evaluator(each).Evaluate(ToneCorpus.Takes(words, first: 10, count: 1)).Accuracy!.Value, count == 2 ? 1 : 0.25, 1));
    }

    [Fact]
    public void TooFewTakesAreRefusedByWord()
    {
        TrainingRequest request = ToneCorpus.Request(["sağa", "ileri"]);

        var error = Assert.Throws<UserException>(() => Trainer.Train(request with { Takes = [.. request.Takes.Skip(1)] }, IWorkLog.None));

        Assert.Contains("'sağa' has 2", error.Message);
    }
}
