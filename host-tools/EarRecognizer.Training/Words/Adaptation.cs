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
    /// <param name="takes">By word, for some of the words that the ground <see cref="Ground.HasTrained"/>.</param>
    public static Trunk Apply(Ground ground, Vocabulary vocabulary, IReadOnlyList<Spoken[]> takes, Surroundings surroundings, int seed)
    {
        string[] trained = [.. vocabulary.Words.Select(word => word.Text).Where(ground.HasTrained)];
        int stopWord = vocabulary.StopWord < 0 ? WordTrial.NoWord : Array.IndexOf(trained, vocabulary.Words[vocabulary.StopWord].Text);
        CausalNetwork network = NetworkImporter.Import(ground.Trunk, [.. trained.Select(word => ground.Words[word])]);
        var maker = new ExampleMaker(
            new Cast { Commands = takes, CommandWeight = Tune.O("acw", 14) },
            surroundings with { Harshness = Tune.O("ah", 0.4) },
            new Labeller(trained.Index().ToDictionary(word => word.Item, word => word.Index, WordNames.Comparer), stopWord),
            network.Shape);
        var schedule = new NetworkSchedule(Rounds: 1)
        {
            PassesPerRound = (int)Tune.O("apass", 2),
            Rate = Tune.O("alr", 0.002),
            Decay = 0,
            PhoneWeight = 0,
            VoiceWeight = 0,
            SpeechWeight = 0.02f,
            StopWord = stopWord,
            ExamplesPerShard = network.Shape.IsLight ? 8 : 2,
            TrainedLayers = (int)Tune.O("alayers", 1),
        };
        new NetworkTrainer(network, schedule).Train(round => maker.Round((int)Tune.O("asc", 300), seed, round), seed, Common.IWorkLog.None);
        IntegerLayer[] layers = [.. ground.Trunk.Quantizer.Layers.Select((layer, index) => index < schedule.TrainedLayers ? NetworkExporter.Round(network, index) : layer)];
        return ground.Trunk with { Quantizer = ground.Trunk.Quantizer with { Layers = layers } };
    }
}
