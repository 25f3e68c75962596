using System.CommandLine;
using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Cli.Boards;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Evaluation;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Reports;

namespace EarRecognizer.Cli.Commands;

internal sealed class EvalCommand
{
    private const double DefaultSnrDb = 10;

    private readonly Argument<string> _corpus = new("CORPUS") { Description = "A folder with a subfolder of recordings for each word. Words outside the model are to be rejected." };
    private readonly Option<string> _model = SharedOptions.Model();
    private readonly Option<string> _port = SharedOptions.Port();
    private readonly Option<int?> _threshold = SharedOptions.Threshold();
    private readonly Option<string> _noise = new("--noise") { Description = "Mix this recording into every clip.", HelpName = "FILE" };
    private readonly Option<double?> _snr = new("--snr") { Description = "The speech's level over the noise. Default: 10.", HelpName = "DB" };
    private readonly Option<bool> _inEar = new("--in-ear") { Description = "Filter every clip as an in-ear microphone would (simulated)." };
    private readonly Option<double> _gain = new("--gain") { Description = "Make every clip louder or quieter, clipping at full scale.", HelpName = "DB" };
    private readonly Option<bool> _othersOnly = new("--others-only") { Description = "Allow a corpus with none of the model's words, to measure false accepts alone." };
    private readonly Option<string> _report = SharedOptions.Report();
    private readonly Option<bool> _json = SharedOptions.Json();

    public static Command Create()
    {
        var self = new EvalCommand();
        var command = new Command("eval", "Measure a model's accuracy, rejection and confusions on a corpus: on the PC, or with --port on a board.")
        {
            self._corpus, self._model, self._port, self._threshold, self._noise, self._snr, self._inEar, self._gain, self._othersOnly, self._report, self._json,
        };
        command.SetAction(self.Run);
        return command;
    }

    private int Run(ParseResult parsed)
    {
        Conditions conditions = ReadConditions(parsed);
        Model? named = parsed.GetValue(_model) is { } name ? ModelFiles.Load(name) : null;
        IReadOnlyList<Clip> clips = TerminalLog.Run(log => Corpus.Scan(parsed.GetRequiredValue(_corpus), log));
        if (parsed.GetValue(_report) is { } page)
        {
            AtomicFile.CheckWritable(page);
        }

        if (parsed.GetValue(_port) is not null)
        {
            return RunOnBoard(parsed, named, clips, conditions);
        }

        var evaluator = new Evaluator(named ?? ModelFiles.Load(null)) { Conditions = conditions, ThresholdQ15 = parsed.GetValue(_threshold) };
        RequireCommands(parsed, evaluator.Model, clips);
        Present(parsed, evaluator, TerminalLog.Run(log => evaluator.Evaluate(clips, log)));
        return ExitCode.Done;
    }

