using System.CommandLine;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Cli.Commands;

internal static class ExportCommand
{
    public static Command Create()
    {
        Argument<string> model = SharedOptions.ModelArgument();
        var folder = new Option<string>("--out", "-o") { Description = "The folder for the source files.", HelpName = "DIR", Required = true };
        var name = new Option<string>("--name")
        {
            Description = "What the classes are called. Drive replaces the built-in model, and DriveLight the stock image's. Default: the model's name.",
        };
        Option<bool> json = SharedOptions.Json();
        var command = new Command("export", "Write a model as C# constant tables for the firmware image.") { model, folder, name, json };
        command.SetAction(parsed =>
        {
            Model loaded = ModelFiles.Load(parsed.GetRequiredValue(model));
            Export(loaded, parsed.GetRequiredValue(folder), parsed.GetValue(name), parsed.GetValue(json));
            ModelSummary.WarnOfSteering(loaded);
            CorpusWords.WarnIfOutdated(parsed.GetRequiredValue(model), loaded);
        });
        return command;
    }

    private static void Export(Model model, string folder, string? name, bool json)
    {
        if (name is not null && !TableExporter.IsValidName(name))
        {
            throw new UsageException("--name becomes a C# name. Use ASCII letters and digits, a letter first.");
        }

        (string, string)[] files = [.. TableExporter.Export(model, name ?? TableExporter.DefaultName(model)).Select(file => (Path.Combine(folder, file.Name), file.Text))];
        AtomicFile.WriteTexts(files);
        foreach (var (path, _) in files)
        {
            Console.WriteLine(json ? Terminal.ToJson(new { File = path }) : path);
        }
    }
}
