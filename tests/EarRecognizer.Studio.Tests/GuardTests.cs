using System.Net;
using System.Net.Http.Json;
using System.Net.WebSockets;
using System.Text;
using EarRecognizer.Studio.Web;

namespace EarRecognizer.Studio.Tests;

/// <summary>Every request here goes to the test's own studio; only its headers name other sites.</summary>
public sealed class GuardTests : IAsyncLifetime, IDisposable
{
    private readonly TempFolder _folder = new();
    private TestStudio _studio = null!;

    public async Task InitializeAsync() => _studio = await TestStudio.StartAsync(_folder.PathOf("corpus"));

    public async Task DisposeAsync() => await _studio.DisposeAsync();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task ServesItsPageOnLoopbackAndLetsItLoadNothingElse()
    {
        using HttpResponseMessage page = await _studio.Http.GetAsync("/");

        Assert.Equal("127.0.0.1", _studio.Address.Host);
        Assert.Contains("<title>EarRecognizer Studio</title>", await page.Content.ReadAsStringAsync());
        Assert.StartsWith("default-src 'self';", page.Headers.GetValues("Content-Security-Policy").Single());
        Assert.Equal(HttpStatusCode.NotFound, (await _studio.Http.GetAsync("/package.json")).StatusCode);
    }

    [Theory]
    [InlineData("Host", "localhost:PORT", true)]
    [InlineData("Host", "site.invalid:PORT", false)]
    [InlineData("Host", "127.0.0.1.site.invalid:PORT", false)]
    [InlineData("Host", "127.0.0.1", false)]
    [InlineData("Origin", "http://127.0.0.1:PORT", true)]
    [InlineData("Origin", "http://site.invalid", false)]
    [InlineData("Origin", "http://127.0.0.1:1", false)]
    [InlineData("Origin", "null", false)]
    [InlineData("Sec-Fetch-Site", "same-origin", true)]
    [InlineData("Sec-Fetch-Site", "same-site", false)]
    [InlineData("Sec-Fetch-Site", "cross-site", false)]
    public async Task AnswersOnlyItsOwnPage(string header, string value, bool isLetIn)
    {
        value = value.Replace("PORT", $"{_studio.Address.Port}", StringComparison.Ordinal);
        using var request = new HttpRequestMessage(HttpMethod.Post, "api/words") { Content = JsonContent.Create(new { word = "left" }) };
        request.Headers.Add(header, value);

        Assert.Equal(isLetIn ? HttpStatusCode.OK : HttpStatusCode.Forbidden, (await _studio.Http.SendAsync(request)).StatusCode);
        Assert.Equal(isLetIn, Directory.Exists(_folder.PathOf("corpus")));
        foreach (string route in new[] { "api/live", "api/microphone?rate=48000" })
        {
            using var socket = new ClientWebSocket { Options = { CollectHttpResponseDetails = true } };
            socket.Options.SetRequestHeader(header, value);
            await Record.ExceptionAsync(() => _studio.ConnectAsync(socket, route));
            Assert.Equal(isLetIn ? HttpStatusCode.SwitchingProtocols : HttpStatusCode.Forbidden, socket.HttpStatusCode);
        }
    }

    [Theory]
    [InlineData(StudioServer.MaxBodyBytes, HttpStatusCode.OK)]
    [InlineData(StudioServer.MaxBodyBytes + 1, HttpStatusCode.RequestEntityTooLarge)]
    public async Task BoundsARequest(int bytes, HttpStatusCode expected)
    {
        using var body = new StringContent("""{"word":"left"}""".PadRight(bytes), Encoding.UTF8, "application/json");

        Assert.Equal(expected, (await _studio.Http.PostAsync("api/words", body)).StatusCode);
    }

    [Theory]
    [InlineData(MicrophoneSocket.MaxMessageBytes + 4, WebSocketMessageType.Binary, WebSocketCloseStatus.MessageTooBig)]
    [InlineData(6, WebSocketMessageType.Binary, WebSocketCloseStatus.InvalidMessageType)]
    [InlineData(8, WebSocketMessageType.Text, WebSocketCloseStatus.InvalidMessageType)]
    public async Task ClosesAMicrophoneThatSendsNoSound(int bytes, WebSocketMessageType type, WebSocketCloseStatus expected)
    {
        using var socket = new ClientWebSocket();
        await _studio.ConnectAsync(socket, "api/microphone?rate=48000");
        await socket.SendAsync(new byte[bytes], type, endOfMessage: true, _studio.Deadline);

        Assert.Equal(expected, (await socket.ReceiveAsync(new byte[16], _studio.Deadline)).CloseStatus);
    }

    [Fact]
    public async Task SaysWhatIsWrongWithARequestAndWritesNothing()
    {
        (string Route, string Body, string Cause)[] cases =
        [
            ("api/words", """{"word":"../up"}""", "cannot name a word"),
            ("api/words", """{"word":"<b>up</b>"}""", "cannot name a word"),
            ("api/words", """{"word":"up","code":9}""", "cannot have the code 9"),
            ("api/words", """{"word":null}""", "not one that this studio takes"),
            ("api/words", "{", "not one that this studio takes"),
            ("api/recording", """{"word":"up","speaker":"../ann","takes":1}""", "cannot name a speaker"),
            ("api/recording", """{"word":"up","speaker":"ann","takes":1001}""", "1 to 1000 takes"),
            ("api/recording", """{"word":"up","speaker":"ann","takes":1}""", "Add it first"),
            ("api/flash", """{"model":"../other.earmodel"}""", "There is no model"),
            ("api/vocabulary", """{"words":["up",null]}""", "needs a name"),
            ("api/threshold", """{"threshold":1.5}""", "0 to 1"),
            ("api/export", "{}", "Train first"),
            ("api/train", "{}", "Add another word"),
            ("api/microphone?rate=1", "{}", "1 Hz cannot be used"),
        ];
        foreach (var (route, body, cause) in cases)
        {
            using HttpResponseMessage response = await _studio.Http.PostAsync(route, new StringContent(body, Encoding.UTF8, "application/json"));
            Assert.Equal(HttpStatusCode.BadRequest, response.StatusCode);
            Assert.Contains(cause, await TestStudio.ErrorOf(response));
        }

        Assert.Empty(Directory.GetFileSystemEntries(_folder.Root));
    }

    [Fact]
    public async Task TouchesNoRecordingOutsideTheCorpus()
    {
        ToneWords.WriteCorpus(_folder.PathOf("corpus"), ["up"], firstTake: 1, takes: 1);
        ToneWords.WriteCorpus(_folder.Root, ["private"], firstTake: 1, takes: 1);
        string outside = _folder.PathOf("private", "tone_1.wav");

        Assert.Equal(HttpStatusCode.OK, (await _studio.Http.GetAsync("api/take.wav?id=up/tone_1.wav")).StatusCode);
        foreach (string id in new[] { "../private/tone_1.wav", outside }.Select(Uri.EscapeDataString))
        {
            Assert.Equal(HttpStatusCode.BadRequest, (await _studio.Http.GetAsync($"api/take.wav?id={id}")).StatusCode);
            Assert.Equal(HttpStatusCode.BadRequest, (await _studio.Http.DeleteAsync($"api/take?id={id}")).StatusCode);
        }

        Assert.True(File.Exists(outside));
    }
}
