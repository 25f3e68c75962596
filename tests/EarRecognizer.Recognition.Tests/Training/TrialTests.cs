using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;
using EarRecognizer.Training.Words;

namespace EarRecognizer.Recognition.Tests;

/// <summary>What training asks of the words, in scenes whose right answer is known.</summary>
public class TrialTests
{
    private const int Go = 0;
    private const int Stop = 1;
    private const int Steps = 200;

    private static readonly CausalNetwork Network = SmallNetworks.Create(isLight: false, seed: 1);

    [Fact]
    public void OnlyTheStopWordMayWinAnUtteranceThatHoldsIt()
    {
        static Spoken Word(string text) => new(new(new("", text, ""), [.. Enumerable.Range(0, 20 * Framing.Hop).Select(i => (short)(i % 50))]), new byte[20], [new(text, 0, 20, 0, 20)], 1);
        var labeller = new Labeller(new Dictionary<string, int> { ["go"] = Go, ["stop"] = Stop }, Stop);
        var cast = new Cast { Commands = [[Word("go")], [Word("stop")]], CommandWeight = 1000, NearMissShare = 0 };
        int[] ends = [.. Enumerable.Range(1, Scene.Hops).Select(hop => hop * Framing.Hop)];
        var judged = (
            from seed in Enumerable.Range(0, 30)
            let scene = Scene.Compose(cast, Stop, new Random(seed))
            from trial in labeller.Label(scene, ends, hasTalker: false, new Random(seed)).Trials
            let held = scene.Words.Where(word => word.LoudStart + 10 > trial.Start && word.LoudEnd <= trial.End).Select(word => word.Text).ToArray()
            where !trial.OnlyStop && held.Contains("stop") && held.Contains("go")
            select trial).ToArray();

        Assert.NotEmpty(judged);
        Assert.All(judged, trial => Assert.Equal((WordTrial.NoWord, true), (trial.Word, trial.WithoutStop)));
    }

    [Fact]
    public void ASoundByItselfMustBeNoCommand()
    {
        var labeller = new Labeller(new Dictionary<string, int> { ["go"] = Go }, WordTrial.NoWord);
        int[] ends = [.. Enumerable.Range(1, Scene.Hops).Select(hop => hop * Framing.Hop)];
        var scene = Scene.Compose(new Cast(), stopWord: -1, new Random(1));
        WordTrial[] trials = labeller.Label(scene, ends, hasTalker: false, new Random(1)).Trials;
        WordPlace[] sounds = [.. scene.SoundsAt(ends).Where(sound => sound.End < Scene.Hops / 2)];

        Assert.NotEmpty(sounds);
        Assert.All(sounds, sound => Assert.Contains(trials, trial => trial is { Word: WordTrial.NoWord, OnlyStop: false } && trial.First <= sound.Start && trial.End >= sound.End));
    }

    [Fact]
    public void AWordNearStopMayStopTheRobotByItselfButNotInTalkAndNeverMovesIt()
    {
        static byte[] Of(string phones) => Audio.Synthesis.Phones.FromNames(phones.Split(' '));
        var lexicon = new Dictionary<string, byte[]> { ["go"] = Of("g ow"), ["stop"] = Of("s t aa p"), ["top"] = Of("t aa p"), ["no"] = Of("n ow"), ["de:stopp"] = Of("s t ao p") };
        Labeller labeller = new CastingSheet(["go", "stop"], Stop, lexicon).Labeller();
        (int, bool)[] Answers(string text) => [.. labeller.Answers([.. text.Split(' ').Select(word => new WordPlace(word, 0, 1, 0, 1))])];

        Assert.Equal([(WordTrial.NoWord, true)], Answers("top"));
        Assert.Equal([(WordTrial.NoWord, false)], Answers("no top"));
        Assert.Equal([(Stop, false), (WordTrial.NoWord, true)], Answers("stop"));
        Assert.Equal([(Go, false)], Answers("go"));
        Assert.Empty(Answers("de:stopp"));
    }

    /// <summary>The word is at steps 100 to 130, and other speech at 40 to 50.</summary>
    [Theory]
    [InlineData(100, 130, 90, 100, 130)]
    [InlineData(95, 142, 90, 95, 142)]
    [InlineData(0, 200, 50, 50, 190)]
    public void AWordsTrialTakesInTheNoiseBesideItThatPassesForSpeech(int heardFrom, int heardTo, int first, int start, int end) =>
        Assert.Equal(new WordTrial(first, start, end, Go), Heard(heardFrom, heardTo).First());

    [Fact]
    public void ANoiseThatPassesForSpeechByItselfMustBeNoWord() =>
        Assert.Equal([new(90, 100, 130, Go), new(160 - Labeller.LeadHops, 161, 180, WordTrial.NoWord)], Heard(160, 180));

    [Fact]
    public void ALightNetworksWordIsNotAlsoTakenForSuchANoise()
    {
        CausalNetwork light = SmallNetworks.Create(isLight: true, seed: 1);
        var example = new Example([], new byte[Steps], new bool?[Steps], [new(0, 0, Steps, Go)]);
        Assert.Equal(example.Trials, new HeardTrials(light, example, [.. Enumerable.Repeat(3f, Steps * light.Head.OutputWidth)]).All());
    }

    [SkippableFact]
    public void TheDecoysAreTheWordsMostLikeStopAndNeverStopItself()
    {
        Model drive = ModelFiles.Shipped("drive");
        var ground = Ground.Of(drive);
        CausalNetwork network = NetworkImporter.Import(ground.Trunk, [.. drive.Words.Select(word => ground.Words[word])]);
        Spoken[] talk = [.. SynthesizedVoice.TakesOf(["banana", "stock", "stop", "window"], first: 0, count: 1).Select(take => Takes.In(take)[0])];
        var labeller = new Labeller(new Dictionary<string, int> { ["stop"] = 4 }, Array.IndexOf(drive.Words, "stop"));

        Assert.Equal(["stock"], Decoys.Find(network, talk, labeller, sentences: 80, new Random(1)).Select(quote => quote.Place.Text).Distinct());
    }

    private static IEnumerable<WordTrial> Heard(int from, int to)
    {
        int width = Network.Head.OutputWidth;
        var example = new Example([], new byte[Steps], [.. Enumerable.Range(0, Steps).Select(step => (bool?)(step is (>= 40 and < 50) or (>= 100 and < 130)))], [new(90, 100, 130, Go)]);
        float[] scores = [.. Enumerable.Range(0, Steps * width).Select(at => at % width == CausalNetwork.SpeechOutput && at / width >= from && at / width < to ? 3f : -3f)];
        return new HeardTrials(Network, example, scores).All();
    }
}
