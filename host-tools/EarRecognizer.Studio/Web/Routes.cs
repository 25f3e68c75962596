using System.Net.WebSockets;
using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Common;
using EarRecognizer.Studio.Teaching;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Steering;
using EarRecognizer.VirtualBoard.Demo;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;

namespace EarRecognizer.Studio.Web;

internal static class Routes
{
    private const string Wav = "audio/wav";

    /// <summary>Room for the longest grammar in any script.</summary>
    private const int MaxGrammarBytes = 1 << 20;

    private static readonly Dictionary<string, string> AssetTypes = new()
    {
        [".html"] = "text/html; charset=utf-8",
        [".css"] = "text/css; charset=utf-8",
        [".js"] = "text/javascript; charset=utf-8",
        [".svg"] = "image/svg+xml",
    };

    public static void Map(WebApplication app, Workbench bench, OpenPages pages)
    {
        CancellationToken stopping = app.Lifetime.ApplicationStopping;
        var microphone = new MicrophoneSocket(bench.Boards);

        app.MapGet("/{name=index.html}", Asset);
        app.MapGet("/api/state", bench.Describe);
        app.MapGet("/api/grammar", bench.ReadGrammar);
        app.MapGet("/api/demo.wav", () => Results.Bytes(WavWriter.ToBytes(Padding.Pad(DemoSpeech.Samples())), Wav));
        app.MapGet("/api/take", (string id) => TakePicture.Of(bench.Takes.Read(id)));
        app.MapGet("/api/take.wav", (string id) => Results.Bytes(WavWriter.ToBytes(bench.Takes.Read(id)), Wav));
        app.MapGet("/api/heard.wav", (int id) => Results.Bytes(WavWriter.ToBytes(bench.Heard.SoundOf(id)), Wav));

        app.MapPost("/api/refresh", bench.Refresh);
        app.MapPost("/api/words", (WordRequest request) => bench.SetWord(request));
        app.MapPost("/api/vocabulary", (VocabularyRequest request) => bench.AddWords([.. request.Words.Select(word => word ?? "")], request.AreTyped));
        app.MapPost("/api/wake", (WakeRequest request) => bench.SetWakeWord(request.Word));
        app.MapPost("/api/language", (LanguageRequest request) => bench.SetLanguage(request.Language));
        app.MapPost("/api/from", (FromRequest request) => bench.StartFromAsync(request.Model is null ? null : Basis.Shipped(request.Model)));
        app.MapPost("/api/from-file", async (HttpContext context, string name) =>
            await bench.StartFromAsync(Basis.OfFile(name, ModelFiles.Read(await ReadUploadAsync(context), name))));
        app.MapPost("/api/grammar", async (HttpContext context, string? revision) => new { bench.WriteGrammar(await ReadGrammarAsync(context), revision).Revision });
        app.MapPost("/api/grammar-from", (FromRequest request) => bench.StartGrammarAsync(request.Model));
        app.MapDelete("/api/grammar", bench.DiscardGrammarAsync);
        app.MapDelete("/api/words", (string word) => bench.RemoveWordAsync(word));
        app.MapPost("/api/recording", (RecordingRequest request) => bench.StartRecordingAsync(request).WaitAsync(stopping));
        app.MapDelete("/api/recording", () => bench.StopRecordingAsync().WaitAsync(stopping));
        app.MapPost("/api/heard", (LabelRequest request) => bench.LabelAsync(request.Id, request.Word, request.Speaker).WaitAsync(stopping));
        app.MapDelete("/api/take", (string id) => bench.DiscardTake(id));
        app.MapPost("/api/import", async (HttpContext context, string word, string name, string? speaker) =>
            new { IsNew = bench.Import(word, speaker, name, await ReadUploadAsync(context)) });
        app.MapPost("/api/train", () => bench.TrainAsync().WaitAsync(stopping));
        app.MapPost("/api/flash", (FlashRequest request) => bench.FlashAsync(request.Model, new Shown(request.Shown, request.Method)).WaitAsync(stopping));
        app.MapPost("/api/export", async (ExportRequest request) =>
        {
            var download = ModelDownload.Of(await bench.ExportAsync(new Shown(request.Shown, request.Method)).WaitAsync(stopping), request.Tables);
            return Results.Bytes(download.Bytes, fileDownloadName: download.Name);
        });
        app.MapPost("/api/threshold", (ThresholdRequest request) => bench.Boards.SetThresholdAsync(request.Threshold).WaitAsync(stopping));

        app.Map("/api/live", (HttpContext context) => OnSocket(context, socket => pages.ServeAsync(socket, stopping)));
        app.Map("/api/microphone", (HttpContext context, int rate) =>
        {
            MicrophoneSocket.CheckRate(rate);
            return OnSocket(context, socket => microphone.ServeAsync(socket, rate, stopping));
        });
    }

    private static IResult Asset(string name) =>
        AssetTypes.TryGetValue(Path.GetExtension(name), out string? type) && typeof(Routes).Assembly.GetManifestResourceStream(name) is { } stream
            ? Results.Stream(stream, type)
            : Results.NotFound();

    private static async Task<Stream> ReadUploadAsync(HttpContext context)
    {
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = AudioFile.MaxPipedBytes;
        var upload = new MemoryStream();
        await context.Request.Body.CopyToAsync(upload, context.RequestAborted);
        upload.Position = 0;
        return upload;
    }

    private static async Task<string> ReadGrammarAsync(HttpContext context)
    {
        using var reader = new StreamReader(await ReadUploadAsync(context));
        string text = reader.BaseStream.Length <= MaxGrammarBytes ? await reader.ReadToEndAsync()
            : throw new UserException($"That text is over {MaxGrammarBytes >> 20} MB, so it was not kept. Check that it is the grammar, or shorten it.");

        // A file with either would not be read back as text.
        return text.AsSpan().ContainsAny('\0', '\uFFFE') ? throw new UserException("That is not plain text, so it was not kept. Paste the grammar from a text editor.") : text;
    }

    private static async Task OnSocket(HttpContext context, Func<WebSocket, Task> serve)
    {
        using WebSocket socket = context.WebSockets.IsWebSocketRequest ? await context.WebSockets.AcceptWebSocketAsync() : throw new UserException("This route takes a WebSocket.");
        try
        {
            await serve(socket);
        }
        catch (Exception error) when (error is WebSocketException or OperationCanceledException)
        {
            // The page has gone, or the studio is closing.
        }
    }

    private sealed record VocabularyRequest(IReadOnlyList<string?> Words, bool AreTyped = false);

    private sealed record WakeRequest(string? Word);

    private sealed record LanguageRequest(string Language);

    private sealed record FromRequest(string? Model);

    private sealed record LabelRequest(int Id, string? Word, string Speaker);

    private sealed record FlashRequest(string Model, IReadOnlyList<WordRequest>? Shown = null, string? Method = null);

    private sealed record ExportRequest(string? Tables = null, IReadOnlyList<WordRequest>? Shown = null, string? Method = null);

    private sealed record ThresholdRequest(decimal? Threshold);
}
