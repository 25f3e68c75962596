using System.Text.RegularExpressions;
using EarRecognizer.Audio;
using Microsoft.Playwright;
using static Microsoft.Playwright.Assertions;

namespace EarRecognizer.Studio.Tests;

/// <summary>The page in headless Chromium, whose microphone plays a WAV file over and over from each opening.</summary>
public sealed partial class BrowserTests : IDisposable
{
    private static readonly string[] QuietFlags =
        ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update", "--disable-sync"];

    private readonly TempFolder _folder = new();

    private string Corpus => _folder.PathOf("corpus");

    private string MicrophoneFile => _folder.PathOf("microphone.wav");

    public void Dispose() => _folder.Dispose();

    [SkippableFact]
    public Task TwoWordsAreTaughtByKeyboardAndTheRobotObeysThem() => OnPageAsync("--use-fake-ui-for-media-stream", async page =>
    {
        await page.EvaluateAsync("""
            const open = navigator.mediaDevices.getUserMedia.bind(navigator.mediaDevices);
            navigator.mediaDevices.getUserMedia = async (wishes) => {
              const stream = await open(wishes);
              const { noiseSuppression, echoCancellation, autoGainControl } = stream.getTracks()[0].getSettings();
              window.processing = [noiseSuppression, echoCancellation, autoGainControl];
              return stream;
            };
            null;
            """);
        await page.GetByRole(AriaRole.Link, new() { Name = "Teach" }).PressAsync("Enter");
        await page.GetByLabel("New words").FillAsync("ileri, dur");
        await page.Keyboard.PressAsync("Enter");
        await page.GetByLabel("What ileri does").SelectOptionAsync("4");
        await page.GetByLabel("What dur does").SelectOptionAsync("5");
        await page.GetByLabel("Takes", new() { Exact = true }).FillAsync("3");
        PlayToMicrophone(Speech.Say(1));
        await PressAsync(page, "Record all words");
        await Expect(page.Locator("#prompt-detail")).ToHaveTextAsync("3 takes to go, then 1 more word");
        await page.Keyboard.PressAsync("Escape");
        await Expect(page.Locator("#prompter")).ToBeHiddenAsync();
        foreach ((string word, string button) in new[] { ("ileri", "Record: ileri"), ("dur", "Record all words") })
        {
            PlayToMicrophone(Speech.Say(1, Enumerable.Repeat(word, 4)));
            await PressAsync(page, button);
            await Expect(Button(page, $"One more: {word}")).ToBeVisibleAsync();
        }

        Assert.Equal("false,false,false", await page.EvaluateAsync<string>("window.processing.join()"));
        Assert.Equal([3, 3], Audio.Corpus.Scan(Corpus).CountBy(clip => clip.Word).Select(count => count.Value));
        await Expect(page.Locator(".take").GetByText(TakeLength())).ToHaveCountAsync(6);

        await PressAsync(page, "Train");
        await Expect(page.Locator("#report")).ToContainTextAsync("Trained, but not tested");
        IDownload model = await page.RunAndWaitForDownloadAsync(() => PressAsync(page, "Export"));
        Assert.Equal(File.ReadAllBytes(Path.Combine(Corpus, model.SuggestedFilename)), File.ReadAllBytes(await model.PathAsync()));
        await PressAsync(page, "Flash and drive");
        await Expect(page.Locator("#say bdi")).ToHaveTextAsync(["ileri", "dur"]);

        // These takes are new to the model.
        PlayToMicrophone(Speech.Say(20, "ileri", "dur", "ileri", "dur"));
        await PressAsync(page, "Use my microphone");
        await Expect(page.Locator("#codes .command", new() { HasText = "0x04ileri" }).First).ToBeVisibleAsync();
        await Expect(page.Locator("#codes .command", new() { HasText = "0x05dur" }).First).ToBeVisibleAsync();
        await Expect(page.Locator("#robot-status")).ToHaveTextAsync(StandingToTheRight());
    });

