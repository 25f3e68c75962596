using System.CommandLine;
using System.Runtime.InteropServices;
using EarRecognizer.Cli.Boards;
using EarRecognizer.Cli.Checks;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;
using Spectre.Console;

namespace EarRecognizer.Cli.Commands;

internal static class DoctorCommand
{
    public static Command Create()
    {
        Option<double> listen = new("--listen") { Description = "How long to listen to the microphone.", HelpName = "SECONDS", DefaultValueFactory = _ => 4 };
        Option<string> port = SharedOptions.Port();
        Option<string> audio = BoardAccess.AudioOption();
        Option<bool> json = SharedOptions.Json();
        var command = new Command("doctor", "Check a board from its cable to its robot, and say what to mend. The robot gets only stops.") { listen, port, audio, json };
        command.SetAction(parsed =>
        {
            TimeSpan listening = BoardAccess.Seconds("--listen", parsed.GetValue(listen));
            BoardAccess.NoteIfItHearsNothing(parsed.GetValue(port), parsed.GetValue(audio));
            Examination seen;
            try
            {
                seen = BoardAccess.Run(parsed.GetValue(port), parsed.GetValue(audio), "The checks were not finished.", (board, cancel) =>
                    TerminalLog.Run(log => Examination.Of(board, listening, log, cancel)));
            }
            catch (NoBoardException error)
            {
                Report(null, check => check.Name == Check.Link ? Finding.Fail("No board was reached.", error.Message) : Finding.After(Check.Link), parsed.GetValue(json));
                throw;
            }

            return Report(seen, check => check.Judge(seen), parsed.GetValue(json));
        });
        return command;
    }

    private static int Report(Examination? seen, Func<Check, Finding> judge, bool json)
    {
        (string Name, Finding Finding)[] checks = [.. Check.All.Select(check => (check.Name, judge(check)))];
        int Count(Verdict verdict) => checks.Count(check => check.Finding.Verdict == verdict);
        string system = $"{RuntimeInformation.OSDescription} {RuntimeInformation.OSArchitecture}, {RuntimeInformation.FrameworkDescription}";
        if (json)
        {
            foreach (var (name, finding) in checks)
            {
                Terminal.Json(new { Check = name, Verdict = BoardAccess.Name(finding.Verdict), finding.Detail, finding.Remedy });
            }

            Terminal.Json(new
            {
                Event = "done",
                Failed = Count(Verdict.Fail),
                Warnings = Count(Verdict.Warn),
                Ear = BoardChecks.EarVersion,
                System = system,
                Settings = seen is null ? null : ConfigCommand.ToJson(seen.Settings),
            });
        }
        else
        {
            Console.WriteLine($"ear {BoardChecks.EarVersion} on {system}");
            if (seen is not null)
            {
                Terminal.Results.WriteLine($"Settings: {string.Join(' ', SettingsText.All.Where(setting => setting.Setting is < Wiring.FirstPin or > Wiring.LastPin).Select(setting => $"{setting.Name}={setting.Format(seen.Settings)}"))}");
            }

            Console.WriteLine();
            Print(checks);
            Console.WriteLine($"\n{Count(Verdict.Ok)} ok, {Count(Verdict.Warn)} to look at, {Count(Verdict.Fail)} failed, {Count(Verdict.Skipped)} skipped.");
        }

        return Count(Verdict.Fail) > 0 ? ExitCode.Failed : ExitCode.Done;
    }

    // No frames and no padding at the ends of lines, so that it can be pasted as it is.
    private static void Print(IEnumerable<(string Name, Finding Finding)> checks)
    {
        const int VerdictWidth = 9;
        const int NameWidth = 13;
        string indent = new(' ', VerdictWidth + NameWidth);
        int width = Terminal.Results.Profile.Width - indent.Length - 1;
        foreach (var (name, finding) in checks)
        {
            string color = finding.Verdict switch { Verdict.Ok => "green", Verdict.Warn => "yellow", Verdict.Fail => "bold red", _ => "grey" };
            string[] lines = finding.Verdict == Verdict.Skipped
                ? [$"{finding.Remedy}"]
                : [.. Wrap(finding.Detail, width), .. finding.Remedy is null ? [] : Wrap("-> " + finding.Remedy, width)];
            Terminal.Results.Markup($"[{color}]{BoardAccess.Name(finding.Verdict),-VerdictWidth}[/]");
            Console.WriteLine($"{name,-NameWidth}{string.Join(Environment.NewLine + indent, lines)}");
        }
    }

    private static List<string> Wrap(string text, int width)
    {
        List<string> lines = [];
        foreach (string word in text.Split(' '))
        {
            if (lines.Count > 0 && lines[^1].Length + 1 + word.Length <= width)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines;
    }
}
