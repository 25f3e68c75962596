using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Network;

/// <summary>
/// The network while it is trained. After the firmware's layers comes a linear head, which scores each
/// speech sound, speech itself, and each state of each word, and gives the cepstra of the voice without its noise.
/// </summary>
internal sealed class CausalNetwork
{
    /// <summary>The longest example.</summary>
    public const int MaxFrames = 512;

    /// <summary>The head's outputs begin with the <see cref="PhoneStates"/>.</summary>
    public const int SpeechOutput = PhoneStates.Count;

    /// <summary>For c1 and upwards. They make the last layer keep what sets a speaker's words apart in any language.</summary>
    public const int FirstVoiceOutput = SpeechOutput + 1;

    public const int VoiceOutputs = 12;

    public const int FirstWordOutput = FirstVoiceOutput + VoiceOutputs;

    public CausalNetwork(NetworkShape shape, FeatureScale scale, int wordCount, Random random)
    {
        Shape = shape;
        Scale = scale;
        WordCount = wordCount;
        var layers = new List<ConvLayer>();
        foreach (LayerShape layer in shape.Layers.Append(new LayerShape(FirstWordOutput + (wordCount * shape.StatesPerWord))))
        {
            layers.Add(layers is [.., var last] ? new ConvLayer(layer, last.Shape.Outputs, last.Filters.End.Value) : new ConvLayer(layer, shape.Inputs, 0));
        }

        Layers = [.. layers];
        Parameters = new float[Head.Filters.End.Value];
        Transposed = new float[Parameters.Length];
        layers.ForEach(layer => layer.Initialize(Parameters, random));
        RefreshTransposed();
    }

    public NetworkShape Shape { get; }

    public FeatureScale Scale { get; }

    public int WordCount { get; }

    /// <summary>Its last word is no command. It stands for "uh" and for a false start.</summary>
    public bool Hesitates { get; init; }

    public ConvLayer[] Layers { get; }

    public ConvLayer Head => Layers[^1];

    public float[] Parameters { get; }

    /// <summary>Each weight matrix transposed, in the same place, for the backward pass.</summary>
    public float[] Transposed { get; }

    public void RefreshTransposed()
    {
        foreach (ConvLayer layer in Layers.Skip(1))
        {
            Matrix.Transpose(Parameters.AsSpan(layer.Weights), Transposed.AsSpan(layer.Weights), layer.InputWidth, layer.OutputWidth);
        }
    }
}
