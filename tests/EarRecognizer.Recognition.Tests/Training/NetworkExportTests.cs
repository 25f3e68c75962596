using EarRecognizer.Audio;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Recognition;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Recognition.Tests;

public class NetworkExportTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheIntegersAndTheNetworkThatIsMadeOfThemAgainScoreAsTheNetworkDid(bool isLight)
    {
        var random = new Random(1);
        CausalNetwork network = SmallNetworks.Create(isLight, seed: 1);
        Example[] examples = [.. Enumerable.Range(0, 9).Select(_ => SmallNetworks.Example(network.Shape, frames: 300, WordTrial.NoWord, random))];
        var (trunk, words) = new NetworkExporter(network, examples[1..]).Export(random);
        Row[] rows = [trunk.Speech, .. words.SelectMany(word => word.States)];
        int[] outputs = [CausalNetwork.SpeechOutput, .. Enumerable.Range(CausalNetwork.FirstWordOutput, rows.Length - 1)];
        float[][] expected = Scores(network, examples[0], outputs);

        // Rounding to 8 bits is all that parts the two networks. The firmware also moves each sound to a codeword.
        Assert.InRange(ErrorShare(expected, Scores(NetworkImporter.Import(trunk, words), examples[0], outputs)), 0, 0.002);
        Assert.InRange(ErrorShare(expected, [.. new FrameCoder(trunk.Quantizer).Sounds(examples[0].FeaturesQ6).Select(sound => Array.ConvertAll(rows, row => row.Score(sound)))]), 0, 0.08);
        Assert.Equal(isLight ? 0 : PhoneStates.Count, trunk.Phones.Length);
    }

    [Fact]
    public void TheShippedTrunkNamesTheSameSoundsAsANetworkAndAfterBeingRoundedAgain()
    {
        var trunk = Trunk.Of(Trunk.Shipped);
        CausalNetwork network = NetworkImporter.Import(trunk, wordCount: 0, new Random(1));
        short[] featuresQ6 = Cepstra.Of(AudioFile.Read(Repository.PathOf("tests/fixtures/v1/left.wav")));
        float[][] expected = [.. new NetworkWorker(network).Score(featuresQ6).Chunk(network.Head.OutputWidth).Select(scores => scores[..PhoneStates.Count])];
        IntegerLayer[] again = [.. Enumerable.Range(0, trunk.Quantizer.Layers.Count - 1).Select(index => NetworkExporter.Round(network, index)), trunk.Quantizer.Layers[^1]];

        Assert.All((QuantizerParts[])[trunk.Quantizer, trunk.Quantizer with { Layers = again }], quantizer =>
            Assert.InRange(ErrorShare(expected, [.. new FrameCoder(quantizer).Sounds(featuresQ6).Select(sound => Array.ConvertAll(trunk.Phones, row => row.Score(sound)))]), 0, 0.1));
    }

    [Fact]
    public void ATrunkIsReadBackFromAModelThatWasBuiltOnIt()
    {
        var trunk = Trunk.Of(Trunk.Shipped);
        WordHmm word = new([trunk.Speech], [0], [0], Trunk.CentreBackground);
        var again = Trunk.Of(trunk.With("again", "built", new VocabularyPlan(["go", "stop"]).Resolve(), [word, word]).Build());
        float[][] Numbers(Trunk of) => [.. of.Centres.Concat(of.Phones).Select(row => (float[])[row.Bias / 10, .. row.Weights])];

        Assert.InRange(ErrorShare(Numbers(trunk), Numbers(again)), 0, 1e-4);
        Assert.Contains("no trunk", Assert.Throws<Common.UserException>(() => Trunk.Of(TinyModels.FirstRelease("drive"))).Message);
    }

    private static float[][] Scores(CausalNetwork network, Example example, int[] outputs)
    {
        var worker = new NetworkWorker(network);
        network.Scale.Apply(example.FeaturesQ6, worker.Input);
        worker.Forward(example.Frames);
        return [.. worker.Scores.Chunk(network.Head.OutputWidth).Take(example.Steps).Select(scores => Array.ConvertAll(outputs, output => scores[output]))];
    }

    /// <summary>The squared error, as a share of how much each column varies.</summary>
    private static double ErrorShare(float[][] expected, float[][] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        float[] means = [.. expected[0].Select((_, column) => expected.Average(row => row[column]))];
        double Squares(IEnumerable<float[]> others) => expected.Zip(others, (row, other) => row.Zip(other, (a, b) => Math.Pow(a - b, 2)).Sum()).Sum();
        return Squares(actual) / Squares(expected.Select(_ => means));
    }
}
