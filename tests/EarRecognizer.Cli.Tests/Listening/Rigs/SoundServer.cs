using System.Diagnostics;
using EarRecognizer.Common;

namespace EarRecognizer.Cli.Tests.Listening.Rigs;

/// <summary>A PulseAudio server of its own, with no sound card. Its one source takes 16-bit mono samples from a named pipe.</summary>
internal sealed class SoundServer : IDisposable
{
    public const string SourceName = "Headset";

    // PULSE_SERVER cannot hold a space.
    private readonly string _folder = Directory.CreateTempSubdirectory("ear-sound-").FullName;
    private readonly Process _server;
    private readonly int _rate;

    public SoundServer(int rate)
    {
        _rate = rate;
        Environment = new() { ["PULSE_SERVER"] = $"unix:{_folder}/socket", ["HOME"] = _folder, ["XDG_RUNTIME_DIR"] = _folder, ["XDG_CONFIG_HOME"] = _folder };
        _server = ExternalProgram.Start(
            "pulseaudio",
            ["-n", "--daemonize=no", "--exit-idle-time=-1", "--use-pid-file=no", "--realtime=no", "--high-priority=no", "-L", $"module-native-protocol-unix socket={_folder}/socket auth-anonymous=1"],
            Environment);
        while (ExternalProgram.Run("pactl", ["info"], environment: Environment).ExitCode != 0)
        {
            if (_server.WaitForExit(20))
            {
                throw new InvalidOperationException($"PulseAudio did not start: {_server.StandardError.ReadToEnd()}");
            }
        }
    }

    /// <summary>Makes a program use this server.</summary>
    public Dictionary<string, string> Environment { get; }

    /// <summary>Adds the source, and returns its pipe.</summary>
    public Stream PlugIn()
    {
        Control("load-module", "module-pipe-source", $"file={_folder}/pipe", "format=s16le", $"rate={_rate}", "channels=1", $"source_properties=device.description={SourceName}");
        return new FileStream($"{_folder}/pipe", FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
    }

    public void Unplug() => Control("unload-module", "module-pipe-source");

    public void Dispose()
    {
        _server.Kill();
        _server.WaitForExit();
        _server.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    private void Control(params string[] arguments)
    {
        if (ExternalProgram.Run("pactl", arguments, environment: Environment) is { ExitCode: not 0 } failed)
        {
            throw new InvalidOperationException(failed.Errors);
        }
    }
}
