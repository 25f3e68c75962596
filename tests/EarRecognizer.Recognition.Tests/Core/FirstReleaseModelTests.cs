using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Evaluation;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Recognition.Tests;

/// <summary>Models that release 1.0 wrote must keep working. The files are never written anew.</summary>
public class FirstReleaseModelTests
{
    [Fact]
    public void APersonalModelKnowsItsTakes()
    {
        Model model = TinyModels.FirstRelease("personal");

        Assert.Equal(["dur", "ileri", "sağ"], model.Words);
        Assert.Equal([5, 1, 2], model.Codes);
        Assert.Equal(1, new Evaluator(model).Evaluate(Corpus.Scan(Fixture("capture")), IWorkLog.None).Obeyed);
    }

    [Fact]
    public void ACrowdModelObeysASynthesizedWord()
    {
        Model model = TinyModels.FirstRelease("crowd");

        Assert.Equal(["up", "down", "left", "right", "stop", "go", "yes"], model.Words);
        Assert.Equal(3, Assert.Single(Transcriber.Transcribe(model, AudioFile.Read(Fixture("left.wav")))).Code);
    }

    private static string Fixture(string name) => Repository.PathOf("tests/fixtures/v1/" + name);
}
