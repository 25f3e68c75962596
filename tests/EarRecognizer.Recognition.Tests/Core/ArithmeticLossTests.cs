using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training;
using EarRecognizer.Training.Evaluation;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Recognition;
using EarRecognizer.Training.Speech;
using Xunit.Abstractions;

namespace EarRecognizer.Recognition.Tests;

/// <summary>What integers cost against the same chain in floating point.</summary>
public class ArithmeticLossTests(ITestOutputHelper output)
{
    private static readonly string[] Words = ["up", "down", "left", "right", "stop", "go", "yes"];

    private static readonly Lazy<Model> Basic = new(() =>
        Trainer.Train(new TrainingRequest(new VocabularyPlan(Words).Resolve(), Read("commands/train")) { Recipe = Recipe.Basic }, IWorkLog.None).Model);

    [SkippableFact]
    public void BasicBeatsTheOriginalOnStrangers()
    {
        IReadOnlyList<Take> takes = Read("commands/dev");
        Assert.InRange(new Evaluator(Basic.Value).Evaluate(takes).Accuracy!.Value, 0.737, 1);
    }

    [SkippableTheory]
    [InlineData("basic", -30)]
    [InlineData("basic", 0)]
    [InlineData("basic", 18)]
    [InlineData("drive", -30)]
    [InlineData("drive", 18)]
    public void IntegersLoseAtMostHalfAPointOnRealSpeech(string name, double gainDb)
    {
        IReadOnlyList<Take> takes = Read("commands/dev");
        Model model = name == "basic" ? Basic.Value : TinyModels.FirstRelease(name);
        var reference = new FloatRecognizer(model);

        var right = InParallel.Map(takes, take =>
        {
            var utterances = BothWays(model, reference, new Conditions(GainDb: gainDb).Apply(take.Samples, 0));
            int word = Array.IndexOf(Words, take.Clip.Word);
            return (Integer: Best(model, utterances.Select(both => both.Integer)) == word, Float: Best(model, utterances.Select(both => both.Float)) == word);
        });

        double integer = right.Average(clip => clip.Integer ? 100.0 : 0), floating = right.Average(clip => clip.Float ? 100.0 : 0);
        output.WriteLine($"{name} at {gainDb} dB: integers {integer:0.00}, floating point {floating:0.00}");
        Assert.InRange(floating, 50, integer + 0.5);
    }

    [Theory]
    [InlineData(-40)]
    [InlineData(0)]
    [InlineData(24)]
    public void CostsFollowTheFloatingPointChain(double gainDb)
    {
        Model model = TinyModels.FirstRelease("drive");
        foreach (string word in (string[])["a", "ie", "ou"])
        {
            var (integer, floating) = Assert.Single(BothWays(model, new FloatRecognizer(model), new Conditions(GainDb: gainDb).Apply(ToneWords.Say(word, 1), 0)));

            // A frame near the border of two codes may fall either way, which moves a cost a little.
            double spread = floating.Max() - floating.Min();
            Assert.All(floating, (cost, hmm) => Assert.Equal(cost - floating.Average(), integer[hmm] - integer.Average(), 0.15 * spread));
        }
    }

    [Theory]
    [InlineData("trunk", -30)]
    [InlineData("trunk", 12)]
    [InlineData("light", 0)]
    public void Version2CodewordsFollowTheFloatingPointChain(string name, double gainDb)
    {
        Model model = name == "light" ? ToneModels.Light : Trunk.Shipped;
        short[] samples = new Conditions(GainDb: gainDb).Apply(AudioFile.Read(Repository.PathOf("tests/fixtures/v1/left.wav")), 0);
        samples = [.. samples.Select((sample, i) => (short)Math.Clamp(sample + (i * i % 17), short.MinValue, short.MaxValue))];
        int[] positions = [.. Enumerable.Range(0, (samples.Length / Framing.Hop) - 3).Where(hop => hop % model.Timing.HopsPerFrame == 0).Select(hop => hop * Framing.Hop)];
        double[][] expected = new FloatRecognizer(model).Codewords(samples, positions);
        float[][] sounds = new FrameCoder(ModelReader.Read(model).Quantizer).Sounds(Cepstra.At(samples, [.. positions.Select(position => position + (3 * Framing.Hop))], model.IsLight));

        // A value near the border of two codes may fall either way, to a codeword that lies close by.
        Assert.Equal(expected.Length, sounds.Length);
        double error = expected.Zip(sounds, (exact, sound) => exact.Zip(sound, (a, b) => Math.Pow((a / Row.Unit) - b, 2)).Sum()).Sum();
        Assert.InRange(error / sounds.Sum(sound => sound.Sum(value => value * value)), 0, 0.02);
    }

    private static IReadOnlyList<Take> Read(string folder) => Corpus.Read(Corpus.Scan(Needs.Recordings(folder)).Where(clip => Words.Contains(clip.Word)), IWorkLog.None);

    /// <summary>The best word of the utterance with the widest margin.</summary>
    private static int Best(Model model, IEnumerable<double[]> utterances) => utterances.Select(costs =>
    {
        int best = Enumerable.Range(0, model.WordCount).MinBy(word => costs[word]);
        return (Margin: costs.Where((_, hmm) => hmm != best).Min() - costs[best], Word: best);
    }).DefaultIfEmpty((0, -1)).Max().Item2;

    private static List<(double[] Integer, double[] Float)> BothWays(Model model, FloatRecognizer reference, short[] samples)
    {
        short[] padded = Padding.Pad(samples);
        byte[] pcm = Transcriber.ToPcm(padded);
        var recognizer = new Recognizer(model, new ManagedKernel(VectorMatrix.Factory), live: false, Recognizer.WordRingHops);
        var utterances = new List<(double[], double[])>();
        for (int at = 0; at < padded.Length;)
        {
            at += recognizer.Feed(pcm, 2 * at, padded.Length - at, 2);
            for (StepOutcome outcome; (outcome = recognizer.Step()) != StepOutcome.Idle;)
            {
                if (outcome == StepOutcome.Decided)
                {
                    utterances.Add(([.. recognizer.CostsQ8.Select(costQ8 => costQ8 / 256.0)], reference.Score(recognizer.Listener, recognizer.Decision.FirstFrameHop, recognizer.Decision.Frames)));
                }
            }
        }

        return utterances;
    }
}
