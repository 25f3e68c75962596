using System.Net.Http.Json;
using System.Text.Json.Nodes;
using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Studio.Teaching;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Studio.Tests;

/// <summary>A corpus with a grammar: its file, its words and its training.</summary>
public sealed class GrammarTests : IDisposable
{
    private readonly TempFolder _corpus = new();

    private string GrammarPath => _corpus.PathOf(GrammarFile.Name);

    public void Dispose() => _corpus.Dispose();

    [Fact]
    public async Task WordsBecomeAGrammarAndComeBackAndNoTextIsLostOnTheWay()
    {
        await using TestStudio studio = await StartAsync();
        await studio.PostAsync("api/vocabulary", new { words = new[] { "sola", "dur" } });
        await studio.PostAsync("api/words", new { word = "lamba", code = 30, isMotion = false });
        string wordsBefore = (await studio.GetAsync("api/state"))["words"]!.ToJsonString();

        await studio.PostAsync("api/grammar-from", new { model = (string?)null });
        JsonNode started = await studio.GetAsync("api/grammar");
        Assert.Matches(@"sola \{code=3\}\s+\| dur \{code=5\}\s+\| lamba \{code=30\} \{still\};", (string)started["text"]!);

        // It is longer than any other request may be, and the corpus's own stop word stays although it is left out.
        string sound = $"// {new string('ğ', StudioServer.MaxBodyBytes)}\npublic <main> = ileri <1-9> {{code=1}};";
        string revision = await WriteAsync(studio, sound, (string)started["revision"]!);
        string[] words = Words(await studio.GetAsync("api/state"));
        Assert.Equal(["dur", "ileri"], words);

        revision = await WriteAsync(studio, sound + "\npublic <other> = (geri;", revision);
        JsonNode faulty = await studio.GetAsync("api/state");
        Assert.Equal(3, (int?)faulty["grammar"]!["mistake"]!["line"]);
        Assert.Equal(words, Words(faulty));
        Assert.Contains("line 3", await TestStudio.ErrorOf(await studio.Http.PostAsJsonAsync("api/export", new { })));
        Assert.Contains("not plain text", await TestStudio.ErrorOf(await studio.Http.PostAsync($"api/grammar?revision={revision}", new StringContent("a\0"))));
        Assert.Equal(sound + "\npublic <other> = (geri;", File.ReadAllText(GrammarPath));
        Assert.False(Directory.Exists(_corpus.PathOf("_discarded")));

        File.WriteAllText(GrammarPath, "from an editor");
        await WriteAsync(studio, "from the page", revision);
        (await studio.Http.DeleteAsync("api/grammar")).EnsureSuccessStatusCode();

        Assert.Equal(["from an editor", "from the page"], Directory.GetFiles(_corpus.PathOf("_discarded")).Select(File.ReadAllText).Order());
        Assert.Equal(wordsBefore, (await studio.GetAsync("api/state"))["words"]!.ToJsonString());
    }

