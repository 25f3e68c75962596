using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Scenes;
using static EarRecognizer.Recognition.Tests.RowModel;

namespace EarRecognizer.Recognition.Tests;

/// <summary>Training must raise the very score by which the firmware decides. Both get the same seeded words and frames.</summary>
public class WordLossAgainstFirmwareTests
{
    private const int Frames = 40;
    private const double Speech = 7;
    private const double Quiet = -7;

    /// <summary>The firmware rounds a frame's cost, and its sum of two paths, to 1/256 bit each.</summary>
    private const double SlackBits = Frames * 2 / 256.0;

    public static TheoryData<int, int, float> Shapes => new() { { 1, 1, 0.25f }, { 2, 4, WordLoss.GatedSkipCost }, { 3, 8, WordLoss.SkipCost }, { 4, 8, 0.25f }, { 5, 12, 2 } };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AnUtteranceOfAnyLengthGivesACommandAndTheStopWordTheFirmwaresScore(int seed, int states, float skipCost)
    {
        var scene = new Scored(seed, states, skipCost, quietFrames: 0);

        Assert.All(Enumerable.Range(states, Frames + 1 - states), end => Assert.All([Go, Stop], word =>
            Assert.Equal(scene.FirmwareBits(word, end - 1), scene.TrainingBits(word, new WordTrial(0, 0, end, word), out _), SlackBits)));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ACommandMayBeginForNothingInTheQuietBeforeItsUtterance(int seed, int states, float skipCost)
    {
        // No state fits so well that waiting in it would gain, which the firmware alone forbids in quiet.
        const int Start = 6;
        var scene = new Scored(seed, states, skipCost, quietFrames: Start, bias: -4);

        Assert.Equal(scene.FirmwareBits(Go, Frames - 1), scene.TrainingBits(Go, new WordTrial(0, Start, Frames, Go), out _), SlackBits);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AStopThatMayEndAnywhereHasTheBestScoreThatTheDeciderIsShown(int seed, int states, float skipCost)
    {
        var scene = new Scored(seed, states, skipCost, quietFrames: 0);
        double bits = scene.TrainingBits(Stop, new WordTrial(0, 0, Frames, Stop, OnlyStop: true), out int lastFrame);

        Assert.Equal(Enumerable.Range(0, Frames).Min(frame => scene.FirmwareBits(Stop, frame)), bits, SlackBits);
        Assert.Equal(scene.FirmwareBits(Stop, lastFrame), bits, SlackBits);
    }

    /// <summary>As in a trained word, a state's row is all of its score: to stay and to move on cost nothing.</summary>
    private sealed class Scored
    {
        private readonly int _states;
        private readonly float _skipCost;
        private readonly int[][] _costsQ8;
        private readonly float[] _scores;

        public Scored(int seed, int states, float skipCost, int quietFrames, float bias = -0.5f)
        {
            (_states, _skipCost) = (states, skipCost);
            var rows = new RowModel(seed);
            WordHmm Word(float own) => rows.NewWord(states, own) with { Stay = new float[states], Enter = new float[states] };

            // In quiet, a stop that fitted would open the utterance.
            WordHmm[] words = [Word(bias), Word(quietFrames > 0 ? -50 : bias)];
            ModelBuilder builder = rows.Builder(words);
            byte[][] codes = [.. Enumerable.Range(0, Frames).Select(frame => rows.Frame(frame < quietFrames ? Quiet : Speech))];
            _costsQ8 = Paths.Scored((builder with { Hmms = (RowHmms)builder.Hmms with { SkipCost = skipCost } }).Build(), codes);
            _scores = [.. codes.Select(rows.Sound).SelectMany(sound => words.SelectMany(word => word.States).Select(row => row.Bias + row.Weights.Zip(sound, (weight, value) => weight * value).Sum()))];
        }

        public double FirmwareBits(int word, int frame) => _costsQ8[frame][word] / 256.0;

        public double TrainingBits(int word, WordTrial trial, out int lastFrame)
        {
            using var paths = new WordPaths(trial with { SkipCost = _skipCost }, new WordOutputs(Words: 2, _states, First: 0, Width: 2 * _states, Stop), _scores, _ => true);
            lastFrame = paths.LastFrameOf(word);
            return Bits(paths.ScoreOf(word));
        }
    }
}
