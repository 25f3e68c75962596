using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recognition;
using Xunit.Abstractions;

namespace EarRecognizer.Recognition.Tests;

public class ModelFuzzTests(ITestOutputHelper output)
{
    private static readonly short[] Word = ((double[])[.. Signals.Silence(0.05), .. Signals.Vowel(0.15, 100_000)]).Pcm();

    [Theory]
    [InlineData("version 1")]
    [InlineData("version 2")]
    [InlineData("carried")]
    public void ATamperedModelWithAGoodChecksumIsRefusedOrRunsSafely(string kind)
    {
        Model original = kind switch { "version 1" => TinyModels.FirstRelease("crowd"), "version 2" => ToneModels.Waking, _ => ToneModels.Waking.ForStockImage() };
        int[] fields = Tampering.FieldsOf(original);
        var (random, rounds, ran) = (new Random(1), Tampering.Rounds(usual: 400), 0);
        for (int round = 0; round < rounds; round++)
        {
            byte[] bytes = ModelBuilder.Seal(Tampering.Change(original.Bytes, fields, random));
            Model? model = null;
            if (Record.Exception(() => model = kind == "carried" ? Model.Parse(PlainModel.Carrying(bytes)).ForStockImage() : Model.Parse(bytes)) is { } error)
            {
                Assert.IsType<ModelFormatException>(error);
                continue;
            }

            Assert.True(Record.Exception(model!.ForStockImage) is null or ModelFormatException);
            IReadOnlyList<Utterance> heard = Transcriber.Transcribe(model, Word);
            Assert.True(model.Version > 1 || heard.Count == 1);
            Assert.All(heard, word => Assert.InRange(word.ConfidenceQ15, 0, Decider.CertainQ15));
            Assert.All(heard, word => Assert.Equal(word.IsAccepted ? model.Codes[word.BestWord] : RobotCodes.NotRecognized, word.Code));
            ran++;
        }

        output.WriteLine($"{kind}: {ran} of {rounds} ran, and the rest were refused.");
        Assert.InRange(ran, rounds / 10, rounds * 9 / 10);
    }
}
