using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using EarRecognizer.Cli.Tests.Boards;
using EarRecognizer.Common;
using EarRecognizer.Core;

namespace EarRecognizer.Cli.Tests.Listening;

/// <summary>Pipes sound to `ear`.</summary>
internal static class ListenDesk
{
    public static byte[] Raw(short[] samples) => MemoryMarshal.AsBytes(samples.AsSpan()).ToArray();

    public static string Story(this IEnumerable<JsonNode> events) => string.Join(", ", events.Select(line => $"{line.Text("event")} {line.Text("code")}".TrimEnd()));

    public static string Saved(this Desk desk, Model model)
    {
        string path = desk.PathOf("model.earmodel");
        File.WriteAllBytes(path, model.Bytes);
        return path;
    }

    /// <summary>`ear listen` with the tone model, on a pipe that stays open.</summary>
    public static Process Listen(this Desk desk, params string[] options) => desk.Start(["listen", "--input", "-", "--model", desk.Saved(ToneModels.Full), .. options]);

    public static void Send(this Process ear, byte[] bytes)
    {
        ear.StandardInput.BaseStream.Write(bytes);
        ear.StandardInput.BaseStream.Flush();
    }

    /// <summary>Gives it the last of its input, and waits for its end.</summary>
    public static ProgramResult Finish(this Process program, byte[] bytes)
    {
        Task<string> output = Task.Factory.StartNew(program.StandardOutput.ReadToEnd, TaskCreationOptions.LongRunning);
        try
        {
            program.Send(bytes);
            program.StandardInput.Close();
        }
        catch (IOException)
        {
            // It ended without reading; its exit code tells why.
        }

        Assert.True(program.WaitForExit(Desk.Patience));
        return new ProgramResult(program.ExitCode, output.Result, program.StandardError.ReadToEnd());
    }

    public static ProgramResult Pipe(this Desk desk, byte[] bytes, params string[] arguments) => desk.Start(arguments).Finish(bytes);
}
