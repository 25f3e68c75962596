using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Evaluation;
using EarRecognizer.Training.Recipes;

namespace EarRecognizer.Recognition.Tests;

public class PersonalRecipeTests
{
    private static readonly string[] Words = ["sağa", "ileri", "dur", "sola"];

    [Fact]
    public void ThreeTakesTeachTheWordsAndOthersAreRejected()
    {
        var log = new RecordingLog();

        var (model, advice) = Trainer.Train(ToneCorpus.Request(Words), log);
        Scorecard card = new Evaluator(model).Evaluate(ToneCorpus.Takes([.. Words, "eo", "iu", "aui"], first: 10, count: 5));

        Assert.Equal("personal", model.Recipe);
        Assert.Contains("personal", Assert.Single(log.Notes));
        Assert.Empty(advice);
        Assert.Equal((1, 0), (card.Accuracy, card.Wrong));
        Assert.InRange(card.Obeyed!.Value, 0.9, 1);
        Assert.InRange(card.FalseAccepts!.Value, 0, 0.1);
    }

    [Fact]
    public void BadTakesAreNamed()
    {
        Take Odd(string file, string sound, double gainDb, int pitch) => new(new Clip(file, "dur", "tone"), Levels.ToSamples(Levels.ToFloats(ToneWords.Say(sound, 7, pitch)), gainDb));
        TrainingRequest request = ToneCorpus.Request(Words, takes: 5);

        IReadOnlyList<string> advice = Trainer.Train(
            request with { Takes = [.. request.Takes, Odd("loud.wav", "dur", 20, 1), Odd("faint.wav", "dur", -36, 4), Odd("empty.wav", "dur", -200, 0), Odd("misfiled.wav", "ileri", 0, 0)] },
            IWorkLog.None).Advice;

        Assert.Contains(advice, line => line.StartsWith("loud.wav is clipped", StringComparison.Ordinal));
        Assert.Contains(advice, line => line.StartsWith("faint.wav is too quiet", StringComparison.Ordinal));
        Assert.Contains(advice, line => line.StartsWith("empty.wav", StringComparison.Ordinal) && line.Contains("left out", StringComparison.Ordinal));
        Assert.Contains(advice, line => line.StartsWith("misfiled.wav looks wrong: it sounds more like 'ileri'", StringComparison.Ordinal));
        Assert.DoesNotContain(advice, line => line.StartsWith("tone_", StringComparison.Ordinal));
    }

    [Fact]
    public void WordsThatSoundAlikeAreNamed()
    {
        IReadOnlyList<string> advice = Trainer.Train(ToneCorpus.Request(["sola", "kola", "dur", "ileri"]), IWorkLog.None).Advice;

        Assert.StartsWith("'sola' and 'kola' are too alike", Assert.Single(advice, line => line.Contains("too alike", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData(2)]
    [InlineData(32)]
    public void TheSmallestAndLargestVocabulariesFitTheBoard(int count)
    {
        string[] words = [.. (from first in "aeiouı" from second in "iaoeuı" select $"{first}{second}").Take(count)];

        Model model = Trainer.Train(ToneCorpus.Request(words), IWorkLog.None).Model;

        Assert.InRange(model.ForStockImage().Multiplies, 1, 6000);
        Assert.All((Model[])[model, model.ForStockImage()], each => Assert.InRange(new Evaluator(each).Evaluate(ToneCorpus.Takes(words, first: 10, count: 1)).Accuracy!.Value, 0.9, 1));
    }

    [Fact]
    public void TooFewTakesAreRefusedByWord()
    {
        TrainingRequest request = ToneCorpus.Request(Words);

        var error = Assert.Throws<UserException>(() => Trainer.Train(request with { Takes = [.. request.Takes.Skip(1)] }, IWorkLog.None));

        Assert.Contains("'sağa' has 2", error.Message);
    }
}
