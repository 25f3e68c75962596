using System.Net.Http.Json;
using System.Text.Json;
using System.Text.Json.Nodes;
using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Studio.Tests;

public sealed class TeachingTests : IDisposable
{
    private readonly TempFolder _corpus = new();

    public void Dispose() => _corpus.Dispose();

    [Fact]
    public async Task KeepsTakesInACorpusThatALaterRunGoesOnFrom()
    {
        await using (TestStudio first = await TestStudio.StartAsync(_corpus.Root))
        {
            await first.PostAsync("api/words", new { word = "sağa", code = 4 });
            await RecordAsync(first, new { word = "sağa", speaker = "Ayşe", takes = 2 }, Speech.Say(1, "sağa", "sağa", "sağa"));
        }

        Clip[] clips = [.. Corpus.Scan(_corpus.Root)];
        Assert.Equal([("sağa", "Ayşe"), ("sağa", "Ayşe")], clips.Select(clip => (clip.Word, clip.Speaker)));
        byte[] replaced = File.ReadAllBytes(clips[0].Path);

        await using TestStudio second = await TestStudio.StartAsync(_corpus.Root);
        JsonNode word = (await second.GetAsync("api/state"))["words"]![0]!;
        Assert.Equal(("sağa", 4, 2), ((string)word["word"]!, (int)word["code"]!, (int)word["takeCount"]!));

        string id = (string)word["takes"]![0]!["id"]!;
        JsonNode picture = await second.GetAsync($"api/take?id={Uri.EscapeDataString(id)}");
        Assert.Null(picture["flaw"]);
        Assert.Equal(FliteWords.Say("sağa", 1).Length / 8000.0, ((double)picture["end"]! - (double)picture["start"]!) * (double)picture["seconds"]!, 0.15);

        await RecordAsync(second, new { word = "sağa", speaker = "Ayşe", takes = 1, replaces = id }, Speech.Say(7, "sağa"));
        Assert.Equal([2, 3], new TakeStore(_corpus.Root).List("sağa").Select(take => take.Number));
        Assert.Equal(replaced, File.ReadAllBytes(Directory.GetFiles(_corpus.PathOf("_discarded", "sağa")).Single()));
    }

    [Fact]
    public async Task GoesOnToTheNextWordByItselfAndDropsTakesTooMany()
    {
        await using TestStudio studio = await TestStudio.StartAsync(_corpus.Root);
        await studio.PostAsync("api/vocabulary", new { words = new[] { "computer", "stop" } });
        await studio.NextAsync("state");
        await studio.PostAsync("api/recording", new { word = "computer", speaker = "ann", takes = 1, then = new[] { new { word = "stop", takes = 2 } } });
        await studio.NextModeAsync("sampling");

        await studio.SpeakAsync([.. Speech.Say(1, "computer", "computer", "computer", "computer"), .. Speech.Say(5)]);
        await studio.NextAsync("state", state => state["recording"] is { } next && (string?)next["word"] == "stop" && !(bool)next["awaitsPause"]!);
        await studio.SpeakAsync(Speech.Say(1, "stop", "stop"));
        await studio.NextAsync("state", state => state["recording"] is null);

        // "computer" has three syllables and "stop" one, so their lengths tell them apart.
        Assert.Equal(
            [("computer", true), ("stop", false), ("stop", false)],
            Corpus.Scan(_corpus.Root).Select(clip => (clip.Word, AudioFile.Read(clip.Path).Length > FliteWords.Say("computer", 1).Length)));
    }

    [Fact]
    public async Task GivesEachWordItsOwnCodeAndKeepsARemovedWordsTakes()
    {
        ToneWords.WriteCorpus(_corpus.Root, ["hop", "up"], firstTake: 1, takes: 1);
        await using TestStudio studio = await TestStudio.StartAsync(_corpus.Root);
        async Task<string[]> Words() => [.. (await studio.GetAsync("api/state"))["words"]!.AsArray().Select(word => $"{word!["word"]}={word["code"]} ({word["takeCount"]})")];

        await studio.PostAsync("api/words", new { word = "Stop" });
        Assert.Equal(["hop=7 (1)", "up=1 (1)", "Stop=5 (0)"], await Words());

        await studio.PostAsync("api/words", new { word = "HOP", code = 1 });
        await studio.Http.DeleteAsync("api/words?word=up");
        Assert.Equal(["hop=1 (1)", "Stop=5 (0)"], await Words());

        await studio.PostAsync("api/words", new { word = "up" });
        Assert.Equal(["hop=1 (1)", "Stop=5 (0)", "up=7 (1)"], await Words());
    }

