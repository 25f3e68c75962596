using System.CommandLine;
using System.Globalization;
using EarRecognizer.Cli.Boards;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Link;
using EarRecognizer.Live.Robot;
using EarRecognizer.VirtualBoard;
using Spectre.Console;

namespace EarRecognizer.Cli.Commands;

internal static class ConfigCommand
{
    public static Command Create()
    {
        Argument<string[]> changes = new("NAME=VALUE")
        {
            Description = "Settings to change:" + string.Concat(SettingsText.All.Select(setting => $"\n  {setting.Name}: {setting.Choices}")),
            Arity = ArgumentArity.ZeroOrMore,
        };
        Option<string[]> set = SharedOptions.List("--set", "The same, written as for 'ear simulate'.");
        set.HelpName = "NAME=VALUE";
        Option<bool> reset = new("--reset") { Description = "Start from the defaults. The board keeps its profile and its pins." };
        Option<string> port = SharedOptions.Port();
        Option<bool> json = SharedOptions.Json();
        var command = new Command("config", "Show or change a board's settings. They are kept over a reboot, and all but pins take effect at once.") { changes, set, reset, port, json };
        command.SetAction(parsed =>
        {
            string[] assignments = [.. parsed.GetValue(changes) ?? [], .. parsed.GetValue(set) ?? []];

            // A bad value is refused before the board is touched.
            SettingsText.Apply(new BoardSettings(), assignments);
            return BoardAccess.Run(parsed.GetValue(port), audio: null, "The board has all of the changes or none. Run 'ear config' to see which.", (board, cancel) =>
            {
                BoardSettings before = board.ReadSettings(cancel);
                BoardSettings after = before;
                if (assignments.Length > 0 || parsed.GetValue(reset))
                {
                    BoardSettings wanted = SettingsText.Checked(SettingsText.Apply(parsed.GetValue(reset) ? DefaultsFor(before) : board.ReadSettings(cancel), assignments));
                    board.WriteSettings(wanted, cancel);
                    after = board.ReadSettings(cancel);
                    if (SettingsText.All.FirstOrDefault(setting => after.Differs(wanted, setting.Setting)) is { } lost)
                    {
                        throw new UserException($"The board did not keep {lost.Name}={lost.Format(wanted)}. Deploy this release's firmware.");
                    }
                }

                Report(before, after, parsed.GetValue(json));
                return ExitCode.Done;
            });
        });
        return command;
    }

    /// <summary>By name, with numbers as numbers.</summary>
    public static Dictionary<string, object> ToJson(BoardSettings settings) => SettingsText.All.ToDictionary(
        setting => setting.Name,
        setting => decimal.TryParse(setting.Format(settings), CultureInfo.InvariantCulture, out decimal number) ? number : (object)setting.Format(settings));

    /// <summary>Other pins could cut the link, or drive what is wired to them.</summary>
    private static BoardSettings DefaultsFor(BoardSettings wired)
    {
        var settings = new BoardSettings();
        BoardProfiles.Apply(wired.Board, settings);
        for (Setting setting = Setting.Board; setting <= Wiring.LastPin; setting++)
        {
            settings[setting] = wired[setting];
        }

        return settings;
    }

    private static void Report(BoardSettings before, BoardSettings after, bool json)
    {
        foreach (SettingText setting in SettingsText.All.Where(setting => after.Differs(before, setting.Setting)))
        {
            Terminal.Note($"Changed {setting.Name} from {setting.Format(before)} to {setting.Format(after)}.");
        }

        if (!after.IsWiredLike(before))
        {
            Terminal.Note("The new pins, and the settings of the microphone and the panel, take effect at the next reset. Switch the board off before you move its wires.");
        }

        if (after[Setting.MotionTimeoutMs] == 0 && after.Differs(before, Setting.MotionTimeoutMs))
        {
            Terminal.Warn("With no motion timeout, a missed stop word leaves the robot moving.");
        }

        if (!after.SpeaksLike(before) && RobotProblems.OfSlowLine(model: null, after) is { } problem)
        {
            Terminal.Warn(problem);
        }

        if (json)
        {
            Terminal.Json(ToJson(after));
            return;
        }

        var usual = new BoardSettings();
        BoardProfiles.Apply(after.Board, usual);
        Table table = new Table().Border(TableBorder.Rounded).AddColumns("setting", "value", "choices", "meaning");
        table.Columns[0].NoWrap();
        foreach (SettingText setting in SettingsText.All)
        {
            string style = after.Differs(usual, setting.Setting) ? "bold yellow" : "bold";
            table.AddRow(setting.Name, $"[{style}]{setting.Format(after)}[/]", setting.Choices, Markup.Escape(setting.Meaning));
        }

        Terminal.Results.Write(table);
    }
}
