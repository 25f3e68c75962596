using System.CommandLine;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;

namespace EarRecognizer.Cli.Commands;

internal static class TrunkCommand
{
    public static Command Create()
    {
        var options = new TrainingOptions();
        Command command = options.Command("trunk", "Train the network that knows speech, on which 'train' builds. It goes on where it was interrupted.");
        command.SetAction(parsed => Run(options, parsed));
        return command;
    }

    private static int Run(TrainingOptions options, ParseResult parsed)
    {
        TrainingSources sources = options.Sources(parsed);
        if (sources.TalkFolders.Count == 0)
        {
            throw new UsageException("A trunk learns from sentences. Give --talk a folder of recordings, with the words of a.wav in a.txt.");
        }

        string path = options.Check(parsed);
        var (request, model) = TerminalLog.Run(log =>
        {
            TrainingRequest read = options.Complete(sources.Read(new Vocabulary([], VocabularyPlan.DefaultStopCode), sources.Scan(log), log), parsed, log);
            return (read, TrunkRecipe.Train(read, log));
        });
        options.Save(parsed, request, model);
        if (parsed.GetValue(options.Json))
        {
            Terminal.Json(new { model = path, model.Recipe, bytes = model.Bytes.Length, model.Multiplies });
        }
        else
        {
            Console.WriteLine($"Wrote {path}: {model.Bytes.Length:N0} bytes. Put words on it with 'ear train --from {path}'.");
        }

        return ExitCode.Done;
    }
}