    [SkippableFact]
    public Task AShippedModelIsAdaptedAndGetsATypedWakeWordThatWakesTheBoard() => OnPageAsync("--use-fake-ui-for-media-stream", async page =>
    {
        Needs.Tool("espeak-ng", "flite");
        ILocator Row(string word) => page.Locator(".word", new() { Has = page.GetByRole(AriaRole.Heading, new() { Name = word, Exact = true }) });
        await page.GetByRole(AriaRole.Link, new() { Name = "Teach" }).PressAsync("Enter");

        await page.Locator("#from-picker").SetInputFilesAsync(new FilePayload { Name = "tones.earmodel", MimeType = "", Buffer = ToneModels.Full.Bytes });
        await Expect(page.Locator("#from option:checked")).ToHaveTextAsync("tones.earmodel: a, i, e, u");
        await page.GetByLabel("Start from").SelectOptionAsync("drive");
        await Expect(Row("left").Locator(".count")).ToHaveTextAsync("from the model");
        await Expect(Row("a")).ToHaveCountAsync(0);

        await Row("left").Locator("[type=file]").SetInputFilesAsync(new FilePayload { Name = "all.wav", MimeType = "", Buffer = WavWriter.ToBytes(Speech.Say(1, "left", "left")) });
        await Expect(Row("left").Locator(".count")).ToHaveTextAsync("from the model, adapted by 2 takes");

        await page.GetByLabel("New words").FillAsync("computer");
        await PressAsync(page, "Add as typed");
        await Expect(page.GetByLabel("Language of typed words")).ToHaveValueAsync("en");
        await page.GetByLabel("Typed: computer").UncheckAsync();
        await Expect(Button(page, "Train")).ToBeDisabledAsync();
        await page.GetByLabel("Typed: computer").CheckAsync();
        await Expect(page.Locator("#wake-word option")).ToHaveTextAsync(["None", "computer"]);
        await page.GetByLabel("Wake word").SelectOptionAsync("computer");
        await Expect(Row("computer").GetByText("Wakes the board")).ToBeVisibleAsync();

        await PressAsync(page, "Train");
        await Expect(page.Locator("#report")).ToContainTextAsync("of 2 obeyed");
        await Expect(page.Locator("#report tbody th")).ToHaveTextAsync(["left"]);
        await Expect(page.Locator("#report")).ToContainTextAsync("needs the image with the C kernel");
        await PressAsync(page, "Flash and drive");
        await Expect(page.Locator("#wakefulness")).ToHaveTextAsync("Asleep. Say “computer” first.");
        await Expect(page.Locator("#say small").Last).ToHaveTextAsync("Wakes the board");

        PlayToMicrophone(Speech.Say(20, "computer", "left"));
        await PressAsync(page, "Use my microphone");
        await Expect(page.Locator("#wakefulness")).ToHaveTextAsync("Awake: commands count.");
        await Expect(page.Locator("#codes .command", new() { HasText = "0x03left" }).First).ToBeVisibleAsync();
    });

