using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Words;

/// <summary>
/// How a grammar's word is made from its pronunciation. Within a phrase it is said faster than alone, and runs into its neighbours.
/// Its states are the trunk's own rows, which all such words share, so that a large grammar takes little room or time. All is in nats.
/// </summary>
/// <param name="Allowance">A step counts for the word while a common sound of it is within this of the likeliest.</param>
/// <param name="Slack">By how much the word by itself may fall short of "anything else".</param>
/// <param name="FirstCost">Where it begins a phrase.</param>
/// <param name="LaterCost">Anywhere else.</param>
internal sealed record PhraseWord(float Allowance, float Slack, float FirstCost, float LaterCost)
{
    /// <summary>How much likelier a phrase must be than the same with another amount or tag, on top of the threshold.</summary>
    public const float RivalMargin = 3;

    /// <summary>Typed words fit talk more easily than trained ones, so a phrase that is dropped must nearly have been accepted.</summary>
    public const float RestartSlack = 5;

    private const float CommonPerMille = 33;
    private const int StatesPerVowelHalf = 2;

    /// <summary>How much of read English each of the <see cref="Phones"/> is, in thousandths.</summary>
    private static readonly int[] PerMille = [18, 20, 40, 20, 10, 25, 29, 29, 23, 42, 48, 22, 4, 5, 26, 14, 15, 37, 17, 18, 12, 12, 9, 31, 40, 31, 64, 11, 21, 47, 90, 21, 61, 4, 15, 27, 11, 32, 4];

    /// <summary>It must win over its command's bare word, and costs as much when it comes first, so that "nine four" is no correction.</summary>
    public static PhraseWord Number { get; } = new(Allowance: 2.2f, Slack: -3, FirstCost: 18, LaterCost: 18);

    /// <summary>It makes a command by itself, so nothing else stands between talk and the robot.</summary>
    public static PhraseWord Lone { get; } = new(Allowance: 1.5f, Slack: -1, FirstCost: 0, LaterCost: 5);

    /// <summary>It may be slurred, as the rest of its phrase vouches for it.</summary>
    public static PhraseWord Joined { get; } = new(Allowance: 1.5f, Slack: 25, FirstCost: 0, LaterCost: 5);

    /// <summary>One of the <see cref="PhoneStates"/> for each state. A vowel takes at least 60 ms, and a consonant 30.</summary>
    public static byte[] StatesOf(byte[] phones) => [.. PhoneStates.Of(phones).SelectMany(half => Enumerable.Repeat(half, PhoneStates.IsVowel(half) ? StatesPerVowelHalf : 1))];

    /// <summary>By how much the network, which favours the sounds that it has heard most, underrates one of the <see cref="PhoneStates"/> of speech.</summary>
    public static float RarityOf(int state) => MathF.Log(CommonPerMille / PerMille[PhoneStates.PhoneOf((byte)state)]);

    /// <remarks>The allowance goes into the transitions, so that words of every kind share their rows.</remarks>
    public Entry Of(Trunk trunk, string text, byte[] phones)
    {
        Row[] states = [.. Runs.Thinned(StatesOf(phones), Core.HmmLayout.MaxStatesPerWord).Select(state => trunk.Phones[state] with { Bias = trunk.Phones[state].Bias + RarityOf(state) })];
        float[] transitions = Array.ConvertAll(states, _ => -Allowance);
        return new Entry(text, new WordHmm(states, transitions, transitions, Trunk.PhoneBackground), Slack, FirstCost, LaterCost);
    }
}
