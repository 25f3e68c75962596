using EarRecognizer.Studio.Teaching;
using EarRecognizer.Training.ModelFile;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EarRecognizer.Studio.Tests.Browser;

public sealed class GrammarViewTests : PageTest
{
    /// <summary>One page for both views, since opening one costs more than either half.</summary>
    [SkippableFact]
    public Task PhrasesDriveTheRobotAndAGrammarIsEditedByKeyboard() => OnPageAsync(model: ToneGrammar.Rover, use: async studio =>
    {
        await Page.SetViewportSizeAsync(340, 700);
        await DriveAsync();
        await OpenViewAsync("Teach");
        await EditAsync(studio);
    });

    private async Task DriveAsync()
    {
        (ILocator mode, ILocator phrases, ILocator robot, ILocator detail) = (Page.Locator("#mode"), Page.Locator("#say bdi"), Page.Locator("#robot-status"), Page.Locator("#heard-detail"));
        await Expect(mode).ToHaveTextAsync("Mode: drive");
        await Expect(phrases).ToHaveTextAsync(["left 1–180", "go 1–9", "camera", "stop"]);
        await Expect(Page.Locator("#say small")).ToHaveTextAsync(["Left", "Go on", "Mode camera", "Stop"]);
        await Expect(Page.Locator("#wakefulness")).ToBeHiddenAsync();
        await Expect(Page.Locator("#amount-warning")).ToBeHiddenAsync();

        await PressAsync("Use my microphone");
        await SayAsync([.. ToneGrammar.Say("left ninety"), .. ToneGrammar.Say("go two", secondsAfter: 6)]);
        await Expect(Page.Locator("#codes bdi").Last).ToHaveTextAsync("timeout");
        await Expect(robot).ToHaveTextAsync("standing x −2.00 m y 0.00 m turned 90° left");
        await Expect(Page.Locator("#heard-word")).ToHaveTextAsync("go two");
        await Expect(detail).ToContainTextAsync("amount 2, confidence");
        await Expect(Page.Locator("#codes .command")).ToHaveTextAsync(["0x03left 90", "0x06go 2"]);

        await SayAsync([.. ToneGrammar.Say("camera"), .. ToneGrammar.Say("up")]);
        await Expect(detail).ToContainTextAsync("axis=tilt");
        await Expect(mode).ToHaveTextAsync("Mode: camera");
        await Expect(phrases).ToHaveTextAsync(["up", "drive", "stop"]);
        await Expect(Page.Locator("#say .chosen bdi")).ToHaveTextAsync("up");
        await AssertFitsAsync();
    }

    private async Task EditAsync(TestStudio studio)
    {
        (ILocator editor, ILocator status) = (Page.GetByRole(AriaRole.Textbox, new() { Name = "Grammar" }), Page.Locator("#grammar-status"));
        string file = Path.Combine(Corpus, GrammarFile.Name);
        await PressAsync("Start from rover’s grammar");
        await Expect(editor).ToHaveValueAsync(ModelFiles.RoverGrammar());
        await Expect(editor).ToBeFocusedAsync();
        await Expect(Row("ninety")).ToHaveCountAsync(0);
        await Page.GetByLabel("Show the words of numbers too").CheckAsync();
        await Expect(Row("ninety").Locator(".count")).ToContainTextAsync("from");

        // The columns count letters, of which this one takes two places in a string.
        const string faulty = "public <main> = left {code=3}\n/* 𝄞 */ | <rigth>;\n<right> = right {code=4};";
        await editor.FillAsync(faulty);
        await Expect(status).ToContainTextAsync("Line 2, column 11:");
        await Expect(status).ToContainTextAsync("Did you mean <right>?");
        await Expect(Page.Locator(".editor mark")).ToHaveTextAsync("<rigth>;");
        await Expect(editor).ToHaveAttributeAsync("aria-invalid", "true");
        await Expect(Button("Train")).ToBeDisabledAsync();
        await AssertFitsAsync();
        Assert.Equal(faulty, File.ReadAllText(file));

        await PressAsync("Go to the mistake");
        await Page.Keyboard.InsertTextAsync("<right>; //");
        await Expect(status).ToHaveTextAsync("No mistakes. It has 3 commands.");
        await Expect(Page.Locator(".editor mark")).ToHaveCountAsync(0);
        await Expect(Page.Locator("#words h3")).ToHaveTextAsync(["stop", "left", "right"]);

        File.WriteAllText(file, "public <main> = lamp;");
        await studio.PostAsync("api/refresh");
        await Expect(editor).ToHaveValueAsync("public <main> = lamp;");
        await Expect(Page.Locator("#grammar-remarks")).ToContainTextAsync("'lamp' on line 1 has no code");

        // A press that follows the typing at once still acts on all of it.
        await editor.FillAsync("the very last text");
        await Button("Go back to single words").PressAsync("Enter");
        await Expect(Button("Start from rover’s grammar")).ToBeFocusedAsync();
        await Expect(Page.GetByLabel("New words")).ToBeVisibleAsync();
        Assert.Equal("the very last text", File.ReadAllText(Assert.Single(Directory.GetFiles(Path.Combine(Corpus, "_discarded")))));
    }
}
