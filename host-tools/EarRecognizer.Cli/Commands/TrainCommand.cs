using System.CommandLine;
using System.Globalization;
using EarRecognizer.Audio;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Steering;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.Cli.Commands;

internal sealed class TrainCommand
{
    private readonly TrainingOptions _shared = new();
    private readonly Option<string[]> _words = SharedOptions.List("--words", "The words, in the order of their codes. Other folders become words to reject. Default: every folder.");
    private readonly Option<string[]> _say = SharedOptions.List("--say", "Words to learn from their spelling, with espeak-ng or flite, rather than from recordings. Default: those typed before.");
    private readonly Option<string> _from = new("--from") { Description = "A model whose words to keep and add to, such as drive. Takes of its words adapt it to your voice. Default: the one chosen before, which 'none' undoes.", HelpName = "MODEL" };
    private readonly Option<string> _wake = new("--wake") { Description = "The wake word. Commands other than stop then count only soon after it. Default: the one chosen before, which 'none' undoes.", HelpName = "WORD" };
    private readonly Option<Recipe?> _recipe = new("--recipe") { Description = "Default: personal or crowd, chosen from the data.", HelpName = "basic|personal|crowd" };
    private readonly Option<string[]> _codes = SharedOptions.List("--codes", "Robot codes, as word=N. Default: those chosen before; else the order of --words; else what each word says.");
    private readonly Option<string> _stop = new("--stop") { Description = "The stop word. Default: the one chosen before; else stop, kill, halt or dur.", HelpName = "WORD" };
    private readonly Option<string[]> _still = SharedOptions.List("--still", "Words that start no motion.");
    private readonly Option<string> _grammar = new("--grammar") { Description = "A JSGF file of phrases, with their amounts, modes and codes. Its words come from --from, else from takes, else from their spelling.", HelpName = "FILE" };
    private readonly Option<string[]> _send = new("--send") { Description = "What a word sends with robot-protocol=text. stop=TEXT is for every stop. May be repeated. Default: those of --from, else the word.", HelpName = "WORD=TEXT" };
    private readonly Option<bool> _light = new("--light") { Description = "Make a crowd model small enough for the stock image." };

    public static Command Create()
    {
        var self = new TrainCommand();
        self._codes.HelpName = "a=N,b=N";
        Command command = self._shared.Command(
            "train", "Fit a model to recorded or typed words.", self._words, self._say, self._grammar, self._from, self._wake, self._recipe, self._codes, self._stop, self._still, self._send, self._light);
        command.SetAction(self.Run);
        return command;
    }

    private static Dictionary<string, int> ParseCodes(string[] pairs)
    {
        var codes = new Dictionary<string, int>();
        foreach (string pair in pairs)
        {
            int split = pair.LastIndexOf('=');
            codes[pair[..Math.Max(split, 0)].Trim()] = split > 0 && int.TryParse(pair.AsSpan(split + 1), CultureInfo.InvariantCulture, out int code)
                ? code
                : throw new UsageException($"--codes takes word=number, as in --codes left=3,right=4, and '{pair}' is not that.");
        }

        return codes;
    }

    private static IReadOnlyList<Clip> Scan(TrainingSources sources, IWorkLog log) =>
        (sources with { Corpora = [.. sources.Corpora.Where(folder => !CorpusWords.HasOnlyRecord(folder))] }).Scan(log);

    private static Dictionary<string, string> ParseSends(string[] pairs) => pairs
        .Select(pair => pair.Normalize().Split('=', 2) is [[_, ..] word, var text] ? (Word: word.Trim(), Text: text)
            : throw new UsageException($"--send takes word=text, as in --send left=L, and '{pair}' is not that."))
        .GroupBy(pair => pair.Word, pair => pair.Text, WordNames.Comparer)
        .ToDictionary(word => word.Key, word => word.Count() == 1 ? word.First() : throw new UsageException($"--send gives '{word.Key}' two texts. Give it one."));

    private int Run(ParseResult parsed)
    {
        TrainingSources sources = _shared.Sources(parsed);
        CheckUsage(parsed, sources);
        string path = _shared.Check(parsed);
        var (model, advice) = parsed.GetValue(_grammar) is { } grammar ? TrainGrammar(parsed, sources, grammar) : TrainWords(parsed, sources);
        foreach (string remark in advice)
        {
            Terminal.Warn(remark);
        }

        bool runsOnStock = StockImage.Runs(model);
        if (parsed.GetValue(_shared.Json))
        {
            Terminal.Json(new { model = path, model.Recipe, words = ModelSummary.WordsOf(model), bytes = model.Bytes.Length, model.Multiplies, runsOnStock, advice });
        }
        else
        {
            Console.WriteLine($"Wrote {path}: recipe {model.Recipe}, {model.Bytes.Length:N0} bytes, {model.Multiplies:N0} multiplies a frame.");
            Terminal.Results.Write(ModelSummary.WordTable(model));
        }

        if (!runsOnStock && model.FitsBoard)
        {
            Terminal.Note("This model needs a board whose image has the C kernel. For the stock image, "
                + (model.HasGrammar ? "use single words, and take them from drive-light or from takes." : "teach all the words from takes, add taught words to drive-light, or train with --light."));
        }

        ModelSummary.WarnOfSteering(model);
        return ExitCode.Done;
    }

