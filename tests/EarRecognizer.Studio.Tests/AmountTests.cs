using System.Net.Http.Json;
using System.Text.Json.Nodes;
using EarRecognizer.Audio;
using EarRecognizer.Cli.Tests.Listening.Rigs;
using EarRecognizer.Live;
using EarRecognizer.Studio.Teaching;

namespace EarRecognizer.Studio.Tests;

/// <summary>An amount reaches the robot, or the page says why it cannot.</summary>
public sealed class AmountTests : IDisposable
{
    private const string CannotCarry = "one-byte protocol cannot carry an amount";

    private readonly TempFolder _corpus = new();

    public void Dispose() => _corpus.Dispose();

    [Fact]
    public async Task TheVirtualBoardChangesItsProtocolForAModelThatIsFlashedLater()
    {
        new ModelShelf(_corpus.Root).Keep(ToneGrammar.Rover, new WordList(new TakeShelf(_corpus.Root)).Syllabus().Sources);
        await using TestStudio studio = await TestStudio.StartAsync(_corpus.Root, model: ToneModels.Full);

        await studio.PostAsync("api/flash", new { model = Lesson.ModelName });
        await studio.NextAsync("sound");
        await studio.SpeakAsync(Pcm.ToFloats(ToneGrammar.Say("go two")), AudioFile.SampleRate);

        JsonNode sent = await studio.NextAsync("code", code => (string?)code["reason"] is "command" or "unsent");
        Assert.Equal((6, 2), ((int)sent["code"]!, (int?)sent["amount"]));
    }

    [Fact]
    public async Task TheRobotOfABoardOnAPortTurnsByTheAngle()
    {
        await using var board = new ServedBoard(ToneGrammar.Rover, ComputerSettings.Parse(["robot-protocol=framed"]));
        await using TestStudio studio = await TestStudio.StartAsync(_corpus.Root, board.Port);
        await studio.NextAsync("sound");

        board.Room.Push(ToneGrammar.Say("left ninety"));

        Assert.Equal(90, (int?)(await studio.NextAsync("code", code => (string?)code["reason"] == "command"))["amount"]);
        JsonNode robot = await studio.NextAsync("robot", robot => !(bool)robot["isMoving"]!);
        Assert.Equal((0, 0, 3.14), ((double)robot["x"]!, (double)robot["y"]!, Math.Round(Math.Abs((double)robot["heading"]!), 2)));

        // The studio has no copy of this model, and must not make up its phrases.
        JsonNode mode = (await studio.GetAsync("api/state"))["board"]!["grammar"]!["modes"]![1]!;
        Assert.Equal(("camera", null), ((string?)mode["name"], mode["phrases"]));
    }

    [Fact]
    public async Task ABoardOnAPortKeepsTheOneByteProtocolAndIsSaidToLoseAmounts()
    {
        File.WriteAllBytes(_corpus.PathOf(ModelShelf.FileName), ToneGrammar.Rover.Bytes);
        await using var board = new ServedBoard(ToneGrammar.Rover);
        await using TestStudio studio = await TestStudio.StartAsync(_corpus.Root, board.Port);
        await studio.NextAsync("sound");
        Assert.Contains(CannotCarry, (string?)(await studio.GetAsync("api/state"))["board"]!["amountWarning"]);

        board.Room.Push(ToneGrammar.Say("go two"));

        JsonNode result = await studio.NextAsync("result");
        Assert.Equal((2, false), ((int?)result["amount"], (bool)result["wasSent"]!));
        Assert.Contains(CannotCarry, (string?)result["problem"]);
        Assert.False((bool)(await studio.NextAsync("robot"))["isMoving"]!);
    }

    [SkippableFact]
    public async Task ARealRobotKeepsTheProtocolThatWasAskedFor()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no pseudo-terminals.");
        using var robot = new WiredRobot(framed: false);
        await using TestStudio studio = await TestStudio.StartAsync(new StudioOptions(_corpus.Root) { Model = ToneGrammar.Rover, RobotPort = robot.Port, Settings = ComputerSettings.Parse(["max-delay=off"]) });
        await studio.NextAsync("sound");
        Assert.Contains(CannotCarry, (string?)(await studio.GetAsync("api/state"))["board"]!["amountWarning"]);

        await studio.SpeakAsync(Pcm.ToFloats([.. ToneGrammar.Say("go two"), .. ToneGrammar.Say("camera"), .. ToneGrammar.Say("up")]), AudioFile.SampleRate);

        Assert.Equal(["5", "21"], robot.Until(21).Split(' ').Distinct());
        using HttpResponseMessage phraseAsTake = await studio.Http.PostAsJsonAsync("api/heard", new { id = 1, word = "go", speaker = "ann" });
        Assert.Contains("'go two' is several words", await TestStudio.ErrorOf(phraseAsTake));
    }
}
