using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Recognition.Tests;

/// <summary>
/// A version 2 model of seeded rows, with the words "go", "stop" and "robot", the wake word. Whether a frame is
/// speech depends on its first code alone, and a word's fit on the others.
/// </summary>
internal sealed class RowModel
{
    public const int Go = 0;
    public const int Stop = 1;
    public const int Wake = 2;
    public const int Silence = 4;
    public const int PauseSteps = 3;
    public const float SkipCost = 0.75f;

    private const int Streams = 4;
    private const int Size = 4;

    private readonly Random _random;
    private readonly sbyte[][] _codewords;

    public RowModel(int seed)
    {
        _random = new Random(seed);
        _codewords = [.. Enumerable.Range(0, Streams).Select(stream => Enumerable.Range(0, Framing.CodeCount * Size)
            .Select(at => (sbyte)(stream > 0 ? _random.Next(-16, 17) : at % Size == 0 ? (at / Size) - 64 : 0)).ToArray())];
    }

    /// <summary>The cost in bits of a score in nats.</summary>
    public static double Bits(double score) => -score / Math.Log(2);

    /// <param name="speech">The log-odds of speech, in nats, from −8 to under 8 in eighths. An utterance opens on 2.5.</param>
    public byte[] Frame(double speech) => [(byte)(64 + (8 * speech)), .. Enumerable.Range(1, Streams - 1).Select(_ => (byte)_random.Next(Framing.CodeCount))];

    /// <summary>The frame's codewords, in the units of a row.</summary>
    public float[] Sound(byte[] codes) => [.. codes.SelectMany((code, stream) => _codewords[stream].Skip(code * Size).Take(Size)).Select(value => value * 64f / Row.Unit)];

    /// <summary>Its weights are whole steps of the file's, so that they lose nothing in being written.</summary>
    public Row NewRow(float bias) => new([.. Enumerable.Range(0, Streams * Size).Select(at => at < Size ? 0 : _random.Next(-100, 101) * Row.Unit / Row.CostQ8PerNat / 512)], bias);

    public WordHmm NewWord(int states, float bias, int background = 0)
    {
        float[] Transitions() => [.. Enumerable.Range(0, states).Select(_ => _random.NextSingle() - 0.2f)];
        return new WordHmm([.. Enumerable.Range(0, states).Select(_ => NewRow(bias))], Transitions(), Transitions(), background);
    }

    public Model Build(WordHmm[] words, params Background[] backgrounds) => Builder(words, backgrounds).Build();

    public ModelBuilder Builder(WordHmm[] words, params Background[] backgrounds) => new(
        "rows",
        "built",
        new Vocabulary(((CommandWord[])[new("go", 1, true), new("stop", 5, false), new("robot", RobotCodes.None, false)])[..words.Length], StopCode: 5),
        new QuantizerParts(
            0,
            0,
            new short[Framing.FeatureCount],
            new short[Framing.FeatureCount],
            [],
            [.. _codewords.Select((weights, stream) => new IntegerCodebook(stream * Size, new IntegerMatrix(weights, new int[Framing.CodeCount])))],
            new Pace(1, 1, 1, HangoverHops: 4, PauseSteps)),
        new RowHmms(words, new Row([1, .. new float[(Streams * Size) - 1]], 0), backgrounds, SkipCost, SpeechEvidence: 2.5f),
        new DecisionParts());
}