    private TrainingResult TrainWords(ParseResult parsed, TrainingSources sources)
    {
        var (words, request, result) = TerminalLog.Run(log =>
        {
            var (planned, gathered) = Gather(parsed, sources, log);
            return (planned, gathered, Trainer.Train(gathered, log));
        });
        _shared.Save(parsed, request, result.Model);
        words.Remember(sources.Corpora, request, result.Model);
        return result;
    }

    private TrainingResult TrainGrammar(ParseResult parsed, TrainingSources sources, string file)
    {
        string? Chosen(Option<string> option) => parsed.GetValue(option) is { } value and not WordWishes.None ? value.Normalize() : null;
        Model? basis = Chosen(_from) is null ? null : ModelFiles.Load(parsed.GetValue(_from));
        try
        {
            var grammar = new Grammar(
                TextFile.Read(file), _shared.Language(parsed) ?? CorpusRecord.DefaultLanguage, basis is null ? null : Vocabulary.KeptFrom(basis), parsed.GetValue(_stop)?.Normalize(), Chosen(_wake));
            var (request, result) = TerminalLog.Run(log =>
            {
                TrainingRequest read = sources.Read(GrammarRecipe.SpokenWords(grammar), [.. Scan(sources, log), .. sources.NoCommands()], log);
                read = _shared.Complete(read with { Basis = basis }, parsed, log);
                return (read, new GrammarRecipe(grammar, read).Train(log));
            });
            _shared.Save(parsed, request, result.Model);
            grammar.Notes.ToList().ForEach(Terminal.Note);
            return result;
        }
        catch (GrammarException error)
        {
            throw new UserException($"{file}, {error.At}: {error.Fault}", error);
        }
    }

    private void CheckUsage(ParseResult parsed, TrainingSources sources)
    {
        bool hasGrammar = parsed.GetValue(_grammar) is not null;
        if (hasGrammar && new Option[] { _words, _say, _codes, _still, _send }.FirstOrDefault(option => parsed.GetResult(option) is not null) is { } word)
        {
            throw new UsageException($"A grammar names its own words, and has the tags {{code=N}}, {{still}} and {{send=text}} for what they do. Leave out {word.Name}.");
        }

        if (hasGrammar && (parsed.GetValue(_light) || parsed.GetValue(_recipe) is not null || _shared.TrainsNetwork(parsed)))
        {
            throw new UsageException("A grammar trains no network, so it takes no --recipe, --light, --epochs or --start. Train such a model first, and give it to --from.");
        }

        if (!hasGrammar && sources.Corpora.Count == 0 && parsed.GetValue(_say) is null or [] && parsed.GetValue(_from) is null or WordWishes.None)
        {
            throw new UsageException("There is nothing to train on. Give a corpus folder, type the words with --say, or give a grammar with --grammar.");
        }

        if (parsed.GetValue(_recipe) is { } recipe && !Enum.IsDefined(recipe))
        {
            throw new UsageException("--recipe takes basic, personal or crowd.");
        }
    }

    private (CorpusWords Words, TrainingRequest Request) Gather(ParseResult parsed, TrainingSources sources, IWorkLog log)
    {
        IReadOnlyList<Clip> clips = Scan(sources, log);
        var asked = new VocabularyPlan(parsed.GetValue(_words) ?? [])
        {
            Codes = ParseCodes(parsed.GetValue(_codes) ?? []),
            StopWord = parsed.GetValue(_stop)?.Normalize(),
            WakeWord = parsed.GetValue(_wake)?.Normalize(),
            StillWords = parsed.GetResult(_still) is null ? null : parsed.GetValue(_still),
        };
        var wishes = new WordWishes(asked, parsed.GetResult(_say) is null ? null : parsed.GetValue(_say), parsed.GetValue(_from), _shared.Language(parsed));
        var words = CorpusWords.Of(wishes, sources.Corpora, clips, log);
        TrainingRequest request = sources.Read(words.Plan.Resolve(), [.. clips, .. sources.NoCommands()], log) with { Recipe = parsed.GetValue(_recipe), Light = parsed.GetValue(_light), Sends = ParseSends(parsed.GetValue(_send) ?? []) };
        return (words, _shared.Complete(words.Complete(request), parsed, log));
    }
}
