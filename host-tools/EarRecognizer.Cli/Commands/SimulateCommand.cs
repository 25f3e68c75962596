using System.CommandLine;
using EarRecognizer.App.Storage;
using EarRecognizer.Cli.Boards;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Hardware;
using EarRecognizer.VirtualBoard.Kernel;
using EarRecognizer.VirtualBoard.Serving;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Cli.Commands;

internal static class SimulateCommand
{
    public static Command Create()
    {
        Option<string> audio = new("--audio") { Description = "A recording to play to the board's microphone, or - for standard input.", HelpName = "FILE" };
        Option<string> model = SharedOptions.Model();
        Option<string> profile = BoardChoice.Option();
        Option<bool> stock = new("--stock") { Description = "Simulate the stock image, which has no C kernel and answers later." };
        Option<string> kernel = new("--kernel") { Description = "Run the real C kernel, built as a shared library, in place of the C# core.", HelpName = "LIBRARY" };
        Option<bool> serve = new("--serve") { Description = "Stay up, with the PC's and the robot's UART on pseudo-terminals." };
        Option<bool> tcp = new("--tcp") { Description = "With --serve, use loopback TCP ports, as on Windows." };
        Option<string[]> set = SharedOptions.List("--set", $"Board settings: {string.Join(", ", SettingsText.All.Select(setting => setting.Name))}.");
        set.HelpName = "NAME=VALUE";
        Option<bool> json = SharedOptions.Json();
        var command = new Command("simulate", "Run the firmware on a virtual board, and report what its robot receives.") { audio, model, profile, stock, kernel, serve, tcp, set, json };
        command.SetAction(parsed =>
        {
            bool serving = parsed.GetValue(serve);
            if (!serving && (parsed.GetValue(audio) is null || parsed.GetValue(tcp)))
            {
                throw new UsageException(parsed.GetValue(tcp) ? "--tcp works only with --serve." : "Give a recording with --audio FILE, or stay up with --serve.");
            }

            if (parsed.GetValue(stock) && parsed.GetValue(kernel) is not null)
            {
                throw new UsageException("The stock image has no kernel. Give --stock or --kernel, not both.");
            }

            BoardSettings settings = BoardChoice.Settings(parsed.GetValue(profile), parsed.GetValue(set) ?? []);
            Model? loaded = LoadModel(parsed.GetValue(model), parsed.GetValue(stock));
            if (loaded is not null)
            {
                ModelSummary.WarnOfSteering(loaded, settings);
            }

            using var board = new SimulatedBoard(new BoardOptions
            {
                Stock = parsed.GetValue(stock),
                Kernel = parsed.GetValue(kernel) is { } library ? new LibraryImageKernel(library) : null,
                RealTime = serving,
                Drive = VirtualDrive.Holding(loaded, serving ? BoardChoice.WithPcLink(settings) : settings),
                Audio = parsed.GetValue(audio) is { } path ? Recording.FromFile(path, replaysForPc: serving, loaded is { HasGrammar: true }) : null,
            });
            if (serving)
            {
                Serve(board, parsed.GetValue(tcp), parsed.GetValue(json));
            }
            else
            {
                board.Logged += Terminal.Note;
                BoardEventLines.Follow(board, parsed.GetValue(json), print => print());
                board.RunToEnd();
            }

            return ExitCode.Done;
        });
        return command;
    }

    // The board itself would fall back on its built-in model, and the run would then mislead.
    internal static Model? LoadModel(string? name, bool stock)
    {
        try
        {
            Model? model = name is null ? null : ModelFiles.LoadForBoard(name);
            return model is null ? null : new UsableModel(model, hasKernel: !stock).File;
        }
        catch (ModelFormatException error)
        {
            throw new UserException($"The model {name} is too heavy for the stock image: {error.Message}. Use drive-light or a model of your own recordings, or leave out --stock.", error);
        }
    }

    private static void Serve(SimulatedBoard board, bool useTcp, bool json)
    {
        using var ending = new Ending();
        var outbox = new Outbox();
        board.Logged += line => outbox.Post(() => Terminal.Note(line));
        BoardEventLines.Follow(board, json, outbox.Post);
        outbox.Start();
        try
        {
            using var server = new BoardServer(board, useTcp);
            outbox.Post(() => NamePorts(server, json));
            server.Run(ending.Asked);
        }
        finally
        {
            outbox.Close();
            ending.Await(outbox.Printed);
        }
    }

    private static void NamePorts(BoardServer server, bool json)
    {
        if (json)
        {
            Terminal.Json(new { Event = "ports", Pc = server.PcPort, Robot = server.RobotPort });
        }
        else
        {
            Console.WriteLine($"PC link: {server.PcPort}   robot: {server.RobotPort}");
            Terminal.Note($"Try 'ear monitor --port {server.PcPort}' in another terminal. Ctrl-C stops the board.");
        }
    }
}
