using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Recognition.Tests;

/// <summary>Each loss against its definition, and each gradient against the slope of that definition.</summary>
public class LossTests
{
    private const int Steps = 10;
    private const int StopWord = 1;

    // Its words have four states.
    private static readonly CausalNetwork Network = SmallNetworks.Create(isLight: true, seed: 1);
    private static readonly int Width = Network.Head.OutputWidth;

    [Theory]
    [InlineData(0, 0, 10, 0, false)]
    [InlineData(1, 4, 9, 0, false)]
    [InlineData(0, 2, 10, StopWord, false)]
    [InlineData(2, 3, 10, WordTrial.NoWord, false)]
    [InlineData(0, 6, 10, StopWord, true)]
    [InlineData(0, 2, 8, WordTrial.NoWord, true)]
    [InlineData(0, 2, 10, WordTrial.NoWord, false, true)]
    public void TheWordLossIsTheCrossEntropyOfTheSumsOverEveryPath(int first, int start, int end, int word, bool onlyStop, bool withoutStop = false)
    {
        const int states = 4;
        double Definition(double[] scores)
        {
            double EndingAt(int each, int last) => Math.Log(Enumerable.Range(first, last + 1 - first).Sum(from => Paths.All(last + 1 - from, states).Sum(path => Math.Exp(
                path.Select((state, at) => scores[((from + at) * Width) + CausalNetwork.FirstWordOutput + (each * states) + state]).Sum()
                - (each == StopWord ? 0 : WordLoss.SkipCost * Math.Max(0, from - start))))));
            double Logit(int each) => each == WordTrial.NoWord ? 0 : (onlyStop && each != StopWord) || (withoutStop && each == StopWord) ? double.NegativeInfinity : WordLoss.EvidenceScale(Network.Shape.HopsPerStep) *
                Enumerable.Range(first, end - first).Where(last => !onlyStop || last >= start).Max(last => EndingAt(each, last) - (onlyStop ? 0 : WordLoss.SkipCost * (end - 1 - last)));
            return Math.Log(Enumerable.Range(WordTrial.NoWord, 3).Sum(each => Math.Exp(Logit(each)))) - Logit(word);
        }

        float[] scores = Scores(first + end), gradient = new float[scores.Length];
        double loss = WordLoss.Apply(new WordTrial(first, start, end, word, onlyStop) { WithoutStop = withoutStop }, Network, StopWord, scores, gradient);

        Assert.Equal(Definition([.. scores]), loss, 1e-3);
        AssertSlopes(Definition, scores, gradient, output => output >= CausalNetwork.FirstWordOutput && output < CausalNetwork.FirstWordOutput + (2 * states));
    }

    [Fact]
    public void TheFrameLossCountsOnlyTheStepsThatHaveLabels()
    {
        Example example = SmallNetworks.Example(Network.Shape, 2 * Steps, WordTrial.NoWord, new Random(1));
        double Definition(double[] scores) => scores.Chunk(Width).Select((row, step) =>
            (example.States[step] == PhoneStates.Unknown ? 0 : 0.3 * (Math.Log(row[..PhoneStates.Count].Sum(Math.Exp)) - row[example.States[step]]))
            + (example.IsSpeech[step] is { } isSpeech ? 0.7 * Math.Log(1 + Math.Exp((isSpeech ? -1 : 1) * row[CausalNetwork.SpeechOutput])) : 0)).Sum();

        float[] scores = Scores(1), gradient = new float[scores.Length];

        Assert.Equal(Definition([.. scores]), FrameLoss.Apply(example, scores, gradient, Width, phoneWeight: 0.3f, speechWeight: 0.7f), 1e-3);
        AssertSlopes(Definition, scores, gradient, output => output <= CausalNetwork.SpeechOutput);
    }

    [Fact]
    public void TheVoiceLossIsHalfTheSquaredErrorInTheScaledCepstra()
    {
        Example example = SmallNetworks.Example(Network.Shape, 2 * Steps, WordTrial.NoWord, new Random(1));
        example = example with { Voice = [.. ((int[])[1, 4, 9]).Zip(example.FeaturesQ6.Chunk(Framing.FeatureCount))] };
        double Definition(double[] scores) => example.Voice.Sum(voice => Enumerable.Range(0, CausalNetwork.VoiceOutputs)
            .Sum(i => 0.2 / 2 * Math.Pow(scores[(voice.Step * Width) + CausalNetwork.FirstVoiceOutput + i] - ((voice.FeaturesQ6[i + 1] - 40) / 128.0), 2)));

        float[] scores = Scores(1), gradient = new float[scores.Length];
        FrameLoss.ApplyToVoice(example, Network.Scale, scores, gradient, Width, weight: 0.2f);

        AssertSlopes(Definition, scores, gradient, output => output is >= CausalNetwork.FirstVoiceOutput and < CausalNetwork.FirstWordOutput);
    }

    private static float[] Scores(int seed)
    {
        var random = new Random(seed);
        return [.. Enumerable.Range(0, Steps * Width).Select(_ => (float)((1.5 * random.Gaussian()) - 1))];
    }

    /// <param name="isUsed">The outputs that the loss reads. The others must have no gradient.</param>
    private static void AssertSlopes(Func<double[], double> loss, float[] scores, float[] gradient, Func<int, bool> isUsed)
    {
        const double step = 1e-5;
        double here = loss([.. scores]);
        Assert.Contains(gradient, slope => Math.Abs(slope) > 0.01);
        Assert.All(gradient, (slope, at) =>
        {
            Assert.Equal(isUsed(at % Width) ? (loss([.. scores.Select((score, i) => i == at ? score + step : score)]) - here) / step : 0, slope, 2e-4);
        });
    }
}
