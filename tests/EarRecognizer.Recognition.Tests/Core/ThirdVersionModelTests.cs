using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Recognition.Tests;

/// <summary>Models that release 1.3 wrote must keep working. The file is never written anew.</summary>
public class ThirdVersionModelTests
{
    [Fact]
    public void AGrammarsModelKeepsItsModesAndHearsAnAmount()
    {
        Model model = ModelFiles.Load(Repository.PathOf("tests/fixtures/v3/rover.earmodel"));

        Utterance heard = Assert.Single(Transcriber.Transcribe(model, FliteWords.Say("left ninety", take: 10)));

        Assert.Equal(3, model.Version);
        Assert.Equal(["drive", "camera"], model.Modes);
        Assert.Equal((3, "left ninety", 90), ((int)heard.Code, heard.Said.Text, heard.Said.Amount.GetValueOrDefault()));
    }
}
