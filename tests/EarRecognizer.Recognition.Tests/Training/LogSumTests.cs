using EarRecognizer.Training.Network;

namespace EarRecognizer.Recognition.Tests;

public class LogSumTests
{
    [Fact]
    public void ItIsTheLogarithmOfTheSumAndTheFirstOnesShareOfThat() => Assert.All(Enumerable.Range(-2000, 4001), step =>
    {
        (float first, float second) = (3, 3 + (step * 0.00731f));
        double sum = Math.Exp(first) + Math.Exp(second);

        Assert.Equal(Math.Log(sum), LogSum.Of(first, second, out float share), tolerance: 2e-5);
        Assert.Equal(Math.Exp(first) / sum, share, tolerance: 2e-5);
    });

    [Fact]
    public void APathThatWasNeverEnteredAddsNothing() => Assert.Equal((5f, 0f), (LogSum.Of(-1e9f, 5, out float share), share));
}
