using EarRecognizer.Audio.Simulation;
using EarRecognizer.Board.Tests.Field;
using EarRecognizer.BoardClient;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Demo;

namespace EarRecognizer.Benchmarks.Time;

/// <summary>How a virtual board kept up with a script.</summary>
/// <param name="Load">The share of the time from each word's start to its end in which the firmware was not waiting for audio.</param>
/// <param name="Delays">For each word that was obeyed, the seconds from its end to the robot's byte.</param>
internal sealed record TimedRun(double Load, IReadOnlyList<double> Delays, long LostSamples)
{
    /// <param name="watched">A PC watches every topic.</param>
    public static TimedRun Play(FieldRig rig, Script script, bool watched = false)
    {
        using SimulatedBoard board = Boot(rig, new FieldRig.Feed(script.Sound, Sounds.SampleAt(script.Words[^1].End + 2)));
        List<Answer> answers = [];
        rig.Listen(board, answers.Add);
        using BoardConnection? pc = watched ? Watch(board) : null;
        (TimeSpan busy, TimeSpan speech) = (TimeSpan.Zero, TimeSpan.Zero);
        foreach (Said said in script.Words)
        {
            RunTo(board, pc, said.Start);
            (TimeSpan from, TimeSpan idle) = (board.Now, board.Idle);
            RunTo(board, pc, said.End);
            speech += board.Now - from;
            busy += board.Now - from - (board.Idle - idle);
        }

        RunTo(board, pc, script.Words[^1].End + 2);
        board.RunToEnd();
        IEnumerable<double> delays = answers
            .Select(answer => (answer.Seconds, Said: script.Words.LastOrDefault(said => said.Word == answer.Word && said.Start < answer.Seconds)))
            .Where(pair => pair.Said is not null)
            .DistinctBy(pair => pair.Said)
            .Select(pair => pair.Seconds - pair.Said!.End);
        return new TimedRun(busy / speech, [.. delays], board.Microphone.LostSamples);
    }

    /// <summary>The load over a minute in a quiet room.</summary>
    public static double QuietLoad(FieldRig rig, bool watched)
    {
        using SimulatedBoard board = Boot(rig, new FieldRig.Feed(Script.Silence.Sound, 0));
        using BoardConnection? pc = watched ? Watch(board) : null;
        RunTo(board, pc, 2);
        rig.Options.Profile?.Clear();
        (TimeSpan from, TimeSpan idle) = (board.Now, board.Idle);
        RunTo(board, pc, 62);
        return 1 - ((board.Idle - idle) / (board.Now - from));
    }

    /// <summary>The meter's count over the first three seconds of the demo's recording, on a board that takes no time. It can be held against nanoCLR's own.</summary>
    public static long InstructionsPerHop(FieldRig rig)
    {
        const int Hops = 200;
        using SimulatedBoard board = Boot(rig with { Options = rig.Options with { Slowdown = 0 } }, new FieldRig.Feed(Levels.ToFloats(DemoSpeech.Samples()), 0));
        long before = board.Meter.Instructions;
        RunTo(board, null, Units.Seconds(Hops));
        return (board.Meter.Instructions - before) / Hops;
    }

    /// <summary>From Main to the first sample, and then the time to flash the same model again.</summary>
    public static (TimeSpan Boot, TimeSpan Flash) BootAndFlash(FieldRig rig)
    {
        using SimulatedBoard board = rig.Boot(new FieldRig.Feed(Script.Silence.Sound, 0));
        using BoardConnection pc = BoardConnection.To(board);
        TimeSpan from = board.Now;
        pc.Flash(rig.Model);
        return (board.Microphone.AudioStart!.Value, board.Now - from);
    }

    private static SimulatedBoard Boot(FieldRig rig, FieldRig.Feed feed)
    {
        SimulatedBoard board = rig.Boot(feed);
        board.RunUntil(() => board.Microphone.AudioStart is not null, TimeSpan.MaxValue);
        rig.Options.Profile?.Clear();
        return board;
    }

    private static BoardConnection Watch(SimulatedBoard board)
    {
        BoardConnection pc = BoardConnection.To(board);
        pc.Watch(LiveTopics.All);
        return pc;
    }

    private static void RunTo(SimulatedBoard board, BoardConnection? pc, double seconds)
    {
        TimeSpan left = board.Microphone.AudioStart!.Value + TimeSpan.FromSeconds(seconds) - board.Now;
        if (pc is null)
        {
            board.Run(left);
        }
        else
        {
            pc.Poll(left);
        }
    }
}
