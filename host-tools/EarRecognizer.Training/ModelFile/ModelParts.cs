using System.Numerics.Tensors;
using EarRecognizer.Core;

namespace EarRecognizer.Training.ModelFile;

/// <param name="Code">The wake word has <see cref="RobotCodes.None"/>, and so has a word that only changes the mode.</param>
internal sealed record CommandWord(string Text, byte Code, bool IsMotion)
{
    /// <summary>For a grammar's command, the mode after it.</summary>
    public int? NextMode { get; init; }

    /// <summary>What a robot that takes text gets for it. Empty for the usual line.</summary>
    public string Sends { get; init; } = "";

    public bool IsWake => Code == RobotCodes.None && NextMode is null;
}

/// <summary>A command must stand alone. The stop word and the wake word are spotted anywhere.</summary>
internal enum Role
{
    Command,
    Stop,
    Wake,
}

internal sealed record Vocabulary(IReadOnlyList<CommandWord> Words, byte StopCode)
{
    /// <summary>The index of the first word that stops the robot, or <see cref="Model.NoWord"/>.</summary>
    public int StopWord => Words.Select(word => word.Code).ToList().IndexOf(StopCode);

    /// <summary>For a word whose code does not matter.</summary>
    public byte CodeThatIsNoStop => (byte)(StopCode == 1 ? 2 : 1);

    /// <inheritdoc cref="CommandWord.Sends"/>
    public string StopSends { get; init; } = "";

    public bool HasRobotTexts => StopSends.Length > 0 || Words.Any(word => word.Sends.Length > 0);

    public static Vocabulary Of(Model model) => new(
        [
            .. model.Words.Select((word, i) => new CommandWord(word, model.Codes[i], model.IsMotion[i])
            {
                NextMode = model.HasGrammar && !model.IsSpotted(i) ? model.Graph.NextModes[i] : null,
                Sends = model.Graph.RobotTexts[i],
            }),
        ],
        model.StopCode)
    {
        StopSends = model.Graph.RobotTexts[^1],
    };

    /// <summary>The words that a model hands on to one that is built on it. A trunk's two words are only there for show.</summary>
    public static Vocabulary KeptFrom(Model model) => model.Recipe == Trunk.RecipeName ? Of(model) with { Words = [] } : Of(model);

    public Role RoleOf(CommandWord word) => word.IsWake ? Role.Wake : word.Code == StopCode ? Role.Stop : Role.Command;
}

/// <summary>Weights lie row by row, with a bias for each row.</summary>
internal sealed record IntegerMatrix(sbyte[] Weights, int[] Biases)
{
    public int Columns => Weights.Length / Biases.Length;
}

/// <param name="FiltersQ7">A separable layer's taps, channel by channel; null for a layer whose matrix sees every tap.</param>
internal sealed record IntegerLayer(int Taps, int Dilation, bool Rectifies, bool AddsInput, sbyte[]? FiltersQ7, byte[] Shifts, IntegerMatrix Matrix);

internal sealed record IntegerCodebook(int FirstInput, IntegerMatrix Matrix);

/// <summary>What version 2 adds to the <see cref="Timing"/>.</summary>
internal sealed record Pace(int HopsPerFrame, int FramesPerPass, int CodedFrames, int HangoverHops, int PauseSteps)
{
    public int HopsPerStep => HopsPerFrame * FramesPerPass / CodedFrames;

    /// <summary>False where the endpointer alone finds the utterances.</summary>
    public bool KnowsSpeech => HangoverHops > 0;
}

/// <summary>Everything between the endpointer and the codes.</summary>
/// <param name="Pace">Null for version 1.</param>
internal sealed record QuantizerParts(
    int LeadHops,
    int TailHops,
    short[] FeatureMeansQ6,
    short[] FeatureGainsQ8,
    IReadOnlyList<IntegerLayer> Layers,
    IReadOnlyList<IntegerCodebook> Codebooks,
    Pace? Pace = null);

internal abstract record HmmParts;

/// <summary>The HMMs of version 1.</summary>
/// <param name="OutputCostsQ3">For each stream, code and state, in that order.</param>
internal sealed record TableHmms(int OtherCount, short[] EnterCostsQ8, short[] StayCostsQ8, byte[] OutputCostsQ3) : HmmParts;

/// <summary>The HMMs of version 2.</summary>
/// <param name="Speech">The log-odds that someone is speaking.</param>
/// <param name="SkipCost">In nats, as is <paramref name="SpeechEvidence"/>.</param>
internal sealed record RowHmms(IReadOnlyList<WordHmm> Words, Row Speech, IReadOnlyList<Background> Backgrounds, float SkipCost, float SpeechEvidence) : HmmParts;

/// <summary>A score in nats that a word's states must beat: that of the best row, and so much for the square of the sound's length.</summary>
internal sealed record Background(Row[] Rows, float EnergyWeight = 0)
{
    /// <summary>What an <see cref="EnergyWeight"/> of 1 is in the file.</summary>
    public const float EnergyWeightQ16 = 256 * Row.CostQ8PerNat * MatrixLayout.CodewordStep * MatrixLayout.CodewordStep / (Row.Unit * Row.Unit);

    public float Score(float[] sound) => Rows.Max(row => row.Score(sound)) + (EnergyWeight * TensorPrimitives.SumOfSquares<float>(sound));
}

/// <param name="Enter">Each state's cost of being entered, in nats.</param>
/// <param name="Background">The background that the states are measured against, counted from 1; or 0.</param>
internal sealed record WordHmm(Row[] States, float[] Enter, float[] Stay, int Background = 0)
{
    /// <summary>The same word with a head start, in nats. It is spread over the states, each of which has room for only so much.</summary>
    public WordHmm Favoured(double lead) => this with { Enter = Array.ConvertAll(Enter, cost => cost - (float)(lead / Enter.Length)) };
}

/// <summary>A score in nats that is linear in a frame's sound: its codewords side by side, in units of <see cref="Unit"/>.</summary>
internal sealed record Row(float[] Weights, float Bias)
{
    /// <summary>What the last layer gives for a value of 1, which is how much one speech sound varies.</summary>
    public const int Unit = 512;

    public const float CostQ8PerNat = 256 / 0.6931472f;

    public float Score(ReadOnlySpan<float> sound) => TensorPrimitives.Dot(Weights, sound) + Bias;

    /// <summary>Half the square of the sound's length, less half the square of its distance from <paramref name="centre"/>.</summary>
    public static Row Around(float[] centre) => new(centre, -TensorPrimitives.SumOfSquares<float>(centre) / 2);

    /// <summary>The same, for a centre in the units of the last layer.</summary>
    public static Row AroundCodewords(float[] centre) => Around(Array.ConvertAll(centre, value => value / Unit));

    public Row Towards(Row other, float share) => new([.. Weights.Zip(other.Weights, (own, its) => float.Lerp(own, its, share))], float.Lerp(Bias, other.Bias, share));

    public Row Times(float factor) => new(Array.ConvertAll(Weights, weight => weight * factor), Bias * factor);
}

/// <summary>log-odds = offset + margin × slope + margin per frame × its slope, all in bits.</summary>
internal sealed record DecisionParts(
    int ThresholdQ15 = 0,
    int StopShareQ15 = Decider.CertainQ15,
    int LogOddsOffsetQ8 = 0,
    int MarginSlopeQ16 = 0,
    int FrameMarginSlopeQ16 = 1 << 16);
