using System.Text.Json.Nodes;
using EarRecognizer.Audio;
using EarRecognizer.Studio.Teaching;
using EarRecognizer.VirtualBoard.Demo;

namespace EarRecognizer.Studio.Tests;

/// <summary>The studio with --port, against a <see cref="ServedBoard"/>.</summary>
public sealed class ServedBoardTests : IAsyncLifetime, IDisposable
{
    private readonly TempFolder _corpus = new();
    private readonly ServedBoard _served = new();
    private TestStudio _studio = null!;

    public async Task InitializeAsync()
    {
        _studio = await TestStudio.StartAsync(_corpus.Root, _served.Port);
        await _studio.NextAsync("sound");
    }

    public async Task DisposeAsync()
    {
        await _studio.DisposeAsync();
        await _served.DisposeAsync();
    }

    public void Dispose() => _corpus.Dispose();

    [Fact]
    public async Task RecordsFromTheBoardFlashesItAndFollowsItsRobot()
    {
        FliteWords.WriteCorpus(_corpus.Root, ["ileri", "dur"], firstTake: 1, takes: 3);
        await _studio.PostAsync("api/words", new { word = "ileri", code = 4 });
        await _studio.PostAsync("api/recording", new { word = "ileri", speaker = "ann", takes = 1, fromBrowser = false });
        await _studio.NextModeAsync("sampling");
        _served.Room.Push(Speech.Say(4, "ileri"));
        await _studio.NextModeAsync("run");
        Assert.Single(new TakeStore(_corpus.Root).List("ileri", "ann"));

        await _studio.PostAsync("api/train");
        await _studio.PostAsync("api/flash", new { model = Lesson.ModelName });
        Assert.Equal(File.ReadAllBytes(_corpus.PathOf("my-words.earmodel")), _served.Board.Model!.Bytes);

        _served.Room.Push(Speech.Say(2, "ileri"));
        JsonNode sent = await _studio.NextAsync("code", code => (string?)code["reason"] == "command");
        Assert.Equal((4, "ileri"), ((int)sent["code"]!, (string)sent["word"]!));
        Assert.True((double)(await _studio.NextAsync("robot", robot => (double)robot["x"]! != 0))["x"]! > 0);
    }

    [Fact]
    public async Task ThatWasRecordsTheWordAfreshAndItsTakesCountBeforeTheyArriveAndOutlastAStop()
    {
        _served.Room.Push(Speech.Say(1, "left"));
        Assert.False((bool)(await _studio.NextAsync("heard", heard => heard["utterances"]!.AsArray().Count > 0))["utterances"]![0]!["hasSound"]!);
        await _studio.PostAsync("api/heard", new { id = 1, word = "left", speaker = "ann" });
        Assert.Equal("drive", (string?)(await _studio.NextModeAsync("sampling"))["from"]);

        _served.Room.Push(Speech.Say(1, "left", "left"));
        JsonNode counted = await _studio.NextAsync("state", state => (int)state["recording"]!["takes"]! - (int)state["recording"]!["awaited"]! == 1);
        (await _studio.Http.DeleteAsync("api/recording")).EnsureSuccessStatusCode();

        Assert.InRange((int)counted["recording"]!["awaited"]!, 1, 2);
        Assert.Equal(2, new TakeStore(_corpus.Root).List("left", "ann").Count);
    }

    [Fact]
    public async Task TheThresholdDecidesWhatTheBoardObeys()
    {
        short[] left = [.. Speech.Say(1), .. DemoSpeech.Clip("left"), .. Speech.Say(2)];
        foreach (double? threshold in new double?[] { 1, null })
        {
            await _studio.PostAsync("api/threshold", new { threshold });
            _served.Room.Push(left);

            JsonNode result = await _studio.NextAsync("result", heard => (double)heard["confidence"]! > 0.5);
            Assert.Equal(threshold is null, (bool)result["isAccepted"]!);
            Assert.Equal(threshold, (double?)(await _studio.GetAsync("api/state"))["board"]!["threshold"]);
        }
    }

    [Fact]
    public async Task TheBoardDoesNotDriveWhileTheBrowserRecords()
    {
        await _studio.PostAsync("api/words", new { word = "ileri" });
        await _studio.PostAsync("api/recording", new { word = "ileri", speaker = "ann", takes = 1, fromBrowser = true });

        Assert.False((bool)(await _studio.NextModeAsync("sampling"))["board"]!["isVirtual"]!);
        await _studio.SpeakAsync(Speech.Say(1, "ileri", "ileri"));

        await _studio.NextModeAsync("run");
        Assert.Single(new TakeStore(_corpus.Root).List("ileri", "ann"));
    }

    [Fact]
    public async Task SaysWhenTheBoardGoesAwayAndGoesOnWhenItIsBack()
    {
        _served.Board.PcCable.IsPlugged = false;

        Assert.Contains("Check its cable", (string)(await _studio.NextModeAsync("gone"))["board"]!["problem"]!);

        _served.Board.PcCable.IsPlugged = true;

        Assert.Null((await _studio.NextModeAsync("run"))["board"]!["problem"]);
        await _studio.NextAsync("sound");
    }
}
