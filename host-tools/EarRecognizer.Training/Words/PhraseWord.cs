using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Words;

/// <summary>
/// A grammar's word from its pronunciation. Within a phrase it is said faster than alone, and runs into its neighbours. Its
/// states are the trunk's own rows, which all such words share, so that a large grammar takes little room or time.
/// </summary>
internal static class PhraseWord
{
    public static float K(string name, float usual) => Environment.GetEnvironmentVariable(name) is { } value ? float.Parse(value, System.Globalization.CultureInfo.InvariantCulture) : usual;

    /// <summary>What a word costs that follows another, in nats.</summary>
    public const float LaterCost = 10;

    /// <summary>A step counts for a word with a common sound while that is within this many nats of the likeliest.</summary>
    private const float Allowance = 1.5f;

    /// <summary>The network favours the sounds that it has heard most. So much of that is taken back.</summary>
    private const float RarityShare = 0.6f;
    private const float CommonPerMille = 33;

    /// <summary>How much of read English each of the <see cref="Phones"/> is, in thousandths.</summary>
    private static readonly int[] PerMille = [18, 20, 40, 20, 10, 25, 29, 29, 23, 42, 48, 22, 4, 5, 26, 14, 15, 37, 17, 18, 12, 12, 9, 31, 40, 31, 64, 11, 21, 47, 90, 21, 61, 4, 15, 27, 11, 32, 4];

    public static float RivalMargin => K("RM", 6);

    /// <summary>One of the <see cref="PhoneStates"/> for each state. A vowel takes at least 60 ms, and a consonant 30.</summary>
    public static byte[] StatesOf(byte[] phones) => [.. PhoneStates.Of(phones).SelectMany(half => Enumerable.Repeat(half, PhoneStates.IsVowel(half) ? (int)K("SV", 2) : 1))];

    /// <summary>What is added to the trunk's score for one of the <see cref="PhoneStates"/>.</summary>
    public static float BonusOf(int state) => state == PhoneStates.Silence ? 0 : K("AL", Allowance) + (K("PR", RarityShare) * MathF.Log(CommonPerMille / PerMille[PhoneStates.PhoneOf((byte)state)]));

    public static Entry Of(Trunk trunk, string text, byte[] phones, bool isNumber)
    {
        Row[] states = [.. Runs.Thinned(StatesOf(phones), Core.HmmLayout.MaxStatesPerWord).Select(state => trunk.Phones[state] with { Bias = trunk.Phones[state].Bias + BonusOf(state) })];
        return new Entry(text, new WordHmm(states, new float[states.Length], new float[states.Length], Trunk.PhoneBackground), isNumber ? K("NS", 9) : K("SL", 25), K("FC", 0), isNumber ? K("NC", LaterCost) : K("LC", LaterCost));
    }
}
