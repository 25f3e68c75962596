namespace EarRecognizer.Training.Scenes;

/// <summary>A stretch of coded frames, and the word that should win it.</summary>
/// <param name="First">A word may begin from this frame on, and for nothing until <paramref name="Start"/>, where the utterance starts.</param>
/// <param name="End">The frame after the last.</param>
/// <param name="Word">The word's index, or <see cref="NoWord"/>.</param>
/// <param name="OnlyStop">The other words take no part, and the stop word may end anywhere from <paramref name="Start"/> on.</param>
internal readonly record struct WordTrial(int First, int Start, int End, int Word, bool OnlyStop = false)
{
    public const int NoWord = -1;

    /// <summary>The stop word takes no part, so that the others cannot count on it to beat them.</summary>
    public bool WithoutStop { get; init; }

    public float SkipCost { get; init; } = Network.WordLoss.SkipCost;
}

/// <summary>Frames to learn from, with what the network should say of each. Null and <see cref="Speech.PhoneStates.Unknown"/> ask for nothing.</summary>
internal sealed record Example(short[] FeaturesQ6, byte[] States, bool?[] IsSpeech, WordTrial[] Trials)
{
    /// <summary>For some steps, the cepstra of the voice alone.</summary>
    public (int Step, short[] FeaturesQ6)[] Voice { get; init; } = [];

    /// <inheritdoc cref="NumberLabels.Of"/>
    public uint[] Numbers { get; init; } = [];

    public int Frames => FeaturesQ6.Length / Core.Framing.FeatureCount;

    /// <summary>The frames that get codes, and so have labels.</summary>
    public int Steps => States.Length;
}
