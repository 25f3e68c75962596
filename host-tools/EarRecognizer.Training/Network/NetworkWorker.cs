using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;

namespace EarRecognizer.Training.Network;

/// <summary>One thread's pass over examples, forward and backward, summing their gradients.</summary>
internal sealed class NetworkWorker(CausalNetwork network)
{
    private const int Count = Framing.FeatureCount;

    private readonly LayerBuffers[] _buffers = [.. network.Layers.Select(layer => new LayerBuffers(layer))];
    private readonly float[] _taps = new float[CausalNetwork.MaxFrames * network.Shape.Inputs];
    private int _passes;

    /// <summary>The caller puts the scaled cepstra here.</summary>
    public float[] Input { get; } = new float[CausalNetwork.MaxFrames * Count];

    public float[] Gradients { get; } = new float[network.Parameters.Length];

    /// <summary>The head's outputs, frame by frame.</summary>
    public float[] Scores => _buffers[^1].Output;

    /// <summary><see cref="Forward"/> clears it, the losses add to it, and <see cref="Backward"/> takes it.</summary>
    public float[] ScoreGradient => _buffers[^1].OutputGradient;

    public float[] OutputOf(int layer) => _buffers[layer].Output;

    /// <param name="skipChance">How often a residual block is left out, which keeps the blocks from leaning on each other.</param>
    public void Forward(int frames, Random? random = null, double skipChance = 0)
    {
        NetworkShape shape = network.Shape;
        _passes = Matrix.Pad((frames + shape.FramesPerPass - 1) / shape.FramesPerPass, Matrix.TileRows);
        for (int pass = 0; pass < _passes; pass++)
        {
            for (int tap = 0; tap < shape.FirstTaps; tap++)
            {
                Input.AsSpan(Math.Clamp((pass * shape.FramesPerPass) - tap, 0, frames - 1) * Count, Count).CopyTo(_taps.AsSpan((pass * shape.Inputs) + (tap * Count)));
            }
        }

        for (int i = 0; i < _buffers.Length; i++)
        {
            ConvLayer layer = network.Layers[i];
            float gain = random is null || !layer.Shape.AddsInput ? 1 : random.Chance(skipChance) ? 0 : (float)(1 / (1 - skipChance));
            layer.Forward(network.Parameters, InputOf(i), _buffers[i], RowsOf(i), gain);
        }

        ScoreGradient.AsSpan(0, RowsOf(_buffers.Length - 1) * network.Head.OutputWidth).Clear();
    }

    public void Backward()
    {
        for (int i = _buffers.Length - 1; i >= 0; i--)
        {
            network.Layers[i].Backward(network.Parameters, network.Transposed, Gradients, InputOf(i), i == 0 ? null : _buffers[i - 1].OutputGradient, _buffers[i], RowsOf(i));
        }
    }

    /// <summary>The head's scores for a recording of any length, frame by frame.</summary>
    public float[] Score(short[] featuresQ6)
    {
        const int reach = 96;
        int width = network.Head.OutputWidth, frames = featuresQ6.Length / Count;
        var scores = new float[frames * width];
        for (int done = 0; done < frames;)
        {
            int first = Math.Max(0, done - reach), count = Math.Min(CausalNetwork.MaxFrames, frames - first);
            network.Scale.Apply(featuresQ6.AsSpan(first * Count, count * Count), Input);
            Forward(count);
            Scores.AsSpan(((done - first) * width)..(count * width)).CopyTo(scores.AsSpan(done * width));
            done = first + count;
        }

        return scores;
    }

    private int RowsOf(int layer) => layer == _buffers.Length - 1 ? _passes * network.Shape.CodedFrames : _passes;

    private float[] InputOf(int layer) => layer == 0 ? _taps : _buffers[layer - 1].Output;
}
