using System.CommandLine;
using EarRecognizer.Audio;
using EarRecognizer.Cli.Methods;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Templates;
using EarRecognizer.Templates.Comparing;
using Spectre.Console;

namespace EarRecognizer.Cli.Commands;

internal static class CompareCommand
{
    public static Command Create()
    {
        var training = new Argument<string?>("TRAIN") { Description = "The corpus to learn from.", Arity = ArgumentArity.ZeroOrOne };
        var test = new Argument<string?>("TEST") { Description = "A corpus of other takes of the same words.", Arity = ArgumentArity.ZeroOrOne };
        Option<string[]> names = SharedOptions.List("--method", "Methods by name, by family (pitchers, ersoy, ainge, subba-rao), or 'all'.");
        var list = new Option<bool>("--list") { Description = "Name every method and stop." };
        Option<string> language = KnownMethods.LanguageOption();
        Option<string> report = SharedOptions.Report();
        Option<bool> json = SharedOptions.Json();
        var command = new Command("compare", "Find which recognizer works best on your own recordings.") { training, test, names, list, language, report, json };
        command.SetAction(parsed =>
        {
            IReadOnlyList<IMethod> methods = KnownMethods.All(parsed.GetValue(language));
            if (parsed.GetValue(list))
            {
                List(methods, parsed.GetValue(json));
                return;
            }

            if (parsed.GetValue(training) is not { } trainingFolder || parsed.GetValue(test) is not { } testFolder)
            {
                throw new UsageException("Name two folders, one to learn from and one to test on: ear compare TRAIN TEST.");
            }

            string[]? chosen = parsed.GetValue(names) is { Length: > 0 } given ? given : null;
            methods = MethodCatalog.Pick(methods, chosen ?? KnownMethods.Defaults);
            string? page = parsed.GetValue(report);
            if (page is not null)
            {
                AtomicFile.CheckWritable(page);
            }

            (Comparison comparison, MethodResult[] results) = TerminalLog.Run(log => Compare(trainingFolder, testFolder, methods, chosen is not null, log));
            Print(results, parsed.GetValue(json));
            if (page is not null)
            {
                AtomicFile.WriteText(page, ComparisonReport.Render(comparison, results, trainingFolder, testFolder));
                Terminal.Note($"Wrote {page}.");
            }
        });
        return command;
    }

    private static (Comparison, MethodResult[]) Compare(string trainingFolder, string testFolder, IReadOnlyList<IMethod> methods, bool chosen, IWorkLog log)
    {
        (IReadOnlyList<Clip> training, IReadOnlyList<Clip> tests) = (Corpus.Scan(trainingFolder, log), Corpus.Scan(testFolder, log));
        var comparison = new Comparison(Examples.Read(training, trainingFolder, log), Examples.Read(tests, testFolder, log), log);
        string[] shortfalls = [.. methods.Select(method => Examples.Shortfall(method, comparison.Training)).OfType<string>()];
        if (shortfalls.Length == methods.Count || (chosen && shortfalls.Length > 0))
        {
            throw new UserException(shortfalls[0]);
        }

        List<MethodResult> results = [];
        foreach (IMethod method in methods)
        {
            try
            {
                results.Add(comparison.Run(method, log));
            }
            catch (UserException error) when (!chosen)
            {
                log.Warn($"Left out {method.Name}: {error.Message}");
            }
        }

        return (comparison, [.. results]);
    }

    private static void List(IReadOnlyList<IMethod> methods, bool json)
    {
        int width = methods.Max(method => method.Name.Length);
        foreach (IMethod method in methods)
        {
            bool isDefault = KnownMethods.Defaults.Contains(method.Name);
            if (json)
            {
                Terminal.Json(new { Method = method.Name, method.Summary, Default = isDefault });
            }
            else
            {
                Console.Out.WriteLine($"{method.Name.PadRight(width)}  {method.Summary}{(isDefault ? " (default)" : "")}");
            }
        }
    }

    private static void Print(MethodResult[] results, bool json)
    {
        if (json)
        {
            Array.ForEach(results, result => Terminal.Json(new
            {
                Method = result.Method.Name,
                Accuracy = Math.Round(result.Accuracy, 4),
                Rejected = Math.Round(result.Rejected, 4),
                Wrong = Math.Round(result.Wrong, 4),
                Pix = Math.Round(result.PerformanceIndex, 2),
                MillisecondsPerWord = Math.Round(result.MillisecondsPerWord, 2),
                Clips = result.Trials.Count,
            }));
            return;
        }

        Table table = new Table().Border(TableBorder.Simple).AddColumn("method");
        Array.ForEach(["accuracy", "rejected", "PIX", "ms a word"], heading => table.AddColumn(heading, column => column.RightAligned()));
        foreach (MethodResult result in ComparisonReport.Ranked(results))
        {
            table.AddRow(result.Method.Name, $"{result.Accuracy:0.0%}", $"{result.Rejected:0.0%}", $"{result.PerformanceIndex:F1}", $"{result.MillisecondsPerWord:F1}");
        }

        Terminal.Results.Write(table);
    }
}
