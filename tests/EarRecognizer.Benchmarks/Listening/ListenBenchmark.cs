using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using EarRecognizer.Cli.Tests.Listening.Rigs;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.TestSupport;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recognition;
using EarRecognizer.VirtualBoard.Demo;

namespace EarRecognizer.Benchmarks.Listening;

/// <summary>What `ear listen` costs, as a process of its own that hears the demo over and over. It fails where a limit is passed.</summary>
internal static class ListenBenchmark
{
    private const int Rate = 48_000;
    private const int MeasuredRounds = 4;
    private const double MostCpuPercent = 5;
    private const double MostAddedMs = 50;
    private const double MostGrowthMegabytes = 5;

    /// <summary>A whole number of hops and of the speaker's blocks, so that every round is cut alike.</summary>
    private static readonly short[] Round = DemoSpeech.Samples()[..(DemoSpeech.Samples().Length / 240 * 240)];

    private static double RoundSeconds => (double)Round.Length / Framing.SampleRate;

    public static int Run(string[] args)
    {
        string? Option(string name) => args.FirstOrDefault(arg => arg.StartsWith(name + "=", StringComparison.Ordinal))?[(name.Length + 1)..];
        string model = Option("--model") ?? "drive";
        double hours = double.Parse(Option("--hours") ?? "4", CultureInfo.InvariantCulture);
        if (ExternalProgram.Find("pulseaudio") is null)
        {
            throw new UserException("This benchmark needs Linux with pulseaudio and pactl. Install them, and run it again.");
        }

        using var server = new SoundServer(Rate);
        bool[] met = [Live(model, server, "one-byte"), Live(model, server, "framed"), Live(model, null, "one-byte"), Long(model, hours)];
        return met.All(isMet => isMet) ? 0 : 1;
    }

    /// <summary>In real time, with a robot. The first round is left out, for the compiler.</summary>
    private static bool Live(string model, SoundServer? server, string protocol)
    {
        using var robot = new WiredRobot(protocol == "framed");
        Stream? source = server?.PlugIn();
        using Process ear = Ear.Start(server?.Environment, ["listen", "--model", model, "--robot", robot.Port, "--set", $"robot-protocol={protocol}", .. server is null ? new[] { "--input", "-", "--rate", $"{Rate}" } : []]);
        ear.StandardOutput.ReadLine();
        double cpuPercent;
        long start;
        using (var speaker = new Speaker(source ?? ear.StandardInput.BaseStream, ToneTalk.At(Rate, Round), Rate))
        {
            start = speaker.Start;
            Thread.Sleep(TimeSpan.FromSeconds(RoundSeconds));
            TimeSpan before = ear.TotalProcessorTime;
            Thread.Sleep(TimeSpan.FromSeconds(MeasuredRounds * RoundSeconds));
            ear.Refresh();
            cpuPercent = 100 * (ear.TotalProcessorTime - before).TotalSeconds / (MeasuredRounds * RoundSeconds);
        }

        ear.Kill();
        server?.Unplug();

        // The recognizer alone could answer when the last sample that it needs is spoken.
        (int Code, double Seconds)[] received = [.. robot.Received.Select(next => (next.Code, Stopwatch.GetElapsedTime(start, next.Timestamp).TotalSeconds))];
        (int Code, double Seconds)[] due = [.. Decisions(ModelFiles.Load(model)).Where(word => word.Seconds > RoundSeconds)];
        double[] addedMs = [.. due.SelectMany(word => received.Where(got => got.Code == word.Code && Math.Abs(got.Seconds - word.Seconds) < 0.6).Take(1).Select(got => 1000 * (got.Seconds - word.Seconds))).Order()];
        if (addedMs.Length == 0)
        {
            throw new UserException($"The robot got no command. Give a model that knows the demo's words. {ear.StandardError.ReadToEnd()}");
        }

        Console.WriteLine(JsonSerializer.Serialize(new
        {
            input = server is null ? "pipe" : "microphone",
            protocol,
            cpuPercent = Math.Round(cpuPercent, 1),
            commands = addedMs.Length,
            missed = due.Length - addedMs.Length,
            addedMs = Math.Round(addedMs[addedMs.Length / 2]),
            addedWorstMs = Math.Round(addedMs[^1]),
        }));
        return cpuPercent <= MostCpuPercent && addedMs[^1] <= MostAddedMs && addedMs.Length == due.Length;
    }

    private static List<(int Code, double Seconds)> Decisions(Model model)
    {
        var recognizer = new Recognizer(model, new ManagedKernel(VectorMatrix.Factory), live: true, Recognizer.WordRingHops);
        List<(int, double)> decisions = [];
        for (int round = 0; round <= MeasuredRounds; round++)
        {
            recognizer.Play(Round, outcome =>
            {
                if (outcome == StepOutcome.Decided && recognizer.Decision.IsAccepted)
                {
                    decisions.Add((recognizer.Decision.Code, Utterance.SecondsAt(recognizer.Listener.Hops)));
                }
            });
        }

        return decisions;
    }

    /// <summary>Hours of sound, as fast as they are taken. It notes the resident memory after each quarter.</summary>
    private static bool Long(string model, double hours)
    {
        using Process ear = Ear.Start(null, "listen", "--model", model, "--input", "-", "--rate", $"{Framing.SampleRate}", "--json");
        ear.BeginOutputReadLine();
        byte[] round = Transcriber.ToPcm(Round);
        double[] megabytes = new double[4];
        foreach (ref double noted in megabytes.AsSpan())
        {
            for (double seconds = 0; seconds < hours * 3600 / megabytes.Length; seconds += RoundSeconds)
            {
                ear.StandardInput.BaseStream.Write(round);
            }

            ear.Refresh();
            noted = Math.Round(ear.WorkingSet64 / 1e6, 1);
        }

        ear.StandardInput.Close();
        ear.WaitForExit();
        Console.WriteLine(JsonSerializer.Serialize(new { hours, megabytes }));
        return megabytes[^1] - megabytes[0] <= MostGrowthMegabytes;
    }
}