    private int RunOnBoard(ParseResult parsed, Model? named, IReadOnlyList<Clip> clips, Conditions conditions)
    {
        int? askedQ15 = parsed.GetValue(_threshold);
        var (evaluator, card, differing) = BoardAccess.Run(parsed.GetValue(_port), audio: null, "The board is back in run mode.", (board, cancel) => TerminalLog.Run(log =>
        {
            var replay = new BoardEvaluation(board, log, cancel);
            var held = new Evaluator(replay.HeldModel(named)) { Conditions = conditions, ThresholdQ15 = replay.SetThresholdQ15() };
            log.Note($"The board holds '{held.Model.Name}'{(held.ThresholdQ15 is not null && askedQ15 is null ? ", and its threshold setting takes the place of the model's" : "")}.");
            RequireCommands(parsed, held.Model, clips);
            return (held, replay.Evaluate(held, clips), replay.Differing);
        }));

        // Another threshold needs no change to the board: it is applied to the confidences that the board gave.
        Present(parsed, evaluator with { ThresholdQ15 = askedQ15 ?? evaluator.ThresholdQ15 }, card with { ThresholdQ15 = askedQ15 });
        if (differing.Count > 0)
        {
            throw new UserException(
                $"The board's scores differ from the PC's on {differing.Count} of {card.Results.Count} clips, first on {differing[0].Path}. "
                + "Deploy this release's firmware and image; if they still differ, send the project that clip and the report of 'ear doctor'.");
        }

        Terminal.Note("Every score of the board's equals the PC's.");
        return ExitCode.Done;
    }

    // A forgotten --model would otherwise measure the default one, and end well.
    private void RequireCommands(ParseResult parsed, Model model, IReadOnlyList<Clip> clips)
    {
        if (!parsed.GetValue(_othersOnly) && clips.All(clip => WordNames.IndexIn(model.Words, clip.Word) < 0))
        {
            string remedy = parsed.GetValue(_port) is null ? "Name the model for these words with --model" : "Flash the model for these words";
            throw new UserException(
                $"No folder in {parsed.GetValue(_corpus)} is a word of {Describe(parsed, model)}, whose words are {string.Join(", ", model.Words)}. "
                + $"{remedy}, or measure only its false accepts with --others-only.");
        }
    }

    private string Describe(ParseResult parsed, Model model) => $"the model '{model.Name}'" + (parsed.GetValue(_port), parsed.GetValue(_model)) switch
    {
        ({ } port, _) => $" on the board at {port}",
        (_, null) => " (the default)",
        (_, { } path) => File.Exists(path) ? $" in {path}" : "",
    };

    private void Present(ParseResult parsed, Evaluator evaluator, Scorecard card)
    {
        if (card.Results.Count == 0)
        {
            throw new UserException($"None of the recordings in {parsed.GetValue(_corpus)} could be read. See the warnings above.");
        }

        if (parsed.GetValue(_json))
        {
            ScorecardOutput.PrintJson(card);
        }
        else
        {
            Console.WriteLine($"Measured {Describe(parsed, card.Model)}, checksum {card.Model.Crc:X8}.");
            ScorecardOutput.Print(card);
        }

        if (parsed.GetValue(_report) is { } page)
        {
            var report = new EvaluationReport(
                card, Setting(parsed, card, evaluator.Conditions), evaluator.ThresholdQ15 ?? card.Model.ThresholdQ15, clip => evaluator.Heard(clip, AudioFile.Read(clip.Path)));
            AtomicFile.WriteText(page, report.Render());
            Terminal.Note($"Wrote {page}.");
        }
    }

    private string Setting(ParseResult parsed, Scorecard card, Conditions conditions) =>
        $"{card.Results.Count} clips from {parsed.GetValue(_corpus)}"
        + (parsed.GetValue(_port) is { } port ? $", replayed on the board at {port}" : "")
        + (conditions.InEar ? ", through a simulated in-ear microphone" : "")
        + (conditions.Noise is null ? "" : $", mixed with {Path.GetFileName(parsed.GetValue(_noise))} at a signal-to-noise ratio of {conditions.SnrDb} dB")
        + (conditions.GainDb == 0 ? "." : $", with a gain of {conditions.GainDb} dB.");

    private Conditions ReadConditions(ParseResult parsed)
    {
        string? noisePath = parsed.GetValue(_noise);
        if (noisePath is null && parsed.GetValue(_snr) is not null)
        {
            throw new UsageException("--snr sets the level of a noise. Name the noise with --noise FILE.");
        }

        double snrDb = parsed.GetValue(_snr) ?? DefaultSnrDb;
        if (snrDb is not (>= -100 and <= 100) || parsed.GetValue(_gain) is not (>= -100 and <= 100))
        {
            throw new UsageException("--snr and --gain take decibels from -100 to 100.");
        }

        short[]? noise = noisePath is null ? null : AudioFile.Read(noisePath);
        if (noise is not null && Array.TrueForAll(noise, sample => sample == noise[0]))
        {
            throw new UserException($"{noisePath} is silent, so no level of it gives that --snr. Give a recording of noise.");
        }

        return new Conditions(parsed.GetValue(_inEar), noise, snrDb, parsed.GetValue(_gain));
    }
}
