using System.Numerics;
using System.Runtime.CompilerServices;
using EarRecognizer.Audio.Simulation;

namespace EarRecognizer.Training.Network;

/// <summary>
/// The firmware's layer in floating point, over a whole example at once, with its gradients. It knows where
/// its parameters lie in the network's one array. Padded lanes start at zero, get no gradient and stay so.
/// </summary>
internal sealed class ConvLayer
{
    public ConvLayer(LayerShape shape, int inputs, int firstParameter)
    {
        Shape = shape;
        Inputs = inputs;
        InputWidth = Matrix.Pad(inputs);
        OutputWidth = Matrix.Pad(shape.Outputs) * shape.OutputFrames;
        Weights = firstParameter..(firstParameter + (InputWidth * OutputWidth));
        Biases = Weights.End..(Weights.End.Value + OutputWidth);
        Filters = Biases.End..(Biases.End.Value + (shape.IsSeparable ? shape.Taps * InputWidth : 0));
    }

    public LayerShape Shape { get; }

    public int Inputs { get; }

    public int InputWidth { get; }

    public int OutputWidth { get; }

    /// <summary>Inputs × outputs.</summary>
    public Range Weights { get; }

    public Range Biases { get; }

    /// <summary>Taps × inputs.</summary>
    public Range Filters { get; }

    /// <summary>Of all its frames together, without the padding.</summary>
    public int Outputs => Shape.Outputs * Shape.OutputFrames;

    public int WeightAt(int output, int input) => Weights.Start.Value + (input * OutputWidth) + LaneOf(output);

    public int BiasAt(int output) => Biases.Start.Value + LaneOf(output);

    public int FilterAt(int channel, int tap) => Filters.Start.Value + (tap * InputWidth) + channel;

    public void Initialize(float[] parameters, Random random)
    {
        double deviation = (Shape.AddsInput ? 0.5 : 1) / Math.Sqrt(Inputs);
        Fill(parameters.AsSpan(Weights), OutputWidth, (row, column) => row < Inputs && column % Matrix.Pad(Shape.Outputs) < Shape.Outputs ? deviation * random.Gaussian() : 0);
        Fill(parameters.AsSpan(Filters), InputWidth, (_, channel) => channel < Inputs ? random.Gaussian() / Math.Sqrt(Shape.Taps) : 0);
    }

    /// <param name="frames">Padded to whole tiles.</param>
    /// <param name="gain">Scales what the layer adds to its input; 0 skips a block.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Forward(float[] parameters, float[] input, LayerBuffers buffers, int frames, float gain)
    {
        int count = frames * OutputWidth;
        buffers.Gain = gain;
        if (gain == 0)
        {
            input.AsSpan(0, count).CopyTo(buffers.Output);
            return;
        }

        if (Shape.IsSeparable)
        {
            GatherTaps(parameters, input, buffers.Columns, frames);
        }

        for (int frame = 0; frame < frames; frame++)
        {
            parameters.AsSpan(Biases).CopyTo(buffers.Sums.AsSpan(frame * OutputWidth));
        }

        Matrix.AddProduct(buffers.Sums, Shape.IsSeparable ? buffers.Columns : input, parameters.AsSpan(Weights), frames, InputWidth, OutputWidth);
        Span<Vector<float>> sums = Matrix.Vectors(buffers.Sums.AsSpan(0, count)), output = Matrix.Vectors(buffers.Output), residual = Matrix.Vectors(input);
        bool rectifies = Shape.Rectifies, addsInput = Shape.AddsInput;
        for (int i = 0; i < sums.Length; i++)
        {
            Vector<float> value = rectifies ? Vector.MaxNative(sums[i], default) : sums[i];
            output[i] = addsInput ? (value * gain) + residual[i] : value;
        }
    }

