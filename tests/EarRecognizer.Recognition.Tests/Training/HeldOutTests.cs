using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Recognition;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;
using EarRecognizer.Training.Words;

namespace EarRecognizer.Recognition.Tests;

/// <summary>What training learns from the voices that it holds out: the best round, and each word's threshold.</summary>
public class HeldOutTests
{
    [Theory]
    [InlineData(false, 3)]
    [InlineData(true, 1)]
    public void EveryRoundReportsAndTheBestIsKept(bool turnsBad, int bestRound)
    {
        CausalNetwork network = SmallNetworks.Create(isLight: false, seed: 1);
        Example[] Examples(int shift) => [.. Enumerable.Range(0, 12).Select(index => SmallNetworks.Example(network.Shape, frames: 24, (index + shift) % 2, new Random(index)))];
        var schedule = new NetworkSchedule(Rounds: 3) { PassesPerRound = 12, PhoneWeight = 0, SpeechWeight = 0, ExamplesPerShard = 1 };
        var log = new RecordingLog();

        // From its second round on, the bad training is told the opposite of the truth.
        new NetworkTrainer(network, schedule).Train(round => Examples(turnsBad && round > 0 ? 1 : 0), seed: 1, log, heldOut: Examples(0));

        Assert.Equal(["Round 1 of 3", "Round 2 of 3", "Round 3 of 3", .. turnsBad ? (string[])["Keeping round 1"] : []], log.Notes.Select(note => note.Split(',')[0]));
        Assert.EndsWith($"{RoundReport.Of(network, schedule, Examples(0))}.", log.Notes.ElementAt(bestRound - 1));
    }

    [Theory]
    [InlineData(100, true)]
    [InlineData(2, false)]
    public void NoSpeakerIsOnBothSidesAndAFewAreNotParted(int speakers, bool isParted)
    {
        static Spoken Word(string text, int speaker) => new(new(new("", text, $"s{speaker}"), []), [], [new(text, 0, 1, 0, 1)], 1);
        Spoken[] takes = [.. from speaker in Enumerable.Range(0, speakers) from text in (string[])["go", "stop", "bed"] select Word(text, speaker)];

        var sides = new CrowdData(new CastingSheet(["go", "stop"], 1, new Dictionary<string, byte[]>()), [], takes, [], []).Split();

        Assert.Equal(isParted, sides is not null);
        if (sides is var (learnt, heldOut))
        {
            Assert.Equal(takes.Length, learnt.Recorded.Length + heldOut.Recorded.Length);
            Assert.InRange(heldOut.Recorded.Length, 9, takes.Length / 5);
            Assert.Empty(learnt.Recorded.IntersectBy(heldOut.Recorded.Select(take => take.Take.Clip.Speaker), take => take.Take.Clip.Speaker));
        }
    }

    [Theory]
    [InlineData("drive")]
    [InlineData("drive-light")]
    public void ACodedRecordingIsHeardAsTheRecordingIs(string name)
    {
        Model model = ModelFiles.Shipped(name);
        ModelBuilder parts = ModelReader.Read(model);
        var hmms = (RowHmms)parts.Hmms;
        Model deafToLeft = (parts with { Hmms = hmms with { Words = [.. hmms.Words.Select((hmm, word) => model.Words[word] == "left" ? hmm.Favoured(-300) : hmm)] } }).Build();
        short[] samples = [.. ((string[])["down", "banana", "left", "stop"]).SelectMany(Said)];
        var coded = new CodedRecording(samples);

        Assert.All([model, deafToLeft, model], each => Assert.Equal(Accepted(each, samples), coded.AcceptedBy(each)));
        Assert.NotEqual(coded.AcceptedBy(model), coded.AcceptedBy(deafToLeft));
    }

    /// <summary>A command soon after other speech is doubted unless it is much louder.</summary>
    [Fact]
    public void ACodedRecordingKeepsItsLevels()
    {
        Model model = ModelFiles.Shipped("drive");
        short[] quiet = [.. FliteWords.Say("banana", take: 0).Select(sample => (short)(sample / 5))];
        short[] samples = SynthesizedVoice.InRoom((short[])[.. ((int[])[2000, 3000, 4000, 6000]).SelectMany(pause => (short[])[.. quiet, .. new short[pause], .. FliteWords.Say("left", take: 0), .. new short[3 * Framing.SampleRate]])]);
        var coded = new CodedRecording(samples);
        static IEnumerable<(int, int)> Judged(IEnumerable<Utterance> heard) => heard.Select(each => (each.BestWord, each.ConfidenceQ15));

        Assert.All([coded.HeardBy(model), coded.HeardBy(model)], heard => Assert.Equal(Judged(Transcriber.Transcribe(model, samples)), Judged(heard)));
    }

    /// <summary>A "left" plays a word that is no command but sounds just like one.</summary>
    [Fact]
    public void EachWordGetsTheThresholdThatKeepsItsOwnFalseRate()
    {
        Model drive = ModelFiles.Shipped("drive");
        (Ground ground, Vocabulary words, int left) = (Ground.Of(drive), Vocabulary.Of(drive), Array.IndexOf(drive.Words, "left"));
        Spoken twin = Takes.In(new Take(new Clip("", "twin", ""), Said("left")))[0];
        var maker = new ExampleMaker(
            new Cast { Words = [[twin]] }, Surroundings.Of([], [], [], seed: 1, madeNoises: 4), new Labeller(new Dictionary<string, int>(), WordTrial.NoWord), NetworkImporter.ShapeOf(ground.Trunk));
        var thresholds = new Thresholds(maker, scenes: 80, seed: 1);
        WordHmm[] Fit(double share) => thresholds.Fit(
            ground.Trunk, words, [.. drive.Words.Select(word => ground.Words[word])], new FalseRate(0, share, 1), new FalseRate(0, 1, 1), IWorkLog.None);
        (short[] Samples, int Parts)[] others = [.. Enumerable.Range(0, 40).Select(scene => maker.WithoutCommands(RandomExtensions.Seeded(2, scene)))];
        double ShareTakenForLeft(WordHmm[] hmms) =>
            ground.Trunk.With("", "", words, hmms).Build() is var model ? (double)others.Sum(scene => Accepted(model, scene.Samples).Count(word => word == left)) / others.Sum(scene => scene.Parts) : 0;

        WordHmm[] loose = Fit(1), strict = Fit(0.25);

        Assert.InRange(ShareTakenForLeft(loose), 0.33, 1);
        Assert.InRange(ShareTakenForLeft(strict), 0.15, 0.32);
        Assert.Equal([left], Enumerable.Range(0, drive.WordCount).Where(word => !loose[word].Enter.SequenceEqual(strict[word].Enter)));
    }

    private static short[] Said(string word) => SynthesizedVoice.InRoom(FliteWords.Say(word, take: 0));

    private static IEnumerable<int> Accepted(Model model, short[] samples) => Transcriber.Transcribe(model, samples).Where(heard => heard.IsAccepted).Select(heard => heard.BestWord);
}
