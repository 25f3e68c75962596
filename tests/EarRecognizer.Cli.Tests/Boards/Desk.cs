using System.Diagnostics;
using System.Text.Json.Nodes;
using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.VirtualBoard.Hardware;

namespace EarRecognizer.Cli.Tests.Boards;

/// <summary>A user's folder, with the flash of the port 'virtual' in it, and the programs that were started there.</summary>
internal sealed class Desk : IDisposable
{
    /// <summary>It is reached only when a test has failed.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private readonly TempFolder _folder = new();
    private readonly List<Process> _started = [];

    public string Drive => PathOf("drive");

    public string Takes => PathOf("takes");

    private Dictionary<string, string> Environment => new() { [VirtualDrive.FolderVariable] = Drive };

    /// <summary>The sounds in turn, with a second of quiet after each.</summary>
    public static short[] Spoken(params IEnumerable<short[]> sounds) => [.. new short[AudioFile.SampleRate / 2], .. sounds.SelectMany(sound => sound.Concat(new short[AudioFile.SampleRate]))];

    public static short[] Scaled(short[] sound, double gain) => [.. sound.Select(sample => (short)Math.Clamp(sample * gain, short.MinValue, short.MaxValue))];

    public static JsonNode[] Lines(ProgramResult result, int exitCode = 0)
    {
        Assert.True(result.ExitCode == exitCode, $"Exit code {result.ExitCode}: {result.Errors}{result.Output}");
        return [.. result.Output.Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => JsonNode.Parse(line)!)];
    }

    public static void AssertFails(ProgramResult result, int exitCode, string message)
    {
        Assert.Contains(message, result.Errors, StringComparison.Ordinal);
        Assert.Equal(exitCode, result.ExitCode);
    }

    /// <summary>Reads a running program's JSON up to the first event of this name.</summary>
    public static JsonNode Await(Process process, string name)
    {
        Task<JsonNode> reading = Task.Factory.StartNew(
            () =>
            {
                while (process.StandardOutput.ReadLine() is { } line)
                {
                    if (JsonNode.Parse(line) is { } found && found.Text("event") == name)
                    {
                        return found;
                    }
                }

                throw new InvalidOperationException($"It ended with no '{name}': {process.StandardError.ReadToEnd()}");
            },
            TaskCreationOptions.LongRunning);
        return reading.WaitAsync(Patience).GetAwaiter().GetResult();
    }

    /// <summary>Ends it as a service manager would. Ctrl-C takes the same way, but a test run in the background ignores that signal.</summary>
    public static void Terminate(Process process)
    {
        ExternalProgram.Run("sh", ["-c", $"kill -TERM {process.Id}"]);
        Assert.True(process.WaitForExit(Patience));
    }

    public string PathOf(params string[] parts) => _folder.PathOf(parts);

    public string Recording(params IEnumerable<short[]> sounds)
    {
        string path = PathOf($"{Guid.NewGuid():N}.wav");
        AtomicFile.WriteBytes(path, WavWriter.ToBytes(Spoken(sounds)));
        return path;
    }

    public ProgramResult Run(params string[] arguments) => Ear.Run(Environment, arguments);

    public JsonNode[] Json(params string[] arguments) => Lines(Run([.. arguments, "--json"]));

    public Process Start(params string[] arguments) => Start(Environment, arguments);

    public Process Start(IReadOnlyDictionary<string, string> environment, params string[] arguments)
    {
        _started.Add(Ear.Start(environment, [.. arguments, "--json"]));
        return _started[^1];
    }

    /// <summary>Starts `ear simulate --serve`, whose output is what the robot gets.</summary>
    public (Process Robot, string Port) Serve(params string[] options)
    {
        Process server = Start(["simulate", "--serve", .. options]);
        return (server, Await(server, "ports").Text("pc")!);
    }

    public void Dispose()
    {
        foreach (Process process in _started)
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        _folder.Dispose();
    }
}

internal static class JsonLines
{
    public static string? Text(this JsonNode line, string field) => line[field]?.ToString();

    public static JsonNode[] Events(this IEnumerable<JsonNode> lines, string name) => [.. lines.Where(line => line.Text("event") == name)];
}
