using System.Diagnostics;
using EarRecognizer.Common;

namespace EarRecognizer.TestSupport;

/// <summary>Runs the `ear` that was built beside the calling project, as a user would. <see cref="Start"/> always gives a process.</summary>
internal static class Ear
{
    private static readonly string Assembly = Path.Combine(AppContext.BaseDirectory, "ear.dll");

    /// <summary>These only read files and print, so a process of their own would show nothing more.</summary>
    private static readonly string[] FileCommands = ["train", "eval", "recognize", "inspect", "export", "compare"];

    /// <summary>It is read only where there is a port.</summary>
    private static readonly string[] BoardVariables = ["EAR_VIRTUAL_DRIVE"];

    public static ProgramResult Run(params string[] arguments) => Run(null, arguments);

    public static ProgramResult Run(IReadOnlyDictionary<string, string>? environment, params string[] arguments) =>
        FileCommands.Contains(arguments.FirstOrDefault()) && !arguments.Any(argument => argument == "-" || argument.StartsWith("--port", StringComparison.Ordinal))
        && environment?.Keys.Except(BoardVariables).Any() != true
            ? EarInProcess.Run(arguments)
            : RunAsProcess(environment, arguments);

    public static ProgramResult RunAsProcess(IReadOnlyDictionary<string, string>? environment, params string[] arguments) =>
        ExternalProgram.Run("dotnet", [Assembly, .. arguments], environment: environment);

    public static Process Start(IReadOnlyDictionary<string, string>? environment, params string[] arguments) =>
        ExternalProgram.Start("dotnet", [Assembly, .. arguments], environment);
}
