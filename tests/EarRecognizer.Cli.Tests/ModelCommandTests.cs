using System.Text.Json.Nodes;
using EarRecognizer.Audio;
using EarRecognizer.Common;

namespace EarRecognizer.Cli.Tests;

/// <summary>train, recognize, eval, inspect and export, as a script would use them.</summary>
public sealed class ModelCommandTests(ModelCommandTests.Trained trained) : IClassFixture<ModelCommandTests.Trained>
{
    private static readonly string[] Words = ["ileri", "sağa", "dur"];

    private readonly TempFolder _folder = trained.Folder;

    [Fact]
    public void TrainSaysWhichRecipeItChoseAndInspectShowsWhatWasAskedFor()
    {
        JsonNode model = Assert.Single(Lines(Ear.Run("inspect", trained.Model, "--json")));

        Assert.Contains("personal recipe", trained.Result.Errors);
        Assert.Equal(("personal", 3, 200), ((string?)model["recipe"], (int)model["formatVersion"]!, (int)model["stopCode"]!));
        Assert.Equal(
            ["ileri 1 True", "sağa 2 False", "dur 200 False"],
            model["words"]!.AsArray().Select(word => $"{word!["word"]} {word["code"]} {(bool)word["motion"]!}"));
    }

    [Theory]
    [InlineData("tr_TR.UTF-8")]
    [InlineData("de_DE.UTF-8")]
    public void RecognizeKeepsItsContractInAnyLocaleAndGoesOnAfterABadFile(string locale)
    {
        string bad = _folder.PathOf(locale + " cut.wav"), good = _folder.PathOf(locale + " söz.WAV");
        byte[] wav = WavWriter.ToBytes([.. new short[4000], .. FliteWords.Say("sağa", 20), .. new short[4000]]);
        File.WriteAllBytes(bad, wav[..30]);
        File.WriteAllBytes(good, wav);

        ProgramResult result = Ear.Run(
            new Dictionary<string, string> { ["LC_ALL"] = locale }, "recognize", bad, "missing.wav", good, "--model", trained.Model, "--threshold", "0.25", "--json");

        JsonNode[] lines = Lines(result, exitCode: 1);
        Assert.Equal([bad, "missing.wav", good], lines.Select(line => (string?)line["file"]));
        Assert.All(lines[..2], line => Assert.Contains((string)line["file"]!, (string?)line["error"]));
        JsonNode utterance = Assert.Single(lines[2]["utterances"]!.AsArray())!;
        Assert.Equal(("sağa", true), ((string?)utterance["best"], (bool)utterance["accepted"]!));
        Assert.Equal(0.5, (double)utterance["start"]!, 0.15);
        Assert.Equal(0.5 + (FliteWords.Say("sağa", 20).Length / 8000.0), (double)utterance["end"]!, 0.15);
        Assert.InRange((double)utterance["confidence"]!, 0.25, 1);
    }

    [Fact]
    public void EvalCountsCommandsAndOtherWordsApart()
    {
        string corpus = FliteWords.WriteCorpus(_folder.PathOf("test"), [.. Words, "banana"], firstTake: 10, takes: 4);
        File.WriteAllText(Path.Combine(corpus, "dur", ".DS_Store"), "x");
        File.WriteAllBytes(Path.Combine(corpus, "dur", "rms_silent.wav"), WavWriter.ToBytes(new short[8000]));

        JsonNode card = Assert.Single(Lines(Ear.Run("eval", corpus, "--model", trained.Model, "--threshold", "0", "--json")));

        Assert.Equal((13, 4, 0.9231, 1.0), ((int)card["clips"]!, (int)card["otherClips"]!, (double)card["accuracy"]!, (double)card["falseAccepts"]!));
        Assert.Equal((4, 1), ((int)card["confusion"]!["dur"]!["dur"]!, (int)card["confusion"]!["dur"]!["(none)"]!));
        string text = Ear.Run("eval", corpus, "--model", trained.Model).Output;
        Assert.DoesNotContain('\e', text);
        Assert.StartsWith($"Measured the model 'personal' in {trained.Model},", text);
    }

