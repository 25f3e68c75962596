using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using static EarRecognizer.Recognition.Tests.RowModel;

namespace EarRecognizer.Recognition.Tests;

/// <summary>How version 2 scores codes, against docs/model-format.md worked out path by path in floating point.</summary>
public class UtteranceScoringTests
{
    private const double Speech = 7;
    private const double Quiet = -7;
    private const double SlackBits = 0.06;

    /// <summary>A state that fits nothing.</summary>
    private const float Hopeless = -50;

    [Theory]
    [InlineData(0)]
    [InlineData(0.1f)]
    [InlineData(0.3f)]
    public void StatesAndBackgroundsCostWhatTheirRowsSay(float energyWeight)
    {
        var rows = new RowModel(1);
        WordHmm[] words = [rows.NewWord(3, bias: 1, background: 2), rows.NewWord(2, bias: -4)];
        Background used = new([.. Enumerable.Range(0, 5).Select(row => rows.NewRow(row / 4f))], energyWeight);
        var outputs = new OutputCosts(rows.Build(words, new Background([rows.NewRow(9)]), used), new PackedMatrixFactory());
        for (int frame = 0; frame < 50; frame++)
        {
            double speech = (frame % 9) - 4;
            byte[] codes = rows.Frame(speech);
            float[] sound = rows.Sound(codes);
            double energy = sound.Sum(value => value * value);
            outputs.Look(codes);

            Assert.All(words.SelectMany(word => word.States), (row, state) => Assert.Equal(Bits(Score(row, sound)), outputs.RowsQ8[state] / 256.0, 0.005));
            Assert.Equal(Bits(speech), outputs.RowsQ8[^1] / 256.0, 0.03);

            // The file holds the energy's weight to the nearest 2^-16 bit, and a unit of the sound is 8 of a codeword.
            Assert.Equal(Bits(used.Rows.Max(row => Score(row, sound)) + (energyWeight * energy)), outputs.BackgroundsQ8[2] / 256.0, 0.01 + (energy * 32 / 65536));
            Assert.Equal([0, 0], outputs.BackgroundsQ8[..2]);
        }
    }

    [Fact]
    public void NoRowCostsMoreThan2048BitsEitherWay()
    {
        var rows = new RowModel(1);
        var outputs = new OutputCosts(rows.Build([rows.NewWord(1, bias: 1e5f, background: 1), rows.NewWord(1, bias: -1e5f)], new Background([rows.NewRow(1e5f)], 0.5f)), new PackedMatrixFactory());
        outputs.Look(rows.Frame(Speech));

        Assert.Equal((-2048 << 8, 2048 << 8, -2048 << 8), (outputs.RowsQ8[0], outputs.RowsQ8[1], outputs.BackgroundsQ8[1]));
    }

    [Theory]
    [InlineData(1, 1, 0, 0)]
    [InlineData(2, 3, 0, 0)]
    [InlineData(3, 3, 4, 0)]
    [InlineData(4, 5, 2, 0)]
    [InlineData(5, 3, 0, 1)]
    [InlineData(6, 3, 5, 1)]
    public void ACommandPaysForTheFramesThatItLeavesOutAndASpottedWordOnlyForThoseAfterIt(int seed, int states, int quietFrames, int background)
    {
        var rows = new RowModel(seed);
        var rival = new Background([rows.NewRow(-1), rows.NewRow(-1.5f)]);

        // The stop word starts too dear to open the utterance by itself.
        WordHmm[] words = [rows.NewWord(states, bias: 0, background), rows.NewWord(states, bias: -1, background).Favoured(-20), rows.NewWord(1, Hopeless)];
        byte[][] codes = [.. Enumerable.Range(0, 12).Select(frame => rows.Frame(frame < quietFrames ? Quiet : Speech))];
        int[][] costsQ8 = Paths.Scored(rows.Build(words, rival), codes);

        foreach (int word in (int[])[Go, Stop])
        {
            WordHmm hmm = words[word];
            double StepBits(int frame, int state, bool stays)
            {
                float[] sound = rows.Sound(codes[frame]);
                double bits = Bits(Score(hmm.States[state], sound) - (background == 0 ? 0 : rival.Rows.Max(row => Score(row, sound))) - (stays ? hmm.Stay : hmm.Enter)[state]);
                return stays && (background != 0 || word != Stop) && frame < quietFrames ? Math.Max(bits, 0) : bits;
            }

            double EndingAt(int last) => -Math.Log2(Enumerable.Range(0, last + 1).Sum(first => Paths.All(last + 1 - first, states).Sum(path => double.Exp2(
                -Bits(word == Stop ? 0 : -SkipCost * Math.Max(0, first - quietFrames)) - path.Select((state, at) => StepBits(first + at, state, at > 0 && path[at - 1] == state)).Sum()))));
            double[] ending = [.. Enumerable.Range(0, codes.Length).Select(EndingAt)];

            Assert.All(costsQ8[..(states - 1)], costs => Assert.Equal(Search.UnreachedQ8, costs[word]));
            for (int now = states - 1; now < codes.Length; now++)
            {
                Assert.Equal(Enumerable.Range(0, now + 1).Min(last => ending[last] + Bits(-SkipCost * (now - last))), costsQ8[now][word] / 256.0, SlackBits);
            }
        }

        Assert.All(costsQ8, costs => Assert.Equal(0, costs[Silence - 1]));
    }