    [SkippableFact]
    public async Task TrainingUsesTheTakesAndTellsOfFreeCodesOfTheBoardsLimitAndOfTwins()
    {
        Needs.Tool("espeak-ng");
        string[] parts = ["up", "down", "left", "right", "go", "yes"];
        string pairs = string.Join(" | ", parts.SelectMany(_ => parts, (first, second) => $"{first} {second}").Select((phrase, index) => $"{phrase} {{code={30 + index}}}"));
        FliteWords.WriteCorpus(_corpus.Root, ["ileri"], firstTake: 1, takes: 3);
        ToneWords.WriteCorpus(_corpus.Root, ["lamp", "banana"], firstTake: 1, takes: 1);
        File.WriteAllText(GrammarPath, $"public <main> = ileri {{code=1}} | lamp\n| {pairs};");
        await using TestStudio studio = await StartAsync();
        await studio.PostAsync("api/from", new { model = "drive" });

        await studio.PostAsync("api/train");

        JsonNode state = await studio.GetAsync("api/state");
        string advice = string.Join('\n', state["report"]!["advice"]!.AsArray());
        Assert.Contains("'lamp' on line 1 has no code", advice);
        Assert.Contains("The takes of 'lamp' were not used", advice);
        Assert.Contains("too large for the board", advice);
        Assert.Contains("takes of 'banana'", (string?)Assert.Single(state["folderWarnings"]!.AsArray()));
        Assert.Equal((3, false), ((int)state["report"]!["takes"]!, (bool)state["isModelOutdated"]!));

        Model model = ModelFiles.Load(_corpus.PathOf(ModelShelf.FileName));
        bool IsSpelt(string word) => ModelReader.Read(model).Phrasing!.Lexicon.Single(entry => entry.Text == word).Hmm.Background == Trunk.PhoneBackground;
        Assert.Equal((false, true), (IsSpelt("ileri"), IsSpelt("lamp")));
        Assert.Contains("too large for a board", await TestStudio.ErrorOf(await studio.Http.PostAsJsonAsync("api/flash", new { model = Lesson.ModelName })));
        await Assert.ThrowsAsync<UserException>(() => TestStudio.StartAsync(_corpus.Root, model: model));

        // Only training hears that these sound the same. Its finding stays in place until the text changes.
        string revision = await WriteAsync(studio, "public <main> = right {code=4}\n  | write {code=20};", (string)state["grammar"]!["revision"]!);
        Assert.True((bool)(await studio.GetAsync("api/state"))["isModelOutdated"]!);
        Assert.Contains("sounds the same", await TestStudio.ErrorOf(await studio.Http.PostAsync("api/train", null)));
        JsonNode mistake = (await studio.GetAsync("api/state"))["grammar"]!["mistake"]!;
        Assert.Equal((2, 5), ((int)mistake["line"]!, (int)mistake["column"]!));
        await WriteAsync(studio, "public <main> = right {code=4};", revision);
        Assert.Null((await studio.GetAsync("api/state"))["grammar"]!["mistake"]);
    }

    [SkippableFact]
    public async Task ThatWasStartsAnEmptyCorpusFromRoversGrammarAndAWakeWordNeedsNoList()
    {
        Needs.Tool("espeak-ng", "flite");
        await using TestStudio studio = await TestStudio.StartAsync(_corpus.Root, model: ModelFiles.Shipped("rover"));
        await studio.NextAsync("sound");
        await studio.SpeakAsync(Pcm.ToFloats([.. Speech.Say(1, "stop"), .. Speech.Say(2)]), AudioFile.SampleRate);
        await studio.NextAsync("heard", heard => heard["utterances"]!.AsArray().Count > 0);

        await studio.PostAsync("api/heard", new { id = 1, word = "reverse", speaker = "ann" });
        await studio.PostAsync("api/wake", new { word = "computer" });

        JsonNode state = await studio.GetAsync("api/state");
        Assert.Equal((ModelFiles.RoverGrammar(), "drive"), (File.ReadAllText(GrammarPath), (string?)state["from"]));
        Assert.Equal("reverse", Assert.Single(Corpus.Scan(_corpus.Root)).Word);
        Assert.Equal("computer", (string?)Assert.Single(state["words"]!.AsArray(), word => (int)word!["code"]! == RobotCodes.None)!["word"]);
    }

    private static string[] Words(JsonNode state) => [.. state["words"]!.AsArray().Where(word => !(bool)word!["isOfNumbers"]!).Select(word => (string)word!["word"]!)];

    private static async Task<string> WriteAsync(TestStudio studio, string text, string revision)
    {
        using HttpResponseMessage response = await studio.Http.PostAsync($"api/grammar?revision={revision}", new StringContent(text));
        return (string)(await response.EnsureSuccessStatusCode().Content.ReadFromJsonAsync<JsonNode>())!["revision"]!;
    }

    private Task<TestStudio> StartAsync() => TestStudio.StartAsync(_corpus.Root, model: ToneModels.Full);
}
