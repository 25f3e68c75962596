using EarRecognizer.Link;
using EarRecognizer.TestSupport;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Hardware;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Board.Tests.Field;

/// <summary>What a protocol costs a board whose robot nearly always moves, by the modelled clock.</summary>
/// <param name="Load">The share of the time in which the firmware was not waiting for audio.</param>
/// <param name="StopWaitsMs">For each stop word, the time from its decision until its first bit was on the line.</param>
/// <param name="Halts">Stops that nobody said.</param>
internal sealed record RobotTrial(double Load, IReadOnlyList<double> StopWaitsMs, long LostSamples, int Halts)
{
    /// <summary>A motion lasts a little longer in each round, so that the stops meet its repeats at every stage.</summary>
    private const double RoundSeconds = 5, LongerSeconds = 0.013;

    private static readonly TimeSpan TelemetryEvery = TimeSpan.FromMilliseconds(250);

    /// <summary>Ten frames of 40 bytes, each as long as MAVLink's ATTITUDE.</summary>
    private static readonly byte[] Telemetry = [.. Enumerable.Range(0, 10).SelectMany(frame => (byte[])[0xFD, 28, 0, 0, (byte)frame, 1, 1, 30, 0, 0, .. new Random(frame).GetItems<byte>([0, 0x3F, 0xFD, 0xFE, 9], 30)])];

    /// <param name="settings">Such as "robot-protocol=text text-repeat=0.1".</param>
    public static RobotTrial Play(string settings, bool stock, int rounds)
    {
        short[] sound = new Random(1).GetItems<short>([-12, 0, 12], Sounds.SampleAt(2 + (rounds * RoundSeconds)));
        for (int round = 0; round < rounds; round++)
        {
            ToneWords.Say("a", 100).CopyTo(sound, Sounds.SampleAt(1 + (round * RoundSeconds)));
            ToneWords.Say("u", 100).CopyTo(sound, Sounds.SampleAt(4.4 + (round * RoundSeconds) + (round % 20 * LongerSeconds)));
        }

        BoardSettings chosen = SettingsText.Apply(new BoardSettings(), settings.Split(' '));
        using var board = new SimulatedBoard(new BoardOptions { Stock = stock, Audio = new Recording(sound), Drive = VirtualDrive.Holding(stock ? ToneModels.Light : ToneModels.Full, chosen) });
        List<double> waitsMs = [];
        TimeSpan? decided = null;
        int halts = 0;
        board.Decided += word => decided = word.Code == SafetyPromise.StopCode ? board.Now : null;
        board.Robot.Acted += acted => halts += acted.Reason is SendReason.Boot or SendReason.Command ? 0 : 1;
        board.RobotCable.FromBoard.Sent += sent =>
        {
            waitsMs.AddRange(decided is { } at ? [(sent.Arrival - board.RobotCable.FromBoard.ByteTime - at).TotalMilliseconds] : []);
            decided = null;
        };

        board.RunUntil(() => board.Microphone.AudioStart is not null, TimeSpan.MaxValue);
        (TimeSpan from, TimeSpan idle) = (board.Now, board.Idle);
        while (!board.Audio.HasEnded)
        {
            board.RobotCable.ToBoard.Send(chosen.Protocol == RobotProtocol.Mavlink ? Telemetry : [], board.Now);
            board.Run(TelemetryEvery);
        }

        return new RobotTrial(1 - ((board.Idle - idle) / (board.Now - from)), waitsMs, board.Microphone.LostSamples, halts);
    }
}
