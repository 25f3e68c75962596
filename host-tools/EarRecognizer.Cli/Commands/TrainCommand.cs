using System.CommandLine;
using System.Globalization;
using System.Text;
using EarRecognizer.Audio;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;

namespace EarRecognizer.Cli.Commands;

internal sealed class TrainCommand
{
    private readonly Argument<string[]> _corpora = new("CORPUS") { Description = "Folders with a subfolder of recordings for each word.", Arity = ArgumentArity.ZeroOrMore };
    private readonly Option<string> _out = new("--out", "-o") { Description = "The model file to write.", HelpName = "FILE", Required = true };
    private readonly Option<string[]> _words = SharedOptions.List("--words", "The words, in the order of their codes. Other folders become words to reject. Default: every folder.");
    private readonly Option<Recipe?> _recipe = new("--recipe") { Description = "Default: personal or crowd, chosen from the data.", HelpName = "basic|personal|crowd" };
    private readonly Option<string[]> _say = SharedOptions.List("--say", "Words to learn from synthesized voices (espeak-ng, flite) rather than from recordings.");
    private readonly Option<string> _language = new("--language") { Description = "The espeak-ng language of the --say words.", DefaultValueFactory = _ => "en" };
    private readonly Option<string[]> _other = new("--other") { Description = "A folder of further speech to reject. May be repeated.", HelpName = "DIR" };
    private readonly Option<string[]> _noise = new("--noise") { Description = "A folder or file of noise to train in. May be repeated.", HelpName = "DIR" };
    private readonly Option<string[]> _exclude = SharedOptions.List("--exclude", "Names of files or word folders to leave out.");
    private readonly Option<bool> _holdAside = new("--hold-aside") { Description = "Leave a fixed fifth of the --other recordings out, to measure on." };
    private readonly Option<string[]> _codes = SharedOptions.List("--codes", "Robot codes, as word=N. Default: those chosen before; else the order of --words; else what each word says.");
    private readonly Option<string> _stop = new("--stop") { Description = "The stop word. Default: the one chosen before; else stop, kill, halt or dur.", HelpName = "WORD" };
    private readonly Option<string[]> _still = SharedOptions.List("--still", "Words that start no motion.");
    private readonly Option<bool> _light = new("--light") { Description = "Make a crowd model small enough for the stock image." };
    private readonly Option<int?> _epochs = new("--epochs") { Description = "Passes of the crowd recipe. Fewer are quicker and less accurate.", HelpName = "N" };
    private readonly Option<int> _seed = new("--seed") { Description = "The same seed and data give the same bytes.", HelpName = "N", DefaultValueFactory = _ => 1 };
    private readonly Option<string> _name = new("--name") { Description = "A name to store in the model, which 'inspect' and 'doctor' show. Default: the recipe." };
    private readonly Option<bool> _json = SharedOptions.Json();

    public static Command Create()
    {
        var self = new TrainCommand();
        self._codes.HelpName = "a=N,b=N";
        var command = new Command("train", "Fit a model to recorded or typed words.")
        {
            self._corpora, self._out, self._words, self._recipe, self._say, self._language, self._other, self._noise, self._exclude,
            self._holdAside, self._codes, self._stop, self._still, self._light, self._epochs, self._seed, self._name, self._json,
        };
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

    private int Run(ParseResult parsed)
    {
        string path = parsed.GetRequiredValue(_out);
        CheckUsage(parsed);
        AtomicFile.CheckWritable(path);
        var (plan, (model, advice)) = TerminalLog.Run(log =>
        {
            var (planned, request) = Gather(parsed, log);
            return (planned, Trainer.Train(request, log));
        });
        AtomicFile.WriteBytes(path, model.Bytes);
        CorpusWords.Remember(plan, parsed.GetValue(_corpora) ?? [], model);
        foreach (string remark in advice)
        {
            Terminal.Warn(remark);
        }

        if (parsed.GetValue(_json))
        {
            Terminal.Json(new { model = path, model.Recipe, words = ModelSummary.WordsOf(model), bytes = model.Bytes.Length, model.Multiplies, advice });
        }
        else
        {
            Console.WriteLine($"Wrote {path}: recipe {model.Recipe}, {model.Bytes.Length:N0} bytes, {model.Multiplies:N0} multiplies a frame.");
            Terminal.Results.Write(ModelSummary.WordTable(model));
        }

        ModelSummary.WarnOfSteering(model);
        return ExitCode.Done;
    }

    private void CheckUsage(ParseResult parsed)
    {
        if (parsed.GetValue(_corpora) is null or [] && parsed.GetValue(_say) is null or [])
        {
            throw new UsageException("There is nothing to train on. Give a corpus folder, or type the words with --say.");
        }

        if (parsed.GetValue(_recipe) is { } recipe && !Enum.IsDefined(recipe))
        {
            throw new UsageException("--recipe takes basic, personal or crowd.");
        }

        if (parsed.GetValue(_epochs) is < 1 or > 10_000)
        {
            throw new UsageException("--epochs takes a number from 1 to 10000.");
        }

        if (parsed.GetValue(_name) is { } name && (name.Any(char.IsControl) || Encoding.UTF8.GetByteCount(name) > Model.MaxTextBytes))
        {
            throw new UsageException($"--name takes at most {Model.MaxTextBytes} bytes of plain text.");
        }
    }

    private (VocabularyPlan Plan, TrainingRequest Request) Gather(ParseResult parsed, IWorkLog log)
    {
        var sources = new TrainingSources(parsed.GetValue(_corpora) ?? [])
        {
            OtherFolders = parsed.GetValue(_other) ?? [],
            NoisePaths = parsed.GetValue(_noise) ?? [],
            Excluded = parsed.GetValue(_exclude) ?? [],
            HoldsOthersAside = parsed.GetValue(_holdAside),
        };
        IReadOnlyList<Clip> clips = sources.Scan(log);
        string[] typed = parsed.GetValue(_say) ?? [];
        var asked = new VocabularyPlan(parsed.GetValue(_words) ?? [])
        {
            Codes = ParseCodes(parsed.GetValue(_codes) ?? []),
            StopWord = parsed.GetValue(_stop)?.Normalize(),
            StillWords = parsed.GetResult(_still) is null ? null : parsed.GetValue(_still),
        };
        VocabularyPlan plan = CorpusWords.Plan(asked, typed, sources.Corpora, clips, log);
        return (plan, sources.Read(plan.Resolve(), clips, log) with
        {
            Recipe = parsed.GetValue(_recipe),
            Name = parsed.GetValue(_name),
            Seed = parsed.GetValue(_seed),
            TypedWords = typed,
            Language = parsed.GetRequiredValue(_language),
            Light = parsed.GetValue(_light),
            Epochs = parsed.GetValue(_epochs),
        });
    }
}
