using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Words;

/// <summary>
/// Fits a crowd model to one voice and microphone. Only the network's first layer learns, which is where a channel
/// shows. The rest, which tells the words from all other speech, stays as the crowd made it.
/// </summary>
internal static class Adaptation
{
    private const int SceneCount = 300;
    private const double CommandWeight = 14;
    private const double Harshness = 0.4;

    /// <param name="takes">By word, for some of the words that the ground <see cref="Ground.HasTrained"/>.</param>
    public static Trunk Apply(Ground ground, Vocabulary vocabulary, IReadOnlyList<Spoken[]> takes, Surroundings surroundings, int seed)
    {
        string[] trained = [.. vocabulary.Words.Select(word => word.Text).Where(ground.HasTrained)];
        int stopWord = vocabulary.StopWord < 0 ? WordTrial.NoWord : Array.IndexOf(trained, vocabulary.Words[vocabulary.StopWord].Text);
        CausalNetwork network = NetworkImporter.Import(ground.Trunk, [.. trained.Select(word => ground.Words[word])]);
        var maker = new ExampleMaker(
            new Cast { Commands = takes, CommandWeight = CommandWeight },
            surroundings with { Harshness = Harshness },
            new Labeller(trained.Index().ToDictionary(word => word.Item, word => word.Index, WordNames.Comparer), stopWord),
            network.Shape);
        var schedule = new NetworkSchedule(Rounds: 1)
        {
            PassesPerRound = 2,
            Rate = 0.002f,
            Decay = 0,
            PhoneWeight = 0,
            VoiceWeight = 0,
            SpeechWeight = 0.02f,
            StopWord = stopWord,
            ExamplesPerShard = network.Shape.IsLight ? 8 : 2,
            TrainedLayers = 1,
        };
        new NetworkTrainer(network, schedule).Train(round => maker.Round(SceneCount, seed, round), seed, Common.IWorkLog.None);
        IntegerLayer[] layers = [.. ground.Trunk.Quantizer.Layers.Select((layer, index) => index < schedule.TrainedLayers ? NetworkExporter.Round(network, index) : layer)];
        return ground.Trunk with { Quantizer = ground.Trunk.Quantizer with { Layers = layers } };
    }
}
