using System.CommandLine;
using System.Globalization;
using System.Text;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;

namespace EarRecognizer.Cli;

internal static class Program
{
    private static int Main(string[] args)
    {
        // Numbers are read and printed the same way in every locale, because scripts depend on them.
        CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

        if (args.Length == 0)
        {
            CommandTree.Create().Parse("--help").Invoke(new InvocationConfiguration { Output = Console.Error });
            return ExitCode.WrongUsage;
        }

        ParseResult parsed = CommandTree.Create().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        string[] faults = Slips.In(parsed);
        if (faults.Length > 0)
        {
            Array.ForEach(faults, Terminal.Error);
            string command = parsed.CommandResult.Command is RootCommand ? "" : parsed.CommandResult.Command.Name + " ";
            Terminal.Note($"See 'ear {command}--help'.");
            return ExitCode.WrongUsage;
        }

        try
        {
            return parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (Exception error)
        {
            return Explain(error);
        }
    }

    private static int Explain(Exception error)
    {
        if (error is AggregateException { InnerException: { } first })
        {
            return Explain(first);
        }

        Terminal.Error(error switch
        {
            UserException => error.Message,
            IOException or UnauthorizedAccessException => $"{error.Message.TrimEnd('.')}. Check the path, its permissions and the free space.",
            _ when Environment.GetEnvironmentVariable("EAR_DEBUG") is not null => error.ToString(),
            _ => $"{error.Message} This is a fault in ear. Run it again with EAR_DEBUG=1 and report the output.",
        });
        return error switch
        {
            UsageException => ExitCode.WrongUsage,
            NoBoardException => ExitCode.NoBoard,
            _ => ExitCode.Failed,
        };
    }
}