    /// <summary>Adds to <paramref name="gradients"/>, and sets <paramref name="inputGradient"/> unless it is null. It uses up the buffers.</summary>
    /// <param name="transposed">The parameters with every weight matrix transposed.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Backward(float[] parameters, float[] transposed, float[] gradients, float[] input, float[]? inputGradient, LayerBuffers buffers, int frames)
    {
        if (Shape.AddsInput)
        {
            buffers.OutputGradient.AsSpan(0, frames * OutputWidth).CopyTo(inputGradient);
        }
        else
        {
            inputGradient?.AsSpan(0, frames * InputWidth).Clear();
        }

        if (buffers.Gain == 0)
        {
            return;
        }

        Span<Vector<float>> sums = Matrix.Vectors(buffers.Sums), incoming = Matrix.Vectors(buffers.OutputGradient), biases = Matrix.Vectors(gradients.AsSpan(Biases));
        bool rectifies = Shape.Rectifies;
        for (int frame = 0, i = 0; frame < frames; frame++)
        {
            for (int lane = 0; lane < biases.Length; lane++, i++)
            {
                Vector<float> gradient = incoming[i] * buffers.Gain;
                biases[lane] += sums[i] = rectifies ? gradient & Vector.GreaterThan<float>(sums[i], default) : gradient;
            }
        }

        Matrix.AddTransposedProduct(gradients.AsSpan(Weights), Shape.IsSeparable ? buffers.Columns : input, buffers.Sums, InputWidth, frames, OutputWidth);
        if (Shape.IsSeparable)
        {
            buffers.Columns.AsSpan(0, frames * InputWidth).Clear();
            Matrix.AddProduct(buffers.Columns, buffers.Sums, transposed.AsSpan(Weights), frames, OutputWidth, InputWidth);
            ScatterTaps(parameters, gradients, input, inputGradient!, buffers.Columns, frames);
        }
        else if (inputGradient is not null)
        {
            Matrix.AddProduct(inputGradient, buffers.Sums, transposed.AsSpan(Weights), frames, OutputWidth, InputWidth);
        }
    }

    private static void Fill(Span<float> values, int width, Func<int, int, double> value)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (float)value(i / width, i % width);
        }
    }

    private int LaneOf(int output) => (output / Shape.Outputs * Matrix.Pad(Shape.Outputs)) + (output % Shape.Outputs);

    private int SourceOf(int frame, int tap) => Math.Max(0, frame - (tap * Shape.Dilation)) * InputWidth;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherTaps(float[] parameters, float[] input, float[] columns, int frames)
    {
        int lanes = InputWidth / Matrix.Lanes;
        Span<Vector<float>> filters = Matrix.Vectors(parameters.AsSpan(Filters)), from = Matrix.Vectors(input), to = Matrix.Vectors(columns);
        columns.AsSpan(0, frames * InputWidth).Clear();
        for (int tap = 0; tap < Shape.Taps; tap++)
        {
            for (int frame = 0; frame < frames; frame++)
            {
                Span<Vector<float>> source = from.Slice(SourceOf(frame, tap) / Matrix.Lanes, lanes);
                Span<Vector<float>> target = to.Slice(frame * lanes, lanes), filter = filters.Slice(tap * lanes, lanes);
                for (int lane = 0; lane < lanes; lane++)
                {
                    target[lane] = Vector.FusedMultiplyAdd(source[lane], filter[lane], target[lane]);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ScatterTaps(float[] parameters, float[] gradients, float[] input, float[] inputGradient, float[] columnGradient, int frames)
    {
        int lanes = InputWidth / Matrix.Lanes;
        Span<Vector<float>> filters = Matrix.Vectors(parameters.AsSpan(Filters)), filterGradients = Matrix.Vectors(gradients.AsSpan(Filters));
        Span<Vector<float>> values = Matrix.Vectors(input), from = Matrix.Vectors(columnGradient), to = Matrix.Vectors(inputGradient);
        for (int tap = 0; tap < Shape.Taps; tap++)
        {
            for (int frame = 0; frame < frames; frame++)
            {
                int source = SourceOf(frame, tap);
                Span<Vector<float>> incoming = from.Slice(frame * lanes, lanes), filter = filters.Slice(tap * lanes, lanes), filterGradient = filterGradients.Slice(tap * lanes, lanes);
                Span<Vector<float>> value = values.Slice(source / Matrix.Lanes, lanes), target = to.Slice(source / Matrix.Lanes, lanes);
                for (int lane = 0; lane < lanes; lane++)
                {
                    target[lane] = Vector.FusedMultiplyAdd(incoming[lane], filter[lane], target[lane]);
                    filterGradient[lane] = Vector.FusedMultiplyAdd(incoming[lane], value[lane], filterGradient[lane]);
                }
            }
        }
    }
}

/// <summary>One thread's working memory for one layer, frame by frame.</summary>
internal sealed class LayerBuffers(ConvLayer layer)
{
    public float[] Columns { get; } = new float[CausalNetwork.MaxFrames * layer.InputWidth];

    public float[] Sums { get; } = new float[CausalNetwork.MaxFrames * layer.OutputWidth];

    public float[] Output { get; } = new float[CausalNetwork.MaxFrames * layer.OutputWidth];

    public float[] OutputGradient { get; } = new float[CausalNetwork.MaxFrames * layer.OutputWidth];

    public float Gain { get; set; }
}