    [Fact]
    public async Task LeavesAWordListOfALaterReleaseAlone()
    {
        const string later = """{"version":3,"words":[],"removed":[]}""";
        File.WriteAllText(_corpus.PathOf("studio.json"), later);
        await using TestStudio studio = await TestStudio.StartAsync(_corpus.Root);

        Assert.Contains("later release", (string)(await studio.GetAsync("api/state"))["problem"]!);
        Assert.Contains("later release", await TestStudio.ErrorOf(await studio.Http.PostAsJsonAsync("api/words", new { word = "up" })));
        Assert.Equal(later, File.ReadAllText(_corpus.PathOf("studio.json")));
    }

    [Fact]
    public async Task AMisfiledTakeShowsInTheMatrixAndTheAdvice()
    {
        FliteWords.WriteCorpus(_corpus.Root, ["dur"], firstTake: 1, takes: 5);
        AtomicFile.WriteBytes(_corpus.PathOf("ileri", "all.wav"), WavWriter.ToBytes(Speech.Say(1, Enumerable.Repeat("ileri", 5))));
        File.WriteAllBytes(_corpus.PathOf("dur", "rms_9.wav"), WavWriter.ToBytes(FliteWords.Say("ileri", 9)));
        await using TestStudio studio = await TestStudio.StartAsync(_corpus.Root);
        await studio.PostAsync("api/words", new { word = "dur", code = 5 });

        await studio.PostAsync("api/train");

        JsonNode report = (await studio.GetAsync("api/state"))["report"]!;
        int[][] confusion = report["confusion"].Deserialize<int[][]>()!;
        Assert.Equal([6, 5], confusion.Select(row => row.Sum()));
        Assert.Equal(1, confusion[0][1]);
        Assert.Contains(report["advice"]!.AsArray(), advice => ((string)advice!).StartsWith(Path.Combine("dur", "rms_9.wav"), StringComparison.Ordinal));
        Assert.Equal([false, true], ModelFiles.Load(_corpus.PathOf("my-words.earmodel")).IsMotion);
    }

    [Fact]
    public async Task ThreeTakesInOneFileTrainButShowNoMatrixAndAFourthOutdatesTheModel()
    {
        FliteWords.WriteCorpus(_corpus.Root, ["ileri"], firstTake: 1, takes: 3);
        AtomicFile.WriteBytes(_corpus.PathOf("dur", "all.wav"), WavWriter.ToBytes(Speech.Say(1, "dur", "dur", "dur")));
        await using TestStudio studio = await TestStudio.StartAsync(_corpus.Root);

        await studio.PostAsync("api/train");

        JsonNode state = await studio.GetAsync("api/state");
        Assert.Equal((6, 3), ((int)state["report"]!["takes"]!, (int)(await studio.GetAsync("api/take?id=dur/all.wav"))["takeCount"]!));
        Assert.Null(state["report"]!["confusion"]);
        Assert.False((bool)state["isModelOutdated"]!);

        FliteWords.WriteCorpus(_corpus.Root, ["ileri"], firstTake: 4, takes: 1);
        Assert.True((bool)(await studio.GetAsync("api/state"))["isModelOutdated"]!);
    }

    [Fact]
    public async Task SoundAboveFourKilohertzDoesNotFoldDown()
    {
        // Dropping samples would turn 7 kHz into 1 kHz at full strength.
        static IEnumerable<float> Tone(int hertz, double amplitude) => Enumerable.Range(0, Speech.BrowserRate / 2)
            .Select(i => (float)(amplitude * Math.Sin(2 * Math.PI * i / Speech.BrowserRate) * Math.Sin(2 * Math.PI * hertz * i / Speech.BrowserRate)));
        await using TestStudio studio = await TestStudio.StartAsync(_corpus.Root);
        await studio.NextAsync("sound");

        await studio.SpeakAsync([.. Tone(200, 0.01), .. Tone(200, 0.01), .. Tone(7000, 0.9), .. Tone(1000, 0.1)]);

        // At 0.1 of full scale a tone swings by 6,554. This reads to the end of the first tone that is heard.
        int loudest = 0;
        await studio.NextAsync("sound", sound => (loudest = Math.Max(loudest, (int)sound["swing"]!)) > 3000 && (int)sound["swing"]! < 1500);
        Assert.InRange(loudest, 6300, 6700);
    }

    private static async Task RecordAsync(TestStudio studio, object request, short[] speech)
    {
        await studio.NextAsync("state");
        await studio.PostAsync("api/recording", request);
        await studio.NextModeAsync("sampling");
        await studio.SpeakAsync(speech);
        await studio.NextAsync("state", state => state["recording"] is null);
    }
}
