using System.CommandLine;
using EarRecognizer.Cli.Boards;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;

namespace EarRecognizer.Cli.Commands;

internal static class MonitorCommand
{
    public static Command Create()
    {
        Option<double?> duration = new("--duration", "--seconds") { Description = "End after this long.", HelpName = "SECONDS" };
        Option<int?> count = new("--count") { Description = "End after this many words, accepted or not.", HelpName = "N" };
        Option<string> port = SharedOptions.Port();
        Option<string> audio = BoardAccess.AudioOption();
        Option<bool> json = SharedOptions.Json();
        var command = new Command("monitor", "Watch a board: words, confidence, noise floor, overruns and time per frame. Words still drive the robot.")
        {
            duration, count, port, audio, json,
        };
        command.SetAction(parsed =>
        {
            TimeSpan limit = parsed.GetValue(duration) is { } seconds ? BoardAccess.Seconds("--duration", seconds) : TimeSpan.MaxValue;
            int words = parsed.GetValue(count) ?? int.MaxValue;
            if (words < 1)
            {
                throw new UsageException("--count takes a number of words from 1 up.");
            }

            BoardAccess.NoteIfItHearsNothing(parsed.GetValue(port), parsed.GetValue(audio));
            return BoardAccess.Run(parsed.GetValue(port), parsed.GetValue(audio), "The board had not answered yet.", (board, cancel) =>
            {
                LiveView.Run(view => new BoardMonitor(board, view, parsed.GetValue(json)).Run(limit, words, cancel));
                return ExitCode.Done;
            });
        });
        return command;
    }
}
