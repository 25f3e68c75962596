using EarRecognizer.Audio;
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

/// <summary>The stop word of a model of one's own words.</summary>
public class OwnStopTests
{
    /// <summary>Any trunk with a trained "stop" would do, whether or not the shipped one has it.</summary>
    private static readonly Model TrunkWithStop = (ModelReader.Read(ModelFiles.Shipped("drive")) with { Recipe = Trunk.RecipeName }).Build();

    private static readonly Lazy<Model> Taught = new(() => Trainer.Train(Request("forward", "stop") with { Basis = TrunkWithStop }, IWorkLog.None).Model);

    [SkippableFact]
    public void ATaughtEnglishStopObeysItsSpeakerAndWhomeverTheTrunkDoes()
    {
        Take[] strangers = Strangers("stop");
        double StopsOf(Model model) => new Evaluator(model).Evaluate(strangers).StopObeyed!.Value;

        Assert.Equal(["forward", "stop"], Taught.Value.Words);
        Assert.Equal(1, new Evaluator(Taught.Value).Evaluate(TakesOf(["forward", "stop"], first: 3, count: 3)).Obeyed);
        Assert.InRange(StopsOf(Taught.Value), Math.Max(0.5, StopsOf(TrunkWithStop)), 1);
        Assert.True(Taught.Value.ForStockImage().IsLight);
    }

    [SkippableFact]
    public void MoreTakesOfItLeaveTheNetworkOfTheTaughtWordsAlone()
    {
        Model again = Trainer.Train(new TrainingRequest(Vocabulary.Of(Taught.Value), TakesOf(["stop"], first: 3, count: 3)) { Basis = Taught.Value }, IWorkLog.None).Model;

        Assert.True(Ground.Of(again).HasTrained("stop"));
        Assert.Equal(Trunk.Of(TrunkWithStop).Quantizer.Layers[0].Matrix.Weights, Trunk.Of(again).Quantizer.Layers[0].Matrix.Weights);
    }

    [SkippableFact]
    public void AStopThatTheTrunkMissesIsTaughtBesideTheTrunksOwnAndBothAreHandedOn()
    {
        static Take[] Renamed(Take[] takes) => [.. takes.Select(take => take.Clip.Word == "yellow" ? take with { Clip = take.Clip with { Word = "stop" } } : take)];
        var request = new TrainingRequest(new VocabularyPlan(["forward", "stop"]).Resolve(), Renamed(TakesOf(["forward", "yellow"], first: 0, count: 3))) { Basis = TrunkWithStop };

        var (model, advice) = Trainer.Train(request, IWorkLog.None);

        Model again = Trainer.Train(new TrainingRequest(Vocabulary.Of(model), []) { Basis = model }, IWorkLog.None).Model;
        double bystanders = new Evaluator(TrunkWithStop).Evaluate(Strangers("stop")).StopObeyed!.Value;

        Assert.Empty(advice);
        Assert.All([model, again], each =>
        {
            Assert.Equal(1, new Evaluator(each).Evaluate(Renamed(TakesOf(["yellow"], first: 3, count: 3))).StopObeyed);
            Assert.InRange(new Evaluator(each).Evaluate(Strangers("stop")).StopObeyed!.Value, Math.Max(0.5, bystanders), 1);
        });
    }

    [SkippableFact]
    public void WhereTheTrunksStopWouldTakeAnotherWordItIsLeftOutAndThatIsSaid()
    {
        static Take[] Swapped(Take[] takes) => [.. takes.Select(take => take with { Clip = take.Clip with { Word = take.Clip.Word == "stop" ? "forward" : "stop" } })];
        var request = new TrainingRequest(new VocabularyPlan(["forward", "stop"]).Resolve(), Swapped(TakesOf(["stop", "yellow"], first: 0, count: 3))) { Basis = TrunkWithStop };

        var (model, advice) = Trainer.Train(request, IWorkLog.None);

        Assert.Equal(1, new Evaluator(model).Evaluate(Swapped(TakesOf(["stop", "yellow"], first: 3, count: 3))).Obeyed);
        Assert.Contains("may not obey a bystander", Assert.Single(advice));
    }

    [Theory]
    [InlineData("Stop!", "en-gb", true)]
    [InlineData("stop", "de", false)]
    [InlineData("halt", "en", false)]
    public void ATypedStopWordIsTheTrunksOnlyIfItIsTheEnglishOne(string word, string language, bool isTrunks)
    {
        var request = new TrainingRequest(new VocabularyPlan(["go", word]).Resolve(), []) { Basis = TrunkWithStop, TypedWords = ["go", word], Language = language };

        Assert.Equal(isTrunks ? [word] : [], TrainedStop.Offer(Ground.Of(TrunkWithStop), request, isTaught: _ => false).Words.Keys);
    }

    [SkippableFact]
    public void ATypedStopWordIsObeyedAndSeldomHeardInOtherTalk()
    {
        Needs.Tool("espeak-ng", "flite");
        Model model = Trainer.Train(new TrainingRequest(new VocabularyPlan(["go", "freeze"]) { StopWord = "freeze" }.Resolve(), []) { TypedWords = ["go", "freeze"] }, IWorkLog.None).Model;

        // Four minutes, in which the stated rate is four.
        IEnumerable<short[]> talk = SmallTalk.Say(sentences: 28, avoided: [], "en", seed: 99).Select(sentence => sentence.Take.Samples);

        Assert.Equal("personal", model.Recipe);

        // The manual gives such a word an even chance.
        Assert.InRange(new Evaluator(model).Evaluate(Strangers("freeze")).StopObeyed!.Value, 0.5, 1);
        Assert.InRange(Transcriber.Transcribe(model, talk).Count(heard => heard.IsAccepted && heard.Code == model.StopCode), 0, 6);
    }

    private static Take[] Strangers(string word) => [.. Synthesizer.Say(word, [new Flite(Needs.Tool("flite"))], count: 12, seed: 99).Select(take => new Take(new Clip(take.Voice, word, take.Voice), InRoom(take.Samples)))];
}
