using EarRecognizer.Training.Evaluation;
using Spectre.Console;

namespace EarRecognizer.Cli.Output;

/// <summary>An evaluation as a confusion matrix with its figures, or as JSON.</summary>
internal static class ScorecardOutput
{
    private const string NoUtterance = "(none)";

    public static void PrintJson(Scorecard card)
    {
        string[] columns = [.. card.Model.Words, NoUtterance];
        Terminal.Json(new
        {
            model = card.Model.Name,
            checksum = $"{card.Model.Crc:X8}",
            clips = card.Commands.Count(),
            accuracy = Rounded(card.Accuracy),
            obeyed = Rounded(card.Obeyed),
            wrong = Rounded(card.Wrong),
            stopObeyed = Rounded(card.StopObeyed),
            otherClips = card.Others.Count(),
            falseAccepts = Rounded(card.FalseAccepts),
            confusion = card.Model.Words.Zip(card.Confusion()).DistinctBy(row => row.First)
                .ToDictionary(row => row.First, row => columns.Zip(row.Second).DistinctBy(cell => cell.First).ToDictionary()),
        });
    }

    public static void Print(Scorecard card)
    {
        if (card.Commands.Any())
        {
            Terminal.Results.Write(Matrix(card));
            string stop = card.StopObeyed is null ? "" : $", stop obeyed {Percent(card.StopObeyed)}";
            Console.WriteLine($"{card.Commands.Count()} command clips: accuracy {Percent(card.Accuracy)}, obeyed {Percent(card.Obeyed)}, wrong {Percent(card.Wrong)}{stop}");
        }

        if (card.Others.Any())
        {
            Console.WriteLine($"{card.Others.Count()} clips of other words: false accepts {Percent(card.FalseAccepts)}");
        }
    }

    private static Table Matrix(Scorecard card)
    {
        Table table = new Table().Border(TableBorder.Rounded).AddColumn(@"said \ heard");
        foreach (string heading in (string[])[.. card.Model.Words, NoUtterance, "accuracy", "obeyed"])
        {
            table.AddColumn(Markup.Escape(heading), column => column.RightAligned());
        }

        foreach (var (said, counts) in card.Confusion().Index().Where(row => row.Item.Sum() > 0))
        {
            Scorecard word = card.Where(result => result.Word == said);
            table.AddRow(
            [
                Markup.Escape(card.Model.Words[said]),
                .. counts.Select((count, heard) => count == 0 ? "[grey].[/]" : heard == said ? $"[green]{count}[/]" : $"[red]{count}[/]"),
                Percent(word.Accuracy),
                Percent(word.Obeyed),
            ]);
        }

        return table;
    }

    private static double? Rounded(double? share) => share is { } value ? Math.Round(value, 4) : null;

    private static string Percent(double? share) => $"{share * 100:0.0}%";
}
