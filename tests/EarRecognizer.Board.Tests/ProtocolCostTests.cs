using EarRecognizer.Board.Tests.Field;

namespace EarRecognizer.Board.Tests;

/// <summary>Each protocol against the modelled clock, which is the same on every PC.</summary>
public class ProtocolCostTests
{
    private const int Rounds = 16;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AStopLeavesWithin20MillisecondsAndTheLoadRisesByAtMost5Points(bool stock)
    {
        string[] lines = ["one-byte", "framed robot-baud=4800", "text robot-baud=2400 text-repeat=0.1", "mavlink robot-baud=38400"];
        RobotTrial[] trials = Array.ConvertAll(lines, line => RobotTrial.Play($"robot-protocol={line}", stock, Rounds));
        Assert.All(trials, trial =>
        {
            Assert.Equal((Rounds, 0, 0L), (trial.StopWaitsMs.Count, trial.Halts, trial.LostSamples));
            Assert.InRange(trial.StopWaitsMs.Max(), 0, 20);
            Assert.InRange(trial.Load - trials[0].Load, -0.005, 0.05);
        });
    }
}
