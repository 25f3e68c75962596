using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using EarRecognizer.Cli.Tests.Boards;
using EarRecognizer.Cli.Tests.Listening.Rigs;
using EarRecognizer.Common;

namespace EarRecognizer.Cli.Tests.Listening;

public sealed class MqttTests : IDisposable
{
    private readonly Desk _desk = new();

    public void Dispose() => _desk.Dispose();

    [SkippableFact]
    public void TheManualsLinePublishesEveryEvent()
    {
        Skip.If(OperatingSystem.IsWindows(), "The line is run by sh.");
        string subscriber = Needs.Tool("mosquitto_sub"), port = FreePort();
        string line = File.ReadLines(Repository.PathOf("docs/driving-a-robot.md")).Single(text => text.StartsWith("ear listen", StringComparison.Ordinal) && text.Contains("mosquitto_pub", StringComparison.Ordinal));
        File.WriteAllBytes(_desk.PathOf("speech.raw"), ListenDesk.Raw(ToneTalk.Say("au")));
        File.WriteAllText(_desk.PathOf("broker.conf"), $"listener {port} 127.0.0.1\nallow_anonymous true\n");

        // Debian keeps the broker off an ordinary user's PATH.
        using Process broker = ExternalProgram.Start(File.Exists("/usr/sbin/mosquitto") ? "/usr/sbin/mosquitto" : Needs.Tool("mosquitto"), ["-c", _desk.PathOf("broker.conf")]);
        try
        {
            while (!(broker.StandardError.ReadLine() ?? throw new InvalidOperationException("The broker did not start.")).EndsWith("running", StringComparison.Ordinal))
            {
            }

            // The broker keeps a lasting session's messages until it comes for them.
            string[] session = ["-h", "127.0.0.1", "-p", port, "-t", "robot/voice", "-q", "1", "-c", "-i", "test"];
            Assert.Equal(0, ExternalProgram.Run(subscriber, [.. session, "-E"]).ExitCode);
            ProgramResult published = ExternalProgram.Run("sh", ["-c", $$"""ear() { dotnet "$DLL" "$@" --input - --model "$MODEL" < "$SPEECH"; }; {{line}} -h 127.0.0.1 -p {{port}}"""], environment: new Dictionary<string, string>
            {
                ["DLL"] = Path.Combine(AppContext.BaseDirectory, "ear.dll"),
                ["MODEL"] = _desk.Saved(ToneModels.Full),
                ["SPEECH"] = _desk.PathOf("speech.raw"),
            });

            Assert.True(published.ExitCode == 0, published.Errors);
            Assert.Equal("boot 5, command 1, command 5, exit 5", Desk.Lines(ExternalProgram.Run(subscriber, [.. session, "-C", "4", "-W", "60"])).Story());
        }
        finally
        {
            broker.Kill();
        }
    }

    private static string FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return $"{((IPEndPoint)listener.LocalEndpoint).Port}";
    }
}
