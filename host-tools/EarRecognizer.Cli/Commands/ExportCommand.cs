using System.CommandLine;
using EarRecognizer.Cli.Boards;
using EarRecognizer.Cli.Exports;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Live.Robot;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Cli.Commands;

internal static class ExportCommand
{
    private const string CSharp = "csharp";
    private const string C = "c";
    private const string Nanoff = "nanoff";
    private const string Arduino = "arduino";

    public static Command Create()
    {
        Argument<string> model = SharedOptions.ModelArgument();
        var folder = new Option<string>("--out", "-o") { Description = "The folder for the files.", HelpName = "DIR", Required = true };
        var name = new Option<string>("--name")
        {
            Description = "What the classes are called. Drive replaces the built-in model, and DriveLight the stock image's. For C, the table is NAME_model. Default: the model's name.",
        };
        var format = new Option<string>("--format")
        {
            Description = "csharp for the firmware's source, c for the C library, nanoff for a board's drive, or arduino for a whole sketch.",
            DefaultValueFactory = _ => CSharp,
        };
        format.AcceptOnlyFromAmong(CSharp, C, Nanoff, Arduino);
        var board = new Option<string>("--board") { Description = $"For nanoff: {BoardChoice.Names}. For arduino: {SketchBoard.Names}.", HelpName = "NAME" };
        Option<string[]> set = SharedOptions.List("--set", "With --board, settings and pins that differ from the profile's.");
        set.HelpName = "NAME=VALUE";
        Option<bool> json = SharedOptions.Json();
        var command = new Command("export", "Write a model for a board: as source code, as files for its drive, or as an Arduino sketch.") { model, folder, format, name, board, set, json };
        command.SetAction(parsed =>
        {
            var request = new Request(parsed.GetRequiredValue(folder), parsed.GetValue(name), parsed.GetValue(board), parsed.GetValue(set) ?? [], parsed.GetValue(json));
            bool isForBoard = parsed.GetValue(format) is Nanoff or Arduino;
            if (isForBoard ? request.Name is not null : request.Board is not null || request.Assignments.Length > 0)
            {
                throw new UsageException(isForBoard ? "--name is for --format csharp or c. Leave it out." : "--board and --set need --format nanoff or --format arduino.");
            }

            Model loaded = ModelFiles.LoadForBoard(parsed.GetRequiredValue(model));
            Action<Model, Request> export = parsed.GetValue(format) switch { C => InC, Nanoff => ForNanoff, Arduino => ForArduino, _ => InCSharp };
            export(loaded, request);
            ModelSummary.WarnOfSteering(loaded);
            CorpusWords.WarnIfOutdated(parsed.GetRequiredValue(model), loaded);
        });
        return command;
    }

    private static void InCSharp(Model model, Request request)
    {
        if (request.Name is not null && !TableExporter.IsValidName(request.Name))
        {
            throw new UsageException("--name becomes a C# name. Use ASCII letters and digits, a letter first.");
        }

        Write([.. TableExporter.Export(model, request.Name ?? TableExporter.DefaultName(model)).Select(ExportedFile.Of)], request);
        if (request.Name == "DriveLight" && !StockImage.Runs(model))
        {
            Terminal.Warn("This model is too heavy for the stock image, whose built-in model is DriveLight. Export it with --name Drive, for the image with the kernel.");
        }
    }

    private static void InC(Model model, Request request)
    {
        if (request.Name is not null && !CTableExporter.IsValidName(request.Name))
        {
            throw new UsageException("--name becomes a C name. Use ASCII letters, digits and _, a letter first.");
        }

        Write([ExportedFile.Of(CTableExporter.Export(model, request.Name ?? CTableExporter.DefaultName(model)))], request);
    }

    private static void ForNanoff(Model model, Request request)
    {
        string board = request.Board ?? throw new UsageException($"Say which board it is for, with --board: {BoardChoice.Names}.");
        BoardSettings settings = BoardChoice.Settings(board, request.Assignments);
        Write(NanoffExport.Files(model, settings, request.Folder), request);
        if (RobotProblems.OfMeeting(model, settings) is { } problem)
        {
            Terminal.Warn(problem);
        }

        Terminal.Note($"Run 'nanoff --serialport USB --filedeployment {Path.Combine(request.Folder, NanoffExport.ListName)}' with the board's USB port, and reset the board.");
        if (!StockImage.Runs(model))
        {
            Terminal.Warn("This model is too heavy for the stock image, which will use its built-in drive-light instead. It runs on an image with the C kernel.");
        }
    }

    private static void ForArduino(Model model, Request request)
    {
        SketchBoard board = SketchBoard.Find(request.Board)
            ?? throw new UsageException($"{(request.Board is null ? "Say which board it is for" : $"There is no sketch for '{request.Board}'")}. Give --board one of {SketchBoard.Names}.");
        IReadOnlyList<ExportedFile> files = ArduinoExport.Files(model, board, board.Settings(request.Assignments), request.Folder);
        Write(files, request);
        ArduinoExport.SetAsideOldLibraryFiles(files, request.Folder);
        Terminal.Note($"Open the sketch in the Arduino IDE, choose the board \"{board.IdeName}\" from version 3 of Espressif's package esp32, and upload it.");
    }

    private static void Write(IReadOnlyList<ExportedFile> exported, Request request)
    {
        (string, byte[])[] files = [.. exported.Select(file => (Path.Combine(request.Folder, file.Name), file.Bytes))];
        AtomicFile.WriteAll(files);
        foreach (var (path, _) in files)
        {
            Console.WriteLine(request.Json ? Terminal.ToJson(new { File = path }) : path);
        }
    }

    private sealed record Request(string Folder, string? Name, string? Board, string[] Assignments, bool Json);
}
