using EarRecognizer.Audio.Simulation;
using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Evaluation;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Recognition;
using EarRecognizer.Training.Words;
using static EarRecognizer.Recognition.Tests.SynthesizedVoice;

namespace EarRecognizer.Recognition.Tests;

/// <summary>Taught and typed words on the shipped trunk, in a synthesized voice.</summary>
public class WordTests
{
    private static readonly string[] TaughtWords = ["forward", "turn left", "stop"];
    private static readonly string[] OtherWords = ["banana", "yellow", "music", "window"];

    private static readonly RecordingLog Log = new();
    private static readonly Lazy<TrainingResult> Taught = new(() => Trainer.Train(Request(TaughtWords), Log));

    private static readonly Lazy<Model> Extended = new(() => Trainer.Train(
        new TrainingRequest(new VocabularyPlan(["computer", "happy"]) { WakeWord = "computer" }.Keeping(Vocabulary.Of(Taught.Value.Model)).Resolve(), [])
        {
            Basis = Taught.Value.Model,
            TypedWords = ["computer", "happy"],
        },
        IWorkLog.None).Model);

    [SkippableTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void TaughtWordsAreObeyedAndOthersAreNotOnBothImages(bool isStock)
    {
        Model model = isStock ? Taught.Value.Model.ForStockImage() : Taught.Value.Model;
        Scorecard card = new Evaluator(model).Evaluate(TakesOf([.. TaughtWords, .. OtherWords], first: 3, count: 3));

        Assert.Equal((isStock, 1, 1, 0), (model.IsLight, card.Accuracy, card.Obeyed, card.Wrong));
        Assert.InRange(card.FalseAccepts!.Value, 0, 0.1);
    }

    [SkippableFact]
    public void GoodTakesByOneSpeakerGetThePersonalRecipeAndNoAdvice()
    {
        Assert.Equal("personal", Taught.Value.Model.Recipe);
        Assert.Contains("personal", Assert.Single(Log.Notes));
        Assert.Empty(Taught.Value.Advice);
    }

    [SkippableTheory]
    [InlineData(true, 30)]
    [InlineData(false, 15)]
    public void TaughtWordsAreKnownInTheEarAndInNoise(bool inEar, double snrDb)
    {
        var evaluator = new Evaluator(Taught.Value.Model) { Conditions = new Conditions(inEar, Signals.Noise(3, 1000).Pcm(), snrDb) };

        Assert.InRange(evaluator.Evaluate(TakesOf(TaughtWords, first: 3, count: 3)).Obeyed!.Value, 0.75, 1);
    }

    [SkippableTheory]
    [InlineData(0.05)]
    [InlineData(0.3)]
    public void APhraseWithAPauseIsOneCommand(double pause) => Assert.Equal(["turn left"], Accepted(Taught.Value.Model, Say("turn", 3), pause, Say("left", 3)));

    [SkippableFact]
    public void ATrimmedRecordingIsHeardFromItsFirstSample()
    {
        Model model = Taught.Value.Model;

        Assert.All(TaughtWords, word => Assert.Equal([word], Transcriber.Transcribe(model, Say(word, 3)).Where(heard => heard.IsAccepted).Select(heard => TaughtWords[heard.BestWord])));
    }

    [SkippableFact]
    public void HalfAPhraseIsNoCommand() => Assert.Empty(Accepted(Taught.Value.Model, Say("turn", 3)));

    [SkippableFact]
    public void ATaughtStopIsSpottedAnywhereAndACommandInASentenceIsNot()
    {
        Assert.Equal(["stop"], Accepted(Taught.Value.Model, Say("forward", 3), 0.05, Say("stop", 3), 0.05, Say("yellow", 3)));
        Assert.Empty(Accepted(Taught.Value.Model, Say("banana", 3), 0.05, Say("forward", 3), 0.05, Say("yellow", 3)));
    }

    [SkippableFact]
    public void TypedWordsAreAddedToAModelThatKeepsItsOwn()
    {
        Scorecard card = new Evaluator(Extended.Value).Evaluate(TakesOf([.. TaughtWords, "happy", .. OtherWords], first: 3, count: 3));

        Assert.Equal([.. TaughtWords, "computer", "happy"], Extended.Value.Words);
        Assert.Equal([.. Taught.Value.Model.Codes, RobotCodes.None], Extended.Value.Codes[..4]);
        Assert.Equal((1, 0), (card.Accuracy, card.Wrong));
        Assert.InRange(card.Obeyed!.Value, 0.9, 1);
        Assert.InRange(card.FalseAccepts!.Value, 0, 0.1);
    }

    [SkippableFact]
    public void ACommandCountsAfterATypedWakeWordAndStopCountsWithout()
    {
        Assert.Equal(["stop"], Accepted(Extended.Value, Say("forward", 3), 1.0, Say("stop", 3)));
        Assert.Equal(["computer", "forward"], Accepted(Extended.Value, Say("computer", 3), 1.0, Say("forward", 3)));
        Assert.Equal(["computer", "forward"], Accepted(Extended.Value, Say("computer", 3), 0.1, Say("forward", 3)));
    }

    [SkippableTheory]
    [InlineData("come to the theatre")]
    [InlineData("complete the tour")]
    [InlineData("can you see her")]
    public void TalkWithSomeOfATypedWakeWordsSoundsWakesNothing(string talk) => Assert.DoesNotContain("computer", Accepted(Extended.Value, Say(talk, 3)));

    [Fact]
    public void ATypedPhraseHasItsSoundsInOrderAndASilenceAfterEachPart()
    {
        // Each sound's row has that sound's number as its one weight.
        Trunk trunk = Trunk.Of(Trunk.Shipped) with { Phones = [.. Enumerable.Range(0, 1 + (2 * Phones.Count)).Select(state => new Row([(state + 1) / 2], 0))] };
        byte[][] parts = [[4, 9], [6]];
        int[] sounds = [.. TypedWord.States(trunk, parts, TypedWord.StatesFor(parts)).Select(row => (int)row.Weights[0] - 1)];

        Assert.Equal([4, 9, -1, 6, -1], sounds.Where((sound, state) => state == 0 || sound != sounds[state - 1]));
        Assert.Equal(TypedWord.StatesFor(parts), sounds.Length);
    }

    /// <summary>The words that a recognizer accepts, which unlike <see cref="Transcriber"/> waits for its wake word.</summary>
    private static List<string> Accepted(Model model, params object[] parts)
    {
        var (recognizer, words) = (new Recognizer(model, new ManagedKernel(VectorMatrix.Factory), live: true, Recognizer.LiveRingHops), new List<string>());
        recognizer.Play(InRoom([.. parts, 0.5]), outcome =>
        {
            if (outcome == StepOutcome.Decided && recognizer.Decision.IsAccepted)
            {
                words.Add(model.Words[recognizer.Decision.BestWord]);
            }
        });
        return words;
    }
}
