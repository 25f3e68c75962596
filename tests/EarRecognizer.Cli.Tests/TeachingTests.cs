using System.Text.Json.Nodes;
using EarRecognizer.Audio;
using EarRecognizer.Cli.Tests.Boards;
using EarRecognizer.Common;
using EarRecognizer.Training.Steering;
using EarRecognizer.VirtualBoard.Demo;

namespace EarRecognizer.Cli.Tests;

/// <summary>The terminal with corpora and files as people bring them.</summary>
public sealed class TeachingTests : IDisposable
{
    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public void FoldersGetTheCodesThatTheyAskForAndAChoiceIsKeptBesideThem()
    {
        string corpus = FliteWords.WriteCorpus(_desk.Takes, ["down", "left", "ışık"], firstTake: 0, takes: 3);
        Directory.Move(Path.Combine(corpus, "ışık"), Path.Combine(corpus, "IŞIK"));
        File.Copy(Path.Combine(corpus, "left", "rms_0.wav"), Path.Combine(corpus, "loose.wav"));

        ProgramResult result = _desk.Run("train", corpus, "--out", _desk.PathOf("m.earmodel"), "--still", "ışık");

        Assert.Matches(@"down +│ +2 │ starts a motion │ drives back", result.Output);
        Assert.Matches(@"IŞIK +│ +7 │ no motion +│ does nothing", result.Output);
        Assert.Contains("warning: There is no stop word", result.Errors);
        Assert.Contains("warning: Leaving out loose.wav", result.Errors);
        Assert.Equal([("IŞIK", 7, true), ("down", 2, false), ("left", 3, false)], CorpusRecord.Read(corpus)!.Words.Select(word => (word.Word, word.Code, word.Still)));
    }

    [Fact]
    public void TrainFollowsTheFirstReleasesStudioAndExportWarnsOfALaterChange()
    {
        string corpus = FliteWords.WriteCorpus(_desk.Takes, ["dur", "geri", "ileri", "sağ"], firstTake: 0, takes: 3), model = Path.Combine(corpus, "my-words.earmodel");
        File.Copy(Repository.PathOf("tests/fixtures/v1/studio/studio.json"), CorpusRecord.PathIn(corpus));

        ProgramResult result = _desk.Run("train", corpus, "--out", model, "--json");

        Assert.Equal(
            ["dur 5 stops", "ileri 21 does nothing", "sağ 4 turns right"],
            Desk.Lines(result).Single()["words"]!.AsArray().Select(word => $"{word!["word"]} {word["code"]} {word["robot"]}"));
        Assert.Contains("Leaving out 'geri'", result.Errors);
        Assert.Contains("train with --codes ileri=1", result.Errors);

        (CorpusRecord.Empty with { Words = [new("sağ", 5)] }).Write(corpus);
        Assert.Contains("now says for sağ. Train again", _desk.Run("export", model, "--out", _desk.PathOf("tables")).Errors);
    }

    [Fact]
    public void EvalFailsWithNoneOfItsModelsWordsUnlessThatIsMeant()
    {
        string corpus = FliteWords.WriteCorpus(_desk.Takes, ["ileri"], firstTake: 0, takes: 1);

        Desk.AssertFails(_desk.Run("eval", corpus), ExitCode.Failed, "is a word of the model 'drive' (the default), whose words are up,");
        JsonNode card = _desk.Json("eval", corpus, "--others-only", "--model", "camera").Single();
        Assert.Equal(("camera", 1), (card.Text("model"), (int)card["otherClips"]!));
    }

    [SkippableFact]
    public void WhatPhonesSaveGivesTheWordOfTheCleanFile()
    {
        string clean = _desk.PathOf("left.wav"), folder = Directory.CreateDirectory(_desk.PathOf("phone")).FullName;
        File.WriteAllBytes(clean, WavWriter.ToBytes(DemoSpeech.Clip("left")));
        string[] names = ["a.3gp", "a.aac", "a.aiff", "a.caf", "a.flac", "a.m4a", "a.webm"];
        ExternalProgram.Run(Needs.Tool("ffmpeg"), ["-i", clean, .. names.SelectMany(name => (string[])["-ar", "48000", .. name == "a.3gp" ? ["-c:a", "aac"] : Array.Empty<string>(), Path.Combine(folder, name)])]);

        JsonNode[] lines = _desk.Json("recognize", folder);

        Assert.Equal(names, lines.Select(line => Path.GetFileName(line.Text("file"))));
        Assert.All(lines.Select(line => line["utterances"]!.AsArray().Single()!), heard => Assert.Equal(("left", true), (heard.Text("best"), (bool)heard["accepted"]!)));
    }

    [SkippableFact]
    public void WithoutFfmpegTheOtherFormatsAreReadAndTheMessageSaysHowToGetIt()
    {
        string folder = Directory.CreateDirectory(_desk.PathOf("files")).FullName;
        string[] names = ["a.aiff", "a.flac", "a.mp3", "a.ogg", "a.opus", "a.wav"];
        ExternalProgram.Run(Needs.Tool("ffmpeg"), ["-i", Repository.PathOf("tests/fixtures/v1/left.wav"), .. names.SelectMany(name => new[] { "-ar", "48000", Path.Combine(folder, name) })]);

        JsonNode[] lines = Desk.Lines(Ear.Run(new Dictionary<string, string> { ["PATH"] = folder }, "recognize", folder, "--json"), ExitCode.Failed);

        Assert.Equal(["left", null, "left", "left", "left", "left"], lines.Select(line => line["utterances"]?[0]!.Text("best")));
        Assert.Matches("a.flac: it is FLAC, which needs the program ffmpeg. Install that with '.* install ffmpeg'", lines[1].Text("error"));
    }

    [Fact]
    public void AWordMayBeAsLongInACaptureAsInAModel() => Assert.Equal(Core.Model.MaxTextBytes, TakeNames.MaxBytes);

    [Theory]
    [InlineData("trian my-words --out m", "There is no command 'trian'. Did you mean 'train'?")]
    [InlineData("evaluate my-words", "There is no command 'evaluate'. Did you mean 'eval'?")]
    [InlineData("recognise a.wav", "There is no command 'recognise'. Did you mean 'recognize'?")]
    [InlineData("help", "There is no command 'help'. Did you mean '--help'?")]
    [InlineData("banana", "There is no command 'banana'.")]
    [InlineData("eval my-words --treshold 1", "There is no option --treshold. Did you mean '--threshold'?")]
    [InlineData("recognize a.wav --modle m", "There is no option --modle. Did you mean '--model'?")]
    [InlineData("train my-words --words one two three --out m", "--words takes commas between its items, and no spaces: --words one,two,three")]
    [InlineData("train --say one two --out m", "--say takes commas between its items, and no spaces: --say one,two")]
    [InlineData("capture my-words --words one, two", "--words takes commas between its items, and no spaces: --words one,two")]
    [InlineData("capture --words one my-words", null)]
    [InlineData("train --words one,two my-words --out m", null)]
    [InlineData("config --set gain=1 buzzer=on", null)]
    [InlineData("eval my-words --gain -3", null)]
    public void ASlipIsToldWhatWasMeant(string line, string? message) => Assert.Equal(message, Slips.In(CommandTree.Create().Parse(line)).SingleOrDefault());
}
