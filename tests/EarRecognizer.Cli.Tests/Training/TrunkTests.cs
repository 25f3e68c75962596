using System.Diagnostics;
using EarRecognizer.Audio;
using EarRecognizer.Cli.Tests.Boards;
using EarRecognizer.Common;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Cli.Tests.Training;

public sealed class TrunkTests : IDisposable
{
    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [SkippableFact]
    public void ATrainingThatWasKilledGoesOnAndItsTrunkTakesWords()
    {
        Needs.Tool("espeak-ng", "flite");
        foreach (var (take, text) in ((string[])["turn left", "stop computer", "banana down"]).Index())
        {
            AtomicFile.WriteBytes(_desk.PathOf("talk", $"{take}.wav"), WavWriter.ToBytes(FliteWords.Say(text, take)));
            AtomicFile.WriteText(_desk.PathOf("talk", $"{take}.txt"), text);
        }

        string trunk = _desk.PathOf("trunk.earmodel"), unfinished = trunk + ".unfinished", model = _desk.PathOf("m.earmodel");
        string[] command = ["trunk", "--talk", _desk.PathOf("talk"), "--epochs", "2", "--out", trunk];
        string checkpoint = Path.Combine(unfinished, "full.checkpoint");
        Process first = _desk.Start(command);
        Assert.True(SpinWait.SpinUntil(() => File.Exists(checkpoint) || first.WaitForExit(10), Desk.Patience));
        first.Kill();
        first.WaitForExit();

        ProgramResult second = _desk.Run([.. command, "--json"]);

        Assert.Equal("trunk", Desk.Lines(second).Single().Text("recipe"));
        Assert.Contains($"Going on from {checkpoint}", second.Errors);
        Assert.False(Directory.Exists(unfinished));

        _desk.Json("train", FliteWords.WriteCorpus(_desk.Takes, ["dur", "ileri"], firstTake: 0, takes: 3), "--from", trunk, "--out", model);
        Assert.Equal(["dur", "ileri"], ModelFiles.Load(model).Words);
        static sbyte[] FirstLayer(string file) => ModelReader.Read(ModelFiles.Load(file)).Quantizer.Layers[0].Matrix.Weights;
        Assert.Equal(FirstLayer(trunk), FirstLayer(model));
    }
}
