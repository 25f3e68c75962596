using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Recognition;

/// <summary>Runs the firmware's quantizer for a model that has no HMMs yet. Safe on any thread.</summary>
internal sealed class FrameCoder
{
    private readonly Model _model;
    private readonly IReadOnlyList<IntegerCodebook> _codebooks;

    public FrameCoder(QuantizerParts parts)
    {
        const int states = Model.MinWords * Framing.StateCount;
        Pace = parts.Pace ?? new Pace(1, 1, 1, 0, 0);
        _codebooks = parts.Codebooks.Count > 0 ? parts.Codebooks : [new IntegerCodebook(0, new IntegerMatrix(new sbyte[Framing.CodeCount], new int[Framing.CodeCount]))];
        var nothing = new Row(new float[_codebooks.Count * _codebooks[0].Matrix.Columns], 0);
        HmmParts hmms = parts.Pace is null
            ? new TableHmms(0, new short[states], new short[states], new byte[_codebooks.Count * Framing.CodeCount * states])
            : new RowHmms([.. Enumerable.Repeat(new WordHmm([nothing], [0], [0]), Model.MinWords)], nothing, [], 1, 1);
        _model = new ModelBuilder("", "", new Vocabulary([new("a", 1, false), new("b", 2, false)], 1), parts with { Codebooks = _codebooks }, hmms, new DecisionParts()).Build();
    }

    public Pace Pace { get; }

    /// <summary>What the codebooks of a version 1 model would see in each frame.</summary>
    public float[][] Vectors(short[] featuresQ6) =>
        Run(featuresQ6, (quantizer, frameQ6, isFirst) => Array.ConvertAll(quantizer.Transform(frameQ6, isFirst, out _)!, value => (float)value));

    /// <summary>The code in each stream, of each frame that has codes.</summary>
    public byte[][] Codes(short[] featuresQ6) =>
        Run(featuresQ6, (quantizer, frameQ6, isFirst) => new byte[_model.StreamCount] is var codes && quantizer.Quantize(frameQ6, isFirst, codes) ? codes : null);

    /// <summary>Those codes' codewords, as a <see cref="Row"/> takes them.</summary>
    public float[][] Sounds(short[] featuresQ6) => Array.ConvertAll(Codes(featuresQ6), codes =>
    {
        int size = _codebooks[0].Matrix.Columns;
        var sound = new float[codes.Length * size];
        for (int i = 0; i < sound.Length; i++)
        {
            sound[i] = _codebooks[i / size].Matrix.Weights[(codes[i / size] * size) + (i % size)] * (float)MatrixLayout.CodewordStep / Row.Unit;
        }

        return sound;
    });

    private T[] Run<T>(short[] featuresQ6, Func<Quantizer, short[], bool, T?> step)
    {
        var quantizer = new Quantizer(_model, VectorMatrix.Factory);
        return [.. featuresQ6.Chunk(Framing.FeatureCount).Select((frameQ6, index) => step(quantizer, frameQ6, index == 0)).OfType<T>()];
    }
}