    [Fact]
    public void ExportWritesTheModelsOwnBytes()
    {
        string folder = _folder.PathOf("tables");

        Assert.Equal(0, Ear.Run("export", trained.Model, "--out", folder, "--name", "Mine").ExitCode);

        IEnumerable<byte> bytes = Directory.GetFiles(folder, "MineTablesPart*.g.cs").Order(StringComparer.Ordinal).SelectMany(File.ReadLines)
            .Where(line => line.EndsWith(',')).SelectMany(line => line.Split(',', StringSplitOptions.RemoveEmptyEntries)).Select(byte.Parse);
        Assert.Equal(File.ReadAllBytes(trained.Model), bytes);
    }

    [Theory]
    [InlineData(2, "nothing to train on", "train", "--out", "OUT")]
    [InlineData(2, "--recipe", "train", "CORPUS", "--out", "OUT", "--recipe", "best")]
    [InlineData(2, "word=number", "train", "CORPUS", "--out", "OUT", "--codes", "dur")]
    [InlineData(1, "'geri' has 0", "train", "CORPUS", "--out", "OUT", "--words", "dur,geri")]
    [InlineData(1, "nowhere", "train", "nowhere", "--out", "OUT")]
    [InlineData(1, "not a file name", "train", "CORPUS", "--out", "CORPUS")]
    [InlineData(2, "--noise", "eval", "CORPUS", "--snr", "5")]
    [InlineData(2, "0 to 1", "recognize", "CORPUS", "--threshold", "80")]
    [InlineData(1, "drive-light", "inspect", "drvie")]
    [InlineData(1, "not an EarRecognizer model", "inspect", "TAKE")]
    public void AMistakeGetsItsCauseAndWritesNothing(int exitCode, string cause, params string[] arguments)
    {
        string output = _folder.PathOf("never.earmodel");
        var places = new Dictionary<string, string> { ["OUT"] = output, ["CORPUS"] = trained.Corpus, ["TAKE"] = Path.Combine(trained.Corpus, "dur", "rms_0.wav") };

        ProgramResult result = Ear.Run([.. arguments.Select(argument => places.GetValueOrDefault(argument, argument))]);

        Assert.Equal((exitCode, "", false), (result.ExitCode, result.Output, File.Exists(output)));
        Assert.Contains(cause, result.Errors);
        Assert.DoesNotContain("   at ", result.Errors);
    }

    [SkippableFact]
    public void ALightModelIsLearnedFromSynthesizedVoices()
    {
        string espeak = Needs.Tool("espeak-ng"), model = _folder.PathOf("typed.earmodel"), said = _folder.PathOf("said.wav");
        ExternalProgram.Run(espeak, ["-v", "en-us", "-w", said, "forward"]);

        Assert.Equal(0, Ear.Run("train", "--say", "forward,halt", "--light", "--epochs", "4", "--out", model).ExitCode);

        Assert.Equal("forward", (string?)Assert.Single(Lines(Ear.Run("recognize", said, "--model", model, "--json")))["utterances"]![0]!["best"]);
    }

    private static JsonNode[] Lines(ProgramResult result, int exitCode = 0)
    {
        Assert.True(result.ExitCode == exitCode, result.Errors);
        return [.. result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
    }

    public sealed class Trained : IDisposable
    {
        public Trained()
        {
            Corpus = FliteWords.WriteCorpus(Folder.PathOf("my wörds"), Words, firstTake: 0, takes: 3);
            Model = Folder.PathOf("modèles", "mine.earmodel");
            Result = Ear.Run("train", Corpus, "--words", string.Join(',', Words), "--stop", "dur", "--codes", "dur=200", "--still", "sağa", "--out", Model);
        }

        internal TempFolder Folder { get; } = new();

        internal string Corpus { get; }

        internal string Model { get; }

        internal ProgramResult Result { get; }

        public void Dispose() => Folder.Dispose();
    }
}
