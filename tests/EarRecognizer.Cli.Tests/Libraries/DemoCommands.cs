using EarRecognizer.Core;
using EarRecognizer.Training.Recognition;
using EarRecognizer.VirtualBoard.Demo;

namespace EarRecognizer.Cli.Tests.Libraries;

/// <summary>What the libraries' examples must print.</summary>
internal static class DemoCommands
{
    public static string[] Of(Model model)
    {
        string[] commands = [.. Transcriber.Transcribe(model, DemoSpeech.Samples()).Where(word => word.IsAccepted).Select(word => $"{model.Words[word.BestWord]} {word.Code}")];
        Assert.Contains("stop 5", commands);
        return commands;
    }

    public static string[] LinesOf(string output) => output.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    public static void CopyFolder(string from, string to)
    {
        foreach (string file in Directory.EnumerateFiles(from, "*", SearchOption.AllDirectories))
        {
            Common.AtomicFile.WriteBytes(Path.Combine(to, Path.GetRelativePath(from, file)), File.ReadAllBytes(file));
        }
    }
}
