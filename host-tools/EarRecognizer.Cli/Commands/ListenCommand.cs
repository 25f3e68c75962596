using System.Collections.Concurrent;
using System.CommandLine;
using System.Runtime.InteropServices;
using EarRecognizer.Cli.Output;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Live;
using EarRecognizer.Live.Input;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Cli.Commands;

internal sealed class ListenCommand
{
    private const int RefreshMs = 100;

    private static readonly PosixSignal[] Endings = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];

    private readonly Option<string> _model = SharedOptions.Model();
    private readonly InputOptions _sound = new("The microphone, if not the default one.");
    private readonly Option<string> _robot = SharedOptions.Robot();
    private readonly Option<string[]> _set = SharedOptions.ComputerSet();
    private readonly Option<bool> _list = new("--list") { Description = "Name the microphones, and end." };
    private readonly Option<bool> _json = SharedOptions.Json();

    public static Command Create()
    {
        var self = new ListenCommand();
        var command = new Command("listen", "Hear this computer's microphone or a pipe, print each word at once, and drive a robot on a serial port.")
        {
            self._model, self._sound.Input, self._sound.Rate, self._robot, self._set, self._list, self._json,
        };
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

    /// <summary>The loop has a thread of its own, so that a full pipe or a frozen terminal cannot keep a stop from the robot.</summary>
    private static void Listen(ListeningLoop loop, SoundInput input, BlockingCollection<LiveEvent> events, ListenScreen screen, CancellationTokenSource stop)
    {
        Task listening = Task.Factory.StartNew(
            () =>
            {
                try
                {
                    loop.Run(input, stop.Token);
                }
                finally
                {
                    events.CompleteAdding();
                }
            },
            TaskCreationOptions.LongRunning);
        try
        {
            while (!events.IsCompleted && !ResultPipe.IsClosed)
            {
                if (events.TryTake(out LiveEvent? happened, RefreshMs))
                {
                    screen.Print(happened);
                }

                screen.Draw(loop);
            }
        }
        finally
        {
            stop.Cancel();
            listening.GetAwaiter().GetResult();
        }
    }

    private int Run(ParseResult parsed)
    {
        _sound.Check(parsed);
        BoardSettings settings = ComputerSettings.Parse(parsed.GetValue(_set) ?? []);
        Model model = ModelFiles.Load(parsed.GetValue(_model));
        string? robot = parsed.GetValue(_robot);

        // It is not disposed, because a signal may arrive at any moment.
        var stop = new CancellationTokenSource();
        using var events = new BlockingCollection<LiveEvent>();
        using var loop = new ListeningLoop(model, settings, robot, events.Add);
        using SoundInput input = _sound.Open(parsed);
        using PosixSignalRegistration? suspension = robot is null ? null : Signals.RefuseSuspension();
        PosixSignalRegistration[] endings = [.. Endings.Select(signal => PosixSignalRegistration.Create(signal, Stop))];
        try
        {
            Terminal.Note($"Listening to {input.Name} for {string.Join(", ", model.Words)}{(robot is null ? "" : $", and driving {robot}")}. Ctrl-C ends it.");
            LiveView.Run(view => Listen(loop, input, events, new ListenScreen(view, model, parsed.GetValue(_json)), stop));
            return ExitCode.Done;
        }
        finally
        {
            Array.ForEach(endings, ending => ending.Dispose());
        }

        void Stop(PosixSignalContext signal)
        {
            signal.Cancel = !stop.IsCancellationRequested;
            stop.Cancel();
        }
    }
}
