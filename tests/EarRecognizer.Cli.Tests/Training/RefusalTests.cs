using EarRecognizer.Cli.Tests.Boards;
using EarRecognizer.Common;

namespace EarRecognizer.Cli.Tests.Training;

public sealed class RefusalTests : IDisposable
{
    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Theory]
    [InlineData(2, "belong to the crowd recipe", "train CORPUS --recipe personal --light")]
    [InlineData(2, "belong to the crowd recipe", "train CORPUS --recipe basic --epochs 2")]
    [InlineData(2, "The basic recipe has no", "train CORPUS --recipe basic --say go")]
    [InlineData(2, "The basic recipe has no", "train CORPUS --recipe basic --from FULL")]
    [InlineData(2, "The basic recipe has no", "train CORPUS --recipe basic --wake left")]
    [InlineData(2, "cannot keep the words of --from", "train CORPUS --from FULL --recipe crowd")]
    [InlineData(2, "cannot keep the words of --from", "train CORPUS --from FULL --light")]
    [InlineData(2, "cannot keep the words of --from", "train CORPUS --from FULL --epochs 2")]
    [InlineData(2, "too small to learn a word from its spelling", "train --from LIGHT --say go")]
    [InlineData(2, "'left' was trained as a command", "train --from drive --wake left")]
    [InlineData(2, "'robot' is the wake word, but is not one of the words", "train CORPUS --wake robot")]
    [InlineData(2, "cannot be the wake word and a command too", "train CORPUS --wake stop")]
    [InlineData(2, "cannot be the wake word and a command too", "train CORPUS --wake left --codes left=3")]
    [InlineData(2, "nothing to train on", "train --from none")]
    [InlineData(1, "Add another word", "train --say go")]
    [InlineData(1, "'?!' has nothing to pronounce", "train --say go,?!")]
    [InlineData(1, "has no trunk to build on", "train CORPUS --from OLD")]
    [InlineData(1, "There is no model file 'drvie'", "train CORPUS --from drvie")]
    [InlineData(1, "not an EarRecognizer model", "train CORPUS --from TAKE")]
    [InlineData(1, "'left' has 1", "train CORPUS --from FULL")]
    [InlineData(2, "A trunk learns from sentences", "trunk CORPUS")]
    [InlineData(2, "--epochs takes a number", "trunk --talk CORPUS --epochs 0")]
    [InlineData(1, "Put the words of a.wav in a.txt", "trunk --talk CORPUS")]
    [InlineData(1, "There is no folder nowhere", "trunk --talk nowhere")]
    public void ARefusalGivesItsCauseAndWritesNothing(int exitCode, string cause, string line)
    {
        var places = new Dictionary<string, string>
        {
            ["CORPUS"] = FliteWords.WriteCorpus(_desk.Takes, ["left", "stop"], firstTake: 0, takes: 1),
            ["TAKE"] = Path.Combine(_desk.Takes, "left", "rms_0.wav"),
            ["OLD"] = Repository.PathOf("tests/fixtures/v1/personal.earmodel"),
            ["FULL"] = _desk.PathOf("full.earmodel"),
            ["LIGHT"] = _desk.PathOf("light.earmodel"),
        };
        File.WriteAllBytes(places["FULL"], ToneModels.Full.Bytes);
        File.WriteAllBytes(places["LIGHT"], ToneModels.Light.Bytes);
        string[] Everything() => [.. Directory.GetFileSystemEntries(_desk.PathOf(), "*", SearchOption.AllDirectories).Order(StringComparer.Ordinal)];
        string[] before = Everything();

        ProgramResult result = _desk.Run([.. line.Split(' ').Select(argument => places.GetValueOrDefault(argument, argument)), "--out", _desk.PathOf("never.earmodel")]);

        Desk.AssertFails(result, exitCode, cause);
        Assert.Equal("", result.Output);
        Assert.Equal(before, Everything());
    }

    [Fact]
    public void WithNoSynthesizerATypedWordIsToldHowToGetOne() => Desk.AssertFails(
        Ear.Run(new Dictionary<string, string> { ["PATH"] = _desk.PathOf() }, "train", "--say", "go,stop", "--out", _desk.PathOf("never.earmodel")), ExitCode.Failed, "apt install espeak-ng");

    [SkippableFact]
    public void AnUnknownLanguageIsToldWhereTheyAreListed()
    {
        Needs.Tool("espeak-ng");
        Desk.AssertFails(_desk.Run("train", "--say", "go,stop", "--language", "elvish", "--out", _desk.PathOf("never.earmodel")), ExitCode.Failed, "espeak-ng --voices");
    }
}