    [SkippableFact]
    public Task ANarrowPageKeepsWordsAsTextExplainsARefusedMicrophoneAndPlaysTheDemo() => OnPageAsync("--use-fake-ui-for-media-stream=deny", async page =>
    {
        const string fitsTheWindow = "document.documentElement.scrollWidth <= innerWidth";

        // Only a folder that was made elsewhere can have markup for a name, and not on Windows.
        string odd = OperatingSystem.IsWindows() ? "&lt;u&gt;" : "<u>&amp;";
        ToneWords.WriteCorpus(Corpus, [odd], firstTake: 1, takes: 1);
        await page.SetViewportSizeAsync(340, 700);
        await page.ReloadAsync();

        await PressAsync(page, "Use my microphone");
        await Expect(page.GetByRole(AriaRole.Alert)).ToContainTextAsync("The microphone was refused. Allow it");
        await page.EvaluateAsync("""
            window.mismatches = [];
            new MutationObserver(() => {
              const [headline, leader] = [".heard.obeyed strong", "#scores .leading bdi"].map((place) => document.querySelector(place)?.textContent);
              if (headline && headline !== leader) mismatches.push(`${headline} over ${leader}`);
            }).observe(document.body, { subtree: true, attributes: true, childList: true });
            null;
            """);
        await PressAsync(page, "Play the demo");
        await Expect(page.Locator("#codes .command").First).ToBeVisibleAsync();
        await Expect(Button(page, "Play the demo")).ToBeVisibleAsync();
        Assert.Empty(await page.EvaluateAsync<string[]>("window.mismatches"));
        await page.GetByRole(AriaRole.Slider).FillAsync("80");
        await Expect(Button(page, "Reset")).ToBeEnabledAsync();
        await Expect(page.Locator("#threshold-value")).ToHaveTextAsync("80%");
        Assert.True(await page.EvaluateAsync<bool>(fitsTheWindow));

        await page.GetByRole(AriaRole.Link, new() { Name = "Teach" }).PressAsync("Enter");
        await Expect(page.GetByRole(AriaRole.Heading, new() { Level = 3 })).ToHaveTextAsync(odd);
        await Expect(page.Locator("u")).ToHaveCountAsync(0);

        await page.Locator("#folder-picker").SetInputFilesAsync(ToneWords.WriteCorpus(_folder.PathOf("phone"), ["sola", "sağa"], firstTake: 1, takes: 2));
        await Expect(page.Locator("#import-status")).ToHaveTextAsync("Imported 4 recordings.");
        await Expect(page.GetByLabel("What sola does")).ToHaveValueAsync("3");
        Assert.True(await page.EvaluateAsync<bool>(fitsTheWindow));
    });

    private static ILocator Button(IPage page, string name) => page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    private static async Task PressAsync(IPage page, string name)
    {
        await Expect(Button(page, name)).ToBeEnabledAsync();
        await Expect(Button(page, name)).ToBeVisibleAsync();
        await Button(page, name).PressAsync("Enter");
    }

    [GeneratedRegex(@"^\d\.\d s$")]
    private static partial Regex TakeLength();

    [GeneratedRegex(@"^standing\sx (?!0\.00)\d")]
    private static partial Regex StandingToTheRight();

    private void PlayToMicrophone(short[] speech) => File.WriteAllBytes(
        MicrophoneFile, WavWriter.ToBytes(Pcm.ToShorts(Resampler.Resample(Pcm.ToFloats(speech), AudioFile.SampleRate, Speech.BrowserRate)), Speech.BrowserRate));

    private async Task OnPageAsync(string permissionFlag, Func<IPage, Task> use)
    {
        string chromium = Needs.Tool("chromium", "chromium-browser", "google-chrome");
        float patienceMs = (float)TestStudio.Patience.TotalMilliseconds;
        await using TestStudio studio = await TestStudio.StartAsync(Corpus);
        using IPlaywright playwright = await Playwright.CreateAsync();
        await using IBrowser browser = await playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = chromium,
            Args = [.. QuietFlags, permissionFlag, "--use-fake-device-for-media-stream", $"--use-file-for-fake-audio-capture={MicrophoneFile}"],
        });
        IPage page = await browser.NewPageAsync(new() { ViewportSize = new() { Width = 1000, Height = 700 }, ReducedMotion = ReducedMotion.Reduce });
        page.SetDefaultTimeout(patienceMs);
        SetDefaultExpectTimeout(patienceMs);
        List<string> errors = [];
        page.PageError += (_, error) => errors.Add(error);
        page.Console += (_, message) => errors.AddRange(message.Type == "error" ? [message.Text] : []);

        await page.GotoAsync(studio.Address.AbsoluteUri);
        await use(page);

        Assert.Empty(errors);
    }
}
