using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Recognition.Tests;

/// <summary>
/// A decider that is told costs, hop by hop. The words are "go", "stop" and, if asked for, a wake word. A margin of n bits
/// gives odds of 2^n; words need a confidence of 0.8, and stop half of that.
/// </summary>
internal sealed class DeciderRig
{
    /// <summary>The cost of a word that is out of the question, in bits.</summary>
    public const double Far = 99;

    private readonly Model _model;
    private long _startHop;

    public DeciderRig(int version = 2, bool hasWakeWord = false)
    {
        var rows = new RowModel(1);
        ModelBuilder builder = version == 1 ? TinyModels.With() : rows.Builder([.. Enumerable.Repeat(rows.NewWord(1, 0), hasWakeWord ? 3 : 2)]);
        _model = (builder with { Decision = new DecisionParts(26214, 16384, 0, 1 << 16, 0) }).Build();
        (Decider, Decision) = (new Decider(_model, Marks), new Decision(_model));
    }

    public Model Model => _model;

    public Decider Decider { get; }

    public HopMarks Marks { get; } = new();

    /// <summary>The latest answer.</summary>
    public Decision Decision { get; }

    /// <summary>The next hop.</summary>
    public long Hop { get; private set; }

    public double LevelDb { get; set; } = 60;

    /// <summary>c0 is the sum of the bands' log2 magnitudes, over the root of their number.</summary>
    private int LevelQ6 => (int)(64 * Math.Sqrt(Mfcc.FilterCount) * Math.Log2(Math.Pow(10, LevelDb / 20)));

    public DeciderRig Wait(int hops)
    {
        for (; hops > 0; hops--)
        {
            Marks.Record(Hop++);
        }

        return this;
    }

    public DeciderRig Open()
    {
        Decider.Open(_startHop = Hop);
        return this;
    }

    /// <summary>Gives a word one cost for each of the next hops, and returns those, counted from 0, on which something was spotted.</summary>
    public int[] Spot(int word, params double[] bits) =>
        [.. Enumerable.Range(0, bits.Length).Where(at => Decider.Spot(CostsQ8([.. Enumerable.Repeat(Far, word), bits[at]]), LevelQ6, Wait(1).Hop - 1, (int)(Hop - _startHop), Decision))];

    /// <summary>Ends the utterance with these costs for the first HMMs, and returns the code, or null for no answer.</summary>
    public int? Close(params double[] bits) => Decider.Close(CostsQ8(bits), Hop, Hop - 1, (int)(Hop - _startHop), isScored: true, Decision) ? Decision.Code : null;

    /// <summary>A whole utterance in which nothing is spotted.</summary>
    public int? Say(int hops, params double[] bits)
    {
        Open().Spot(word: 0, [.. Enumerable.Repeat(Far, hops)]);
        return Close(bits);
    }

    /// <summary>In version 2 "anything else" costs 0, and silence a little.</summary>
    public int[] CostsQ8(double[] bits) =>
        [.. Enumerable.Range(0, _model.HmmCount).Select(hmm => (int)(256 * (hmm < bits.Length ? bits[hmm] : hmm < _model.WordCount || _model.Version == 1 ? Far : hmm - _model.WordCount)))];
}
