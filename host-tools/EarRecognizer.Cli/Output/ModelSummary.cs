using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Live.Robot;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Steering;
using Spectre.Console;

namespace EarRecognizer.Cli.Output;

/// <param name="Robot">What the example robot does for the code.</param>
/// <param name="NextMode">For a grammar with modes, the mode after the word.</param>
/// <param name="Sends">The word's own text for a robot that takes text.</param>
internal sealed record WordSummary(string Word, int Code, bool Motion, bool Stop, string Robot, bool Wake, string? NextMode, string? Sends);

/// <summary>What each word makes a robot do.</summary>
internal static class ModelSummary
{
    public static WordSummary[] WordsOf(Model model) => WordsOf(Vocabularies.Of(model), model.Modes);

    public static WordSummary[] WordsOf(Vocabulary vocabulary, string[]? modes = null) =>
    [
        .. from word in vocabulary.Words
        let isStop = word.Code == vocabulary.StopCode
        let sends = isStop ? vocabulary.StopSends : word.Sends
        select new WordSummary(
            word.Text, word.Code, word.IsMotion, isStop, ExampleRobot.ActionOf(word.Code), word.IsWake, modes is [_, _, ..] && word.NextMode is { } next ? modes[next] : null, sends.Length > 0 ? sends : null),
    ];

    public static Table WordTable(Model model) => WordTable(WordsOf(model));

    public static Table WordTable(WordSummary[] words)
    {
        bool hasTexts = words.Any(word => word.Sends is not null);
        Table table = new Table().Border(TableBorder.Rounded).AddColumns("word", "code", "effect", hasTexts ? "sends" : "the example robot");
        table.Columns[1].RightAligned();
        foreach (WordSummary word in words)
        {
            string effect = word.Wake ? "[aqua]wakes the board[/]" : word.Stop ? "[red]stops[/]" : word.Motion ? "starts a motion"
                : word.Code != RobotCodes.None ? "no motion" : word.NextMode is null ? "changes the mode" : $"goes to the mode {Markup.Escape(word.NextMode)}";
            table.AddRow(Markup.Escape(word.Word), word.Code == RobotCodes.None ? "" : $"{word.Code}", effect, hasTexts ? Markup.Escape(word.Sends ?? "") : word.Robot);
        }

        return table;
    }

    /// <summary>Where the settings are known, it also says what the protocol cannot carry. Only codes can steer the example robot wrongly.</summary>
    public static void WarnOfSteering(Model model, BoardSettings? settings = null)
    {
        if (settings?.Protocol != RobotProtocol.Text && !Vocabularies.Of(model).HasRobotTexts)
        {
            WarnOfSteering(Vocabularies.Of(model));
        }

        if (settings is not null && RobotProblems.OfMeeting(model, settings) is { } problem)
        {
            Terminal.Warn(problem);
        }
    }

    public static void WarnOfSteering(Vocabulary vocabulary)
    {
        foreach (SteeringWarning warning in SteeringWarning.On(vocabulary))
        {
            Terminal.Warn($"{warning.Cause} To change that, train with {warning.Option}.");
        }
    }
}
