using EarRecognizer.Core;

namespace EarRecognizer.Training.Network;

/// <param name="OutputFrames">For how many frames it gives its outputs at once.</param>
internal sealed record LayerShape(int Outputs, int Taps = 1, int Dilation = 1, bool IsSeparable = false, bool Rectifies = false, int OutputFrames = 1)
{
    /// <summary>A separable layer is a residual block.</summary>
    public bool AddsInput => IsSeparable;
}

/// <summary>
/// A causal network: one convolution over the cepstra, residual blocks, and a narrow linear layer whose
/// values the codebooks quantize, a few to each stream.
/// </summary>
internal sealed record NetworkShape(int Channels, int FirstTaps, int BlockTaps, int[] Dilations, int Streams, int ValuesPerStream)
{
    /// <summary>A light network hears every second hop, and only where the endpointer finds a sound.</summary>
    public bool IsLight { get; init; }

    /// <summary>The layers run once for this many frames, which saves time and lets them reach further back.</summary>
    public int FramesPerPass { get; } = 2;

    /// <summary>How many of those get codes.</summary>
    public int CodedFrames { get; init; } = 2;

    public int HopsPerFrame => IsLight ? 2 : 1;

    public int HopsPerStep => HopsPerFrame * FramesPerPass / CodedFrames;

    /// <summary>Where the HMMs advance only every 60 ms, a short word has no time for all eight.</summary>
    public int StatesPerWord => HopsPerStep > 2 ? Framing.StateCount / 2 : Framing.StateCount;

    public int BottleneckWidth => Streams * ValuesPerStream;

    /// <summary>The first layer's inputs: its taps, side by side.</summary>
    public int Inputs => FirstTaps * Framing.FeatureCount;

    public IReadOnlyList<LayerShape> Layers =>
    [
        new(Channels, Rectifies: true),
        .. Dilations.Select(dilation => new LayerShape(Channels, BlockTaps, dilation, IsSeparable: true, Rectifies: true)),
        new(BottleneckWidth, OutputFrames: CodedFrames),
    ];
}
