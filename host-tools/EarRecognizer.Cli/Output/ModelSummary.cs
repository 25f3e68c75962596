using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Steering;
using Spectre.Console;

namespace EarRecognizer.Cli.Output;

/// <param name="Robot">What the example robot does for the code.</param>
internal sealed record WordSummary(string Word, int Code, bool Motion, bool Stop, string Robot, bool Wake);

/// <summary>What each word makes a robot do.</summary>
internal static class ModelSummary
{
    public static WordSummary[] WordsOf(Model model) => WordsOf(Vocabularies.Of(model));

    public static WordSummary[] WordsOf(Vocabulary vocabulary) =>
        [.. vocabulary.Words.Select(word => new WordSummary(word.Text, word.Code, word.IsMotion, word.Code == vocabulary.StopCode, ExampleRobot.ActionOf(word.Code), word.IsWake))];

    public static Table WordTable(Model model) => WordTable(Vocabularies.Of(model));

    public static Table WordTable(Vocabulary vocabulary)
    {
        Table table = new Table().Border(TableBorder.Rounded).AddColumns("word", "code", "effect", "the example robot");
        table.Columns[1].RightAligned();
        foreach (WordSummary word in WordsOf(vocabulary))
        {
            string effect = word.Wake ? "[aqua]wakes the board[/]" : word.Stop ? "[red]stops[/]" : word.Motion ? "starts a motion" : "no motion";
            table.AddRow(Markup.Escape(word.Word), word.Wake ? "" : $"{word.Code}", effect, word.Robot);
        }

        return table;
    }

    public static void WarnOfSteering(Model model) => WarnOfSteering(Vocabularies.Of(model));

    public static void WarnOfSteering(Vocabulary vocabulary)
    {
        foreach (SteeringWarning warning in SteeringWarning.On(vocabulary))
        {
            Terminal.Warn($"{warning.Cause} To change that, train with {warning.Option}.");
        }
    }
}
