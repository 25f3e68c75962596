using System.CommandLine;
using System.Text.Json.Serialization;
using EarRecognizer.Audio;
using EarRecognizer.Cli.Methods;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Templates;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Cli.Commands;

internal sealed class RecognizeCommand
{
    private readonly Argument<string[]> _paths = new("PATH") { Description = "Recordings, folders to search for them, or - for standard input.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _model = SharedOptions.Model();
    private readonly Option<int?> _threshold = SharedOptions.Threshold();
    private readonly Option<string> _method = new("--method") { Description = "Use a method of 'ear compare' in place of a model.", HelpName = "NAME" };
    private readonly Option<string> _templates = new("--templates") { Description = "The corpus that --method learns from.", HelpName = "CORPUS" };
    private readonly Option<string> _language = KnownMethods.LanguageOption();
    private readonly Option<bool> _json = SharedOptions.Json();

    public static Command Create()
    {
        var self = new RecognizeCommand();
        var command = new Command("recognize", "Print the words in recordings.")
        {
            self._paths, self._model, self._threshold, self._method, self._templates, self._language, self._json,
        };
        command.SetAction(self.Run);
        return command;
    }

    private static IReadOnlyList<string> FilesOf(string path) => !Directory.Exists(path) ? Matches(path)
        : AudioFile.Find(path) is { Count: > 0 } files ? files
        : throw new UserException($"There are no recordings in {path}. Give a folder of audio files, such as WAV, MP3 or M4A.");

    // Windows' shells leave *.wav to the program.
    private static string[] Matches(string path)
    {
        (string folder, string name) = (Path.GetDirectoryName(path) ?? "", Path.GetFileName(path));
        var searched = new DirectoryInfo(folder.Length > 0 ? folder : ".");
        string[] found = name.AsSpan().ContainsAny('*', '?') && !File.Exists(path) && searched.Exists
            ? [.. searched.EnumerateFiles(name, new EnumerationOptions()).Select(file => Path.Combine(folder, file.Name)).Order(StringComparer.Ordinal)]
            : [];
        return found.Length > 0 ? found : [path];
    }

    private static void Print(string file, HeardWord[] utterances, bool json, RemedyNote remedy)
    {
        if (json)
        {
            Terminal.Json(new { file, utterances });
            return;
        }

        if (utterances.Length == 0)
        {
            Console.WriteLine($"{file}: no speech");
        }

        foreach (HeardWord word in utterances)
        {
            string outcome = word.Accepted ? word.Said.After(word.Best) : word.Best.Length == 0 ? "rejected" : $"rejected, nearest {word.Best}";
            Console.WriteLine($"{file}: {word.Start:0.00}-{word.End:0.00} s  {outcome}  ({word.Confidence:0.00})  {word.Why}".TrimEnd());
            remedy.After(word.Rejection);
        }
    }

    private int Run(ParseResult parsed)
    {
        Func<string, HeardWord[]> recognize = (parsed.GetValue(_method) ?? parsed.GetValue(_templates) ?? parsed.GetValue(_language)) is null ? WithModel(parsed) : WithTemplates(parsed);
        bool json = parsed.GetValue(_json);
        var remedy = new RemedyNote(json);
        int exitCode = ExitCode.Done;
        foreach (string path in parsed.GetRequiredValue(_paths))
        {
            Attempt(path, () =>
            {
                foreach (string file in FilesOf(path))
                {
                    Attempt(file, () => Print(file, recognize(file), json, remedy));
                }
            });
        }

        return exitCode;

        // One bad file does not keep the others from being heard.
        void Attempt(string file, Action work)
        {
            try
            {
                work();
            }
            catch (UserException error)
            {
                exitCode = ExitCode.Failed;
                Terminal.Error(error.Message);
                if (json)
                {
                    Terminal.Json(new { file, error = error.Message });
                }
            }
        }
    }

    private Func<string, HeardWord[]> WithTemplates(ParseResult parsed)
    {
        if (parsed.GetValue(_method) is not { } name || parsed.GetValue(_templates) is not { } corpus || parsed.GetValue(_model) is not null)
        {
            throw new UsageException("Give both --method NAME and --templates CORPUS, and no --model.");
        }

        IMethod method = MethodCatalog.Named(name, KnownMethods.All(parsed.GetValue(_language)));
        TemplateListener listener = TerminalLog.Run(log => new TemplateListener(method, corpus, log));
        double? threshold = parsed.GetValue(_threshold) / (double)Decider.CertainQ15;
        return file =>
        [
            .. listener.Hear(file).Select(word => new HeardWord(
                word.Start,
                word.End,
                word.Match.Best ?? "",
                word.Match.Best is not null && (threshold is null ? word.Match.Accepted : word.Match.Confidence >= threshold),
                Math.Round(word.Match.Confidence, 4),
                Code: null)),
        ];
    }

    private Func<string, HeardWord[]> WithModel(ParseResult parsed)
    {
        Model model = ModelFiles.Load(parsed.GetValue(_model));
        int? thresholdQ15 = parsed.GetValue(_threshold);
        return file =>
        [
            .. Transcriber.Transcribe(model, AudioFile.Stream(file), thresholdQ15).Select(utterance =>
                new HeardWord(utterance.Start, utterance.End, model.Words[utterance.BestWord], utterance.IsAccepted, Math.Round(utterance.Confidence, 4), utterance.Code, utterance.Rejection)
                {
                    Said = utterance.IsAccepted ? utterance.Said : Said.Nothing,
                }),
        ];
    }

    private sealed record HeardWord(double Start, double End, string Best, bool Accepted, double Confidence, int? Code, [property: JsonIgnore] Rejection? Rejection = null)
    {
        [JsonIgnore]
        public Said Said { get; init; } = Said.Nothing;

        public string? Text => Said.Text;

        public int? Amount => Said.Amount;

        public string? Mode => Said.Mode;

        public IReadOnlyDictionary<string, string>? Tags => Said.Tags;

        public string? Reason => Rejection?.Reason;

        public string? Rival => Rejection?.Rival;

        public string? Why => Rejection?.Why;
    }
}
