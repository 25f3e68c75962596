using EarRecognizer.Training.Scenes;

namespace EarRecognizer.Training.Network;

/// <summary>Where the states of the words lie among a network's outputs, and which words are no plain command.</summary>
/// <param name="Width">Outputs in a frame.</param>
/// <param name="Hesitation">Without such a word, a command must stand alone.</param>
internal readonly record struct WordOutputs(int Words, int States, int First, int Width, int Stop, int Hesitation = WordTrial.NoWord)
{
    public static WordOutputs Of(CausalNetwork network, int stopWord) =>
        new(network.WordCount, network.Shape.StatesPerWord, CausalNetwork.FirstWordOutput, network.Head.OutputWidth, stopWord, network.Hesitates ? network.WordCount - 1 : WordTrial.NoWord);

    /// <summary>The word's first state.</summary>
    public int At(int word, int frame) => (frame * Width) + First + (word * States);
}
