using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Words;

internal static class TypedWord
{
    public static WordHmm Of(Trunk trunk, byte[] phones)
    {
        Row[] states = [.. PhoneStates.Of(phones).Select(state => trunk.Phones[state] with { Bias = trunk.Phones[state].Bias + 1.5f })];
        return new WordHmm(states, new float[states.Length], new float[states.Length], Trunk.PhoneBackground);
    }
}
