using System.Diagnostics;
using System.Text.Json.Nodes;
using EarRecognizer.Audio;

namespace EarRecognizer.Cli.Tests.Boards;

public sealed class WholeLoopTests : IDisposable
{
    private static readonly string[] Words = ["alto", "ışık", "dur"];

    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [Fact]
    public void OverAPseudoTerminalTheRobotLearnsToObeyNewWords()
    {
        string speech = _desk.Recording(Words.SelectMany(_ => Enumerable.Range(0, 3), FliteWords.Say));
        var (robot, port) = _desk.Serve("--audio", speech);
        string model = _desk.PathOf("my words.earmodel");

        JsonNode done = _desk.Json("capture", _desk.Takes, "--words", string.Join(',', Words), "--speaker", "Ayşe", "--takes", "3", "--port", port)[^1];
        Assert.True((bool)done["complete"]!);
        Assert.Equal(Words.Order(StringComparer.Ordinal).SelectMany(word => Enumerable.Repeat((word, "Ayşe"), 3)), Corpus.Scan(_desk.Takes).Select(clip => (clip.Word, clip.Speaker)));

        _desk.Json("train", _desk.Takes, "--out", model, "--codes", "alto=21,ışık=22,dur=23", "--stop", "dur");
        JsonNode flashed = _desk.Json("flash", model, "--port", port).Single();
        Assert.Equal($"{BitConverter.ToInt32(File.ReadAllBytes(model).AsSpan(^4)):x8}", flashed.Text("crc"));

        // A slow computer is still flashing when the recording starts again, so a monitor starts it once more.
        Desk.Await(robot, "flash");
        Process monitor = _desk.Start("monitor", "--port", port);
        List<(string?, int)> obeyed = [];
        while (obeyed is not [.., ("dur", _)] || !obeyed.Contains(("alto", 21)))
        {
            JsonNode command = Desk.Await(robot, "command");
            obeyed.Add((command.Text("word"), (int)command["code"]!));
        }

        Assert.Equal([("alto", 21), ("ışık", 22), ("dur", 23)], obeyed.Distinct().OrderBy(command => command.Item2));
        Assert.Equal(Words, obeyed.Select(command => command.Item1).SkipWhile(word => word != "alto").Distinct());
        monitor.Kill();
        monitor.WaitForExit();

        string unheard = FliteWords.WriteCorpus(_desk.PathOf("unheard"), Words, firstTake: 50, takes: 1);
        JsonNode onBoard = _desk.Json("eval", unheard, "--port", port).Single();
        Assert.Equal(1, (double)onBoard["accuracy"]!);
        Assert.Equal(_desk.Json("eval", unheard, "--model", model).Single().ToJsonString(), onBoard.ToJsonString());
    }
}
