using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Evaluation;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Recognition.Tests;

/// <summary>Models that releases 1.1 and 1.2 wrote must keep working. The files are never written anew.</summary>
public class SecondVersionModelTests
{
    [Fact]
    public void ATaughtModelAndTheLightOneInsideItKnowTheirTakes()
    {
        Model model = ModelFiles.Load(Fixture("v2/taught.earmodel"));

        Assert.Equal((2, false, true), (model.Version, model.IsLight, model.ForStockImage().IsLight));
        Assert.All([model, model.ForStockImage()], each => Assert.Equal(1, new Evaluator(each).Evaluate(Corpus.Scan(Fixture("v1/capture")), IWorkLog.None).Accuracy));
    }

    [Theory]
    [InlineData("light.earmodel", null)]
    [InlineData("drive.earmodel", null)]
    [InlineData("wake.earmodel", "computer")]
    public void ACrowdModelObeysASynthesizedWord(string name, string? wakeWord)
    {
        Model model = ModelFiles.Load(Fixture("v2/" + name));

        Assert.Equal((2, wakeWord), (model.Version, model.Words.ElementAtOrDefault(model.WakeWord)));
        Assert.Equal(3, Assert.Single(Transcriber.Transcribe(model, AudioFile.Read(Fixture(name == "drive.earmodel" ? "speech/left.wav" : "v1/left.wav")))).Code);
    }

    private static string Fixture(string name) => Repository.PathOf("tests/fixtures/" + name);
}
