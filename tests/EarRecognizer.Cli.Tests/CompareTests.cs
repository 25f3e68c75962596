using System.Text.Json;
using EarRecognizer.Audio;
using EarRecognizer.Cli.Methods;
using EarRecognizer.Common;

namespace EarRecognizer.Cli.Tests;

public sealed class CompareTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TheDefaultSetRunsAndTheReportKeepsWordsAsText()
    {
        string Spoken(string name, int firstTake, int takes)
        {
            string corpus = FliteWords.WriteCorpus(_folder.PathOf(name), ["dur", "ileri", "banana"], firstTake, takes);
            Directory.Move(Path.Combine(corpus, "ileri"), Path.Combine(corpus, "kü&i"));
            return corpus;
        }

        string test = Spoken("test&'", 3, 2);
        File.WriteAllBytes(Path.Combine(test, "dur", "rms_9.wav"), WavWriter.ToBytes(FliteWords.Say("ileri", 9)));
        ProgramResult result = Ear.Run("compare", Spoken("train", 0, 3), test, "--json", "--report", _folder.PathOf("report.html"));

        Assert.True(result.ExitCode == 0, result.Errors);
        JsonElement[] lines = Lines(result);
        Assert.Equal(KnownMethods.Defaults, lines.Select(line => line.GetProperty("method").GetString()));
        Assert.All(lines, line => Assert.Equal(6.0 / 7, line.GetProperty("accuracy").GetDouble(), 0.001));
        Assert.All(lines, line => Assert.InRange(line.GetProperty("pix").GetDouble(), 10, 99));
        string page = File.ReadAllText(_folder.PathOf("report.html"));
        Assert.Contains("<svg", page);
        Assert.Contains("&amp;i</bdi> (1)", page);
        Assert.DoesNotContain("test&'", page);
    }

    [Fact]
    public void ListNamesEveryMethodWithoutFolders() => Assert.Equal(
        KnownMethods.All().Select(method => method.Name),
        Ear.Run("compare", "--list").Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(' ')[0]));

    [Fact]
    public void WhatCannotBeUsedIsAWarningAndTheRestGoesOn()
    {
        string training = Corpus("train", ["ta", "ki", "ko"], 0, 1);
        File.WriteAllBytes(Path.Combine(training, "ta", "empty.wav"), []);
        File.WriteAllBytes(Path.Combine(training, "ta", "mute.wav"), WavWriter.ToBytes(new short[800]));
        File.WriteAllBytes(Path.Combine(training, "ta", "long.wav"), WavWriter.ToBytes(new short[90_000]));
        ProgramResult result = Ear.Run("compare", training, Corpus("test", ["ta", "ki", "ku"], 1, 1));

        Assert.Equal(0, result.ExitCode);
        Assert.All(
            ["empty.wav", "mute.wav is silent", "long.wav is longer", "no training take of 'ku'", "no test take of 'ko'", "ersoy-wide needs 2 takes"],
            warning => Assert.Contains(warning, result.Errors));
        Assert.Matches(@"pitchers-itakura +100\.0%", result.Output);
    }

    [Theory]
    [InlineData("ta ki", "ta", "ersoy-cosh", 1, "needs 2 takes of each word")]
    [InlineData("ta ki", "ku", "ainge-mel", 1, "share no word")]
    [InlineData("ta", "ta", "ainge-mel", 1, "only word")]
    [InlineData("ta ki", "ta", "dtw", 2, "--list")]
    public void WhatCannotWorkIsExplained(string trained, string tested, string method, int exitCode, string message)
    {
        ProgramResult result = Ear.Run("compare", Corpus("train", trained.Split(' '), 0, 1), Corpus("test", [tested], 1, 1), "--method", method);
        Assert.Equal((exitCode, ""), (result.ExitCode, result.Output));
        Assert.Contains(message, result.Errors);
    }

    [Fact]
    public void RecognizeUsesAMethodOnEachWordOfARecording()
    {
        short[] pause = new short[6000];
        File.WriteAllBytes(_folder.PathOf("said.wav"), WavWriter.ToBytes([.. pause, .. ToneWords.Say("ki", 7), .. pause, .. ToneWords.Say("ta", 8)]));
        ProgramResult result = Ear.Run(
            "recognize", _folder.PathOf("gone.wav"), _folder.PathOf("said.wav"), "--method", "pitchers-itakura", "--templates", Corpus("train", ["ta", "ki", "ku"], 0, 2), "--json");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains("no such file", Lines(result)[0].GetProperty("error").GetString());
        JsonElement[] words = [.. Lines(result)[1].GetProperty("utterances").EnumerateArray()];
        Assert.Equal([("ki", true), ("ta", true)], words.Select(word => (word.GetProperty("best").GetString(), word.GetProperty("accepted").GetBoolean())));
        Assert.Equal(0.75, words[0].GetProperty("start").GetDouble(), 0.05);
        Assert.InRange(words[0].GetProperty("confidence").GetDouble(), 0.5, 1);
    }

    [Fact]
    public void RecognizeNeedsBothTheMethodAndItsTemplates() => Assert.Equal(2, Ear.Run("recognize", "a.wav", "--method", "ainge-mel").ExitCode);

    private static JsonElement[] Lines(ProgramResult result) =>
        [.. result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonSerializer.Deserialize<JsonElement>(line))];

    private string Corpus(string name, string[] words, int firstTake, int takes) => ToneWords.WriteCorpus(_folder.PathOf(name), words, firstTake, takes);
}