    /// <summary>A frame is S for clear speech, s for a nat of it, n for a nat against, and a full stop for clear quiet.</summary>
    [Theory]
    [InlineData("..SS.....", "  oooo   ")]
    [InlineData(".sss....", "   ooo  ")]
    [InlineData("ssnsnsn..", "         ")]
    [InlineData("Snnn....", "ooooo   ")]
    [InlineData("S..S....", "oooooo  ")]
    [InlineData("S.ss..", "ooo   ")]
    [InlineData("S...S...", "ooo ooo ")]
    public void AnUtteranceOpensOnEnoughEvidenceAndEndsAfterThePause(string frames, string open)
    {
        var rows = new RowModel(1);
        int[][] costsQ8 = Paths.Scored(rows.Build([.. Enumerable.Repeat(rows.NewWord(2, Hopeless), 3)]), Script(rows, frames));

        Assert.Equal(open, string.Concat(costsQ8.Select(costs => costs[Silence] > 0 ? 'o' : ' ')));
    }

    [Fact]
    public void NothingOfAnUtteranceReachesTheNext()
    {
        var rows = new RowModel(1);
        Model model = rows.Build([rows.NewWord(3, bias: 2), rows.NewWord(3, bias: -3), rows.NewWord(3, bias: -3)]);
        byte[][] first = Script(rows, "SSSSS..."), second = Script(rows, "..SSSSSS");

        Assert.Equal(Paths.Scored(model, second), Paths.Scored(model, [.. first, .. second])[first.Length..]);
    }

    [Theory]
    [InlineData(Go, false)]
    [InlineData(Stop, true)]
    [InlineData(Wake, true)]
    public void OnlyASpottedWordOpensAnUtteranceWithoutSpeech(int word, bool opens)
    {
        var rows = new RowModel(1);
        Model model = rows.Build([.. Enumerable.Range(0, 3).Select(each => rows.NewWord(2, each == word ? 5 : Hopeless))]);

        Assert.Equal(opens, Paths.Scored(model, Script(rows, ".."))[^1][Silence] > 0);
    }

    [Theory]
    [InlineData(8, 0)]
    [InlineData(Hopeless, 5)]
    public void ACommandPaysNothingForTheWakeWordBeforeIt(float wakeWeight, int paidFrames)
    {
        // The command's one state fits only the last frame, which is the only one that is not clear speech. The wake word's fits the others.
        var rows = new RowModel(1);
        Model model = rows.Build([Fitting(-8, 8), rows.NewWord(1, Hopeless), Fitting(wakeWeight, -50)]);

        Assert.Equal(Bits(-SkipCost * paidFrames), Paths.Scored(model, Script(rows, "SSSSSs"))[^1][Go] / 256.0, SlackBits);
    }

    [Theory]
    [InlineData(12, false)]
    [InlineData(5, true)]
    [InlineData(Hopeless, true)]
    public void ASoundCountsForACommandOnlyWhereThatFitsItBetterThanTheWakeWord(float wakeBias, bool counts)
    {
        var rows = new RowModel(1);
        Model model = rows.Build([Fitting(0, 9), rows.NewWord(1, Hopeless), Fitting(0, wakeBias)]);

        Assert.Equal(counts, Paths.Scored(model, Script(rows, "SSSSS"))[^1][Go] < 0);
    }

    [Fact]
    public void TheWakeWordPaysHalfAsMuchAsACommandForTheSpeechBeforeIt()
    {
        var rows = new RowModel(1);
        int[] costsQ8 = Paths.Scored(rows.Build([Fitting(-8, 8), Fitting(-8, 8), Fitting(-8, 8)]), Script(rows, "SSSSSSs"))[^1];

        Assert.All([(Go, 6), (Stop, 0), (Wake, 3)], each => Assert.Equal(Bits(-SkipCost * each.Item2), costsQ8[each.Item1] / 256.0, SlackBits));
    }

    [Theory]
    [InlineData(8, -50)]
    [InlineData(0, 2)]
    public void AWordNeitherLosesNorGainsByTheWaitForTheRestOfAPhrase(float speechWeight, float bias)
    {
        // The pause's first frame is not yet known to be one, and is scored as usual.
        var rows = new RowModel(1);
        int[][] costsQ8 = Paths.Scored(rows.Build([Fitting(speechWeight, bias), rows.NewWord(1, Hopeless), rows.NewWord(1, Hopeless)]), Script(rows, "SSSSSS..."));

        Assert.True(costsQ8[^PauseSteps][Go] < 0);
        Assert.Equal(costsQ8[^PauseSteps][Go] / 256.0, costsQ8[^1][Go] / 256.0, SlackBits);
    }

    [Fact]
    public void AWordThatFitsForEverDoesNotOverflow()
    {
        var rows = new RowModel(1);
        int[][] costsQ8 = Paths.Scored(rows.Build([rows.NewWord(2, bias: 1e5f), rows.NewWord(2, bias: -1e5f)]), Script(rows, new string('S', 5000)));

        Assert.All(costsQ8[1..].Zip(costsQ8[2..]), pair => Assert.InRange(pair.Second[Go], -(1 << 28), pair.First[Go]));
        Assert.All(costsQ8, costs => Assert.True(costs[Stop] > 0));
    }

    /// <summary>One state, whose score depends only on how clearly the frame is speech.</summary>
    private static WordHmm Fitting(float speechWeight, float bias) => new([new Row([speechWeight, .. new float[15]], bias)], [0], [0]);

    private static double Score(Row row, float[] sound) => row.Bias + row.Weights.Zip(sound, (weight, value) => (double)weight * value).Sum();

    private static byte[][] Script(RowModel rows, string frames) => [.. frames.Select(frame => rows.Frame(frame switch { 'S' => Speech, 's' => 1, 'n' => -1, _ => Quiet }))];
}
