using System.CommandLine;
using System.CommandLine.Parsing;
using EarRecognizer.Cli.Commands;
using F23.StringSimilarity;

namespace EarRecognizer.Cli;

/// <summary>Slips in a command line that the parser would take for something else, or would refuse without saying what was meant.</summary>
internal static class Slips
{
    /// <summary>What is wrong with the command line. A slip takes the place of the parser's errors, which only follow from it.</summary>
    public static string[] In(ParseResult parsed)
    {
        // Every run comes through here, and compiling the checks would cost it a few milliseconds.
        if (parsed.Errors.Count == 0 && !parsed.CommandResult.Children.Any(MayHideSlip))
        {
            return [];
        }

        string[] slips = [.. UnknownNames(parsed), .. DecimalCommas(parsed)];
        slips = slips.Length > 0 ? slips : [.. SpacedLists(parsed)];
        return slips.Length > 0 ? slips : [.. parsed.Errors.Select(error => error.Message)];
    }

    private static bool MayHideSlip(SymbolResult given) =>
        given is OptionResult { Option: ListOption or Option<double> or Option<double?> } || given.Tokens.Any(token => LooksLikeOption(token.Value));

    private static IEnumerable<string> UnknownNames(ParseResult parsed)
    {
        Command command = parsed.CommandResult.Command;
        IEnumerable<string> unmatched = parsed.Errors.Count > 0 ? parsed.UnmatchedTokens : [];
        if (command is RootCommand && unmatched.FirstOrDefault() is { } first && !LooksLikeOption(first))
        {
            return [$"There is no command '{first}'.{Suggestion(first, command.Subcommands.Select(known => known.Name).Append("--help").Append("--version"))}"];
        }

        IEnumerable<string> options = command.Options.SelectMany(option => option.Aliases.Prepend(option.Name)).Append("--help");
        return unmatched.Concat(ArgumentsOf(parsed).Select(token => token.Value).Where(value => !Path.Exists(value)))
            .Where(LooksLikeOption)
            .Select(name => $"There is no option {name}.{Suggestion(name.Split('=')[0], options.Where(option => option.Length > 2))}");
    }

    // The comma would count as a thousands separator, and 1,5 as 15.
    private static IEnumerable<string> DecimalCommas(ParseResult parsed) =>
        from given in parsed.CommandResult.Children.OfType<OptionResult>()
        where given.Option is Option<double> or Option<double?>
        from token in given.Tokens
        where token.Value.Contains(',', StringComparison.Ordinal)
        select $"{given.Option.Name} takes a number with a decimal point, such as 1.5, and not '{token.Value}'.";

    private static IEnumerable<string> SpacedLists(ParseResult parsed)
    {
        foreach (OptionResult list in parsed.CommandResult.Children.OfType<OptionResult>().Where(given => given is { Option: ListOption, Tokens.Count: > 0 }))
        {
            Token value = list.Tokens[^1];
            Token[] after = [.. parsed.Tokens.SkipWhile(token => !ReferenceEquals(token, value)).Skip(1).TakeWhile(token => token.Type == TokenType.Argument)];
            if (after.Length > 0 && (parsed.UnmatchedTokens.Count > 0 || IsTakenForCorpus(parsed, value, after[0])))
            {
                IEnumerable<Token> items = after.TakeWhile((token, index) => index == 0 || !IsCorpus(token.Value)).Prepend(value);
                yield return $"{list.Option.Name} takes commas between its items, and no spaces: {list.Option.Name} {string.Join(',', items.Select(item => item.Value.Trim(',')))}";
            }
        }
    }

    // 'train' takes any number of corpora, and 'capture' one that is yet to be made, so neither leaves a word over.
    private static bool IsTakenForCorpus(ParseResult parsed, Token list, Token next) => !IsCorpus(next.Value) && parsed.CommandResult.Command.Name switch
    {
        "train" => !list.Value.TrimEnd(',').Contains(',', StringComparison.Ordinal) || list.Value.EndsWith(',') || ArgumentsOf(parsed).Count() > 1,
        "capture" => list.Value.EndsWith(','),
        _ => false,
    };

    private static bool IsCorpus(string path)
    {
        var options = new EnumerationOptions { IgnoreInaccessible = true };
        return path.Contains(Path.DirectorySeparatorChar, StringComparison.Ordinal) || (Directory.Exists(path) && Directory.EnumerateDirectories(path, "*", options).Any());
    }

    private static IEnumerable<Token> ArgumentsOf(ParseResult parsed) => parsed.CommandResult.Children.OfType<ArgumentResult>().SelectMany(given => given.Tokens);

    private static bool LooksLikeOption(string token) => token is ['-', not (>= '0' and <= '9'), ..];

    private static string Suggestion(string typed, IEnumerable<string> names)
    {
        string letters = typed.TrimStart('-').ToLowerInvariant();
        var metric = new Damerau();
        double Distance(string name) => letters.Length > 2 && (name.TrimStart('-').StartsWith(letters, StringComparison.Ordinal) || letters.StartsWith(name.TrimStart('-'), StringComparison.Ordinal))
            ? 0.5
            : metric.Distance(letters, name.TrimStart('-'));
        return names.MinBy(Distance) is { } nearest && Distance(nearest) <= (letters.Length > 4 ? 2 : 1) ? $" Did you mean '{nearest}'?" : "";
    }
}
