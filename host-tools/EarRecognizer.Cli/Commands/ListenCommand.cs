using System.CommandLine;
using System.Runtime.InteropServices;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Live;
using EarRecognizer.Live.Input;
using EarRecognizer.Live.Keeping;
using EarRecognizer.Live.Robot;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Cli.Commands;

internal sealed class ListenCommand
{
    private const int UsualKeptMegabytes = 100;
    private const int MostKeptMegabytes = 1_000_000;

    private readonly Option<string> _model = SharedOptions.Model();
    private readonly InputOptions _sound = new("The microphone, if not the default one.");
    private readonly Option<string> _robot = SharedOptions.Robot();
    private readonly Option<string[]> _set = SharedOptions.ComputerSet();
    private readonly Option<string> _keep = new("--keep") { Description = "Save each utterance as a WAV in this folder, to teach the model with.", HelpName = "DIR" };
    private readonly Option<double?> _keepSize = new("--keep-size") { Description = $"The most that --keep holds; the oldest goes first. Default: {UsualKeptMegabytes}.", HelpName = "MB" };
    private readonly Option<double?> _heartbeat = new("--heartbeat") { Description = "With --json, also print the present motion this often, so that a reader can tell silence from death.", HelpName = "SECONDS" };
    private readonly Option<bool> _list = new("--list") { Description = "Name the microphones, and end." };
    private readonly Option<bool> _json = SharedOptions.Json();

    public static Command Create()
    {
        var self = new ListenCommand();
        var command = new Command("listen", "Hear this computer's microphone or a pipe, print each word at once, and drive a robot on a serial port or the network.")
        {
            self._model, self._robot, self._set, self._keep, self._keepSize, self._heartbeat, self._list, self._json,
        };
        self._sound.AddTo(command);
        command.SetAction(parsed => parsed.GetValue(self._list) ? List(parsed.GetValue(self._json)) : self.Run(parsed));
        return command;
    }

    private static int List(bool json)
    {
        using var system = new SoundSystem();
        foreach (MicrophoneName microphone in system.Microphones)
        {
            Console.WriteLine(json
                ? Terminal.ToJson(new { microphone.Number, microphone.Name, Default = microphone.IsDefault })
                : $"{microphone.Number,2}  {microphone.Name}{(microphone.IsDefault ? "  (default)" : "")}");
        }

        return system.Microphones.Count > 0 ? ExitCode.Done : throw new UserException(SoundSystem.NoMicrophone);
    }

    private int Run(ParseResult parsed)
    {
        _sound.Check(parsed);
        BoardSettings settings = ComputerSettings.Parse(parsed.GetValue(_set) ?? []);
        TimeSpan? heartbeat = Heartbeat(parsed);
        KeptFolder? folder = OpenKept(parsed);
        Model model = ModelFiles.Load(parsed.GetValue(_model));
        string? robot = parsed.GetValue(_robot);
        if (robot is not null)
        {
            ModelSummary.WarnOfSteering(model, settings);
        }

        var screen = new ListenScreen(model, parsed.GetValue(_json), hasHeartbeat: heartbeat is not null);
        var outbox = new Outbox();

        using var ending = new Ending();
        using PosixSignalRegistration? suspension = robot is null ? null : Signals.RefuseSuspension();
        using var loop = new ListeningLoop(model, settings, robot is null ? null : RobotPlug.For(robot), happened => outbox.Post(screen.Printing(happened))) { Heartbeat = heartbeat };
        using SoundInput input = _sound.Open(parsed, note => outbox.Post(() => Terminal.Note(note)), model.HasGrammar);
        using Keeper? keeper = folder is null ? null : new Keeper(folder, warning => outbox.Post(() => Terminal.Warn(warning)));
        loop.Cutter = keeper is null ? null : new UtteranceCutter(model, keeper.Add);
        outbox.Start(print =>
        {
            Terminal.Note($"Listening to {input.Name} for {string.Join(", ", model.Words)}{(robot is null ? "" : $", and driving {robot}")}. Ctrl-C ends it.");
            screen.Show(loop, print);
        });
        ending.AskWhenDone(outbox.Printed);
        try
        {
            loop.Run(input, ending.Asked);
            if (!ending.Asked.IsCancellationRequested)
            {
                outbox.Post(() => Terminal.Note($"The sound from {input.Name} has ended."));
            }

            return ExitCode.Done;
        }
        finally
        {
            keeper?.Dispose();
            ending.Await(keeper?.Saved ?? Task.CompletedTask);
            outbox.Close();
            ending.Await(outbox.Printed);
        }
    }

    private TimeSpan? Heartbeat(ParseResult parsed) => parsed.GetValue(_heartbeat) switch
    {
        null => null,
        not (>= 0.05 and <= 3600) => throw new UsageException("--heartbeat takes a number of seconds from 0.05 to 3600, such as 0.2."),
        { } seconds => parsed.GetValue(_json) ? TimeSpan.FromSeconds(seconds) : throw new UsageException("--heartbeat is for programs that read the JSON. Give --json too."),
    };

    private KeptFolder? OpenKept(ParseResult parsed)
    {
        double megabytes = parsed.GetValue(_keepSize) ?? UsualKeptMegabytes;
        if (megabytes is not (> 0 and <= MostKeptMegabytes))
        {
            throw new UsageException($"--keep-size takes a number of megabytes above 0 and up to {MostKeptMegabytes}, such as {UsualKeptMegabytes}.");
        }

        return parsed.GetValue(_keep) switch
        {
            null when parsed.GetValue(_keepSize) is not null => throw new UsageException("--keep-size is the size of the folder that --keep names. Give --keep DIR too."),
            null => null,
            var folder when string.IsNullOrWhiteSpace(folder) => throw new UsageException("--keep takes the name of a folder."),
            var folder => new KeptFolder(folder, (long)(megabytes * 1e6)),
        };
    }
}
