using EarRecognizer.Core;

namespace EarRecognizer.Recognition.Tests;

/// <summary>Every constant table against its definition.</summary>
public class TableTests
{
    [Fact]
    public void WindowAndTwiddles()
    {
        AssertRounded(FeatureTables.HammingQ15.Select(value => (int)value), n => Math.Min(32767, 32768 * FloatFrontEnd.Hamming(n)));
        AssertRounded(FeatureTables.CosineQ15, k => 32768 * Math.Cos(2 * Math.PI * k / 256));
        AssertRounded(FeatureTables.SineQ15, k => 32768 * Math.Sin(2 * Math.PI * k / 256));
        AssertRounded(FeatureTables.FirstStageOrder.Select(value => (int)value), i => 2 * ((i / 16) + (2 * (i / 4 % 4)) + (8 * (i % 4))));
    }

    [Fact]
    public void MelFiltersAndDct()
    {
        double[] edges = FloatFrontEnd.EdgesInBins;
        AssertRounded(FeatureTables.MelEdgeBins.Select(value => (int)value), i => Math.Ceiling(edges[i]));
        AssertRounded(FeatureTables.MelRiseQ10.Select(value => (int)value), bin =>
            Array.FindLastIndex(edges, edge => edge <= bin) is var below and >= 0 and < 25 ? 1024 * (bin - edges[below]) / (edges[below + 1] - edges[below]) : 0);
        AssertRounded(FeatureTables.HalfDctQ15.Select(value => (int)value), i => 32768 * FloatFrontEnd.Dct(i / 12, i % 12));
    }

    [Fact]
    public void TheSumOfTwoPathsIsWithinAHundredthOfABit()
    {
        AssertRounded(ScoringTables.LogSumQ8.Select(value => (int)value), i => 256 * Math.Log2(1 + Math.Pow(2, -((8 * i) + 3.5) / 256)));
        for (int gapQ8 = 0; gapQ8 < 4000; gapQ8++)
        {
            Assert.Equal(Math.Log2(1 + Math.Pow(2, -gapQ8 / 256.0)), ScoringTables.LogSumQ8.ElementAtOrDefault(gapQ8 / 8) / 256.0, 0.01);
        }
    }

    [Fact]
    public void ConfidenceIsTheLogisticOfTheLogOdds()
    {
        for (int logOddsQ8 = -6000; logOddsQ8 <= 6000; logOddsQ8++)
        {
            Assert.Equal(1 / (1 + Math.Pow(2, -logOddsQ8 / 256.0)), Confidence.LogisticQ15(logOddsQ8) / 32768.0, 0.0005);
        }
    }

    private static void AssertRounded(IEnumerable<int> table, Func<int, double> definition)
    {
        Assert.NotEmpty(table);
        Assert.All(table, (value, i) => Assert.Equal(definition(i), value, 0.5001));
    }
}
