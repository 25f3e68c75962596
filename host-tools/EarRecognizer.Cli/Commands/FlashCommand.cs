using System.CommandLine;
using EarRecognizer.BoardClient;
using EarRecognizer.Cli.Boards;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Steering;

namespace EarRecognizer.Cli.Commands;

internal static class FlashCommand
{
    public static Command Create()
    {
        Argument<string> model = SharedOptions.ModelArgument();
        model.Arity = ArgumentArity.ZeroOrOne;
        Option<bool> factory = new("--factory") { Description = "Remove the stored models, so that the built-in one serves. The settings stay." };
        Option<string> port = SharedOptions.Port();
        Option<bool> json = SharedOptions.Json();
        var command = new Command("flash", "Store a model on a board. It is live at once and kept over a reboot.") { model, factory, port, json };
        command.SetAction(parsed =>
        {
            string? name = parsed.GetValue(model);
            if (parsed.GetValue(factory) == name is not null)
            {
                throw new UsageException("Name a model to flash, or go back to the built-in one with --factory, but not both.");
            }

            Model? chosen = name is null ? null : ModelFiles.LoadForBoard(name);
            return BoardAccess.Run(parsed.GetValue(port), audio: null, "The board still has a working model, the old or the new. Flash again to be sure which.", (board, cancel) =>
            {
                TimeSpan took = TerminalLog.Run(log => Store(board, chosen, log, cancel));
                ExpectedDelay? delay = ExpectedDelay.Of(board, chosen, cancel);
                Report(board, took, delay, parsed.GetValue(json));
                if (delay is { IsSlow: true })
                {
                    Terminal.Warn($"This model is slow on this image. {ExpectedDelay.RemedyIfSlow}");
                }

                if (name is not null && chosen is not null)
                {
                    ModelSummary.WarnOfSteering(chosen, board.ReadSettings(cancel));
                    CorpusWords.WarnIfOutdated(name, chosen);
                }

                return ExitCode.Done;
            });
        });
        return command;
    }

    private static TimeSpan Store(BoardConnection board, Model? model, IWorkLog log, CancellationToken cancel)
    {
        TimeSpan start = board.Now;
        if (model is null)
        {
            board.RestoreFactoryModel(cancel);
        }
        else
        {
            board.Flash(model, Progress, cancel);
        }

        return board.Now - start;

        void Progress(int sent)
        {
            log.Progress("Sending the model", sent, model.Bytes.Length);
            if (sent == model.Bytes.Length)
            {
                log.Progress("Storing and verifying", 0, 1);
            }
        }
    }

    private static void Report(BoardConnection board, TimeSpan took, ExpectedDelay? delay, bool json)
    {
        BoardInfo info = board.Info;
        WordSummary[] words = ModelSummary.WordsOf(Vocabularies.Of(board.Words, info.StopCode, board.Grammar));
        if (json)
        {
            Terminal.Json(new
            {
                Port = board.PortName,
                Model = info.ModelName,
                BuiltIn = info.ModelIsBuiltIn,
                Bytes = info.ModelBytes,
                Crc = $"{info.ModelCrc:x8}",
                Seconds = Math.Round(took.TotalSeconds, 2),
                Words = words,
                ModelledDelay = delay?.Seconds,
            });
            return;
        }

        Console.WriteLine(info.ModelIsBuiltIn
            ? $"The board on {board.PortName} is back to its built-in model, '{info.ModelName}'."
            : $"Flashed '{info.ModelName}' to {board.PortName}: {info.ModelBytes:N0} bytes in {took.TotalSeconds:0.0} s, verified by the board and live.");
        Terminal.Results.Write(ModelSummary.WordTable(words));
        if (delay is not null)
        {
            Console.WriteLine(delay.Text);
        }
    }
}
