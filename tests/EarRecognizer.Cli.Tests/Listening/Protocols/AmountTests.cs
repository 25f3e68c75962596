using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Live;
using EarRecognizer.Live.Robot;
using static EarRecognizer.Cli.Tests.Listening.Protocols.TestGrammars;

namespace EarRecognizer.Cli.Tests.Listening.Protocols;

/// <summary>Amounts and corrections in the protocols that have codes.</summary>
public class AmountTests
{
    [Theory]
    [InlineData("left", 90)]
    [InlineData("go", 0)]
    [InlineData("speed", 3)]
    public void OneByteNeverSendsTheBareCode(string word, int amount)
    {
        DriverBench bench = new DriverBench(Vehicle, "robot-protocol=one-byte resends=0").Say("back", thenMs: 100).Say(word, amount, thenMs: 1000);
        Assert.Equal([2, 5], bench.Written.SelectMany(write => write.Bytes).Select(code => (int)code));
        Assert.Equal([SendReason.Unsent], bench.Halts);
    }

    [Fact]
    public void AReceiverThatKnowsNoAmountsReadsOnlyAStop()
    {
        DriverBench bench = new DriverBench(Vehicle, "robot-protocol=framed").Say("left", 90, thenMs: 1200);
        var earlier = new RobotFrame();
        Assert.Equal([(RobotFrameType.Stop, 5)], bench.Written.SelectMany(write => write.Bytes).Where(earlier.Accept).Select(_ => (earlier.Type, earlier.Code)).Distinct());
        Assert.Equal([SendReason.Unsent], bench.Halts);
    }

    [Theory]
    [InlineData(true, new[] { 3, 5, 9 })]
    [InlineData(false, new[] { 3, 9 })]
    public void ARejectedCorrectionStopsTheRobot(bool takesBack, int[] codes)
    {
        DriverBench bench = new DriverBench(Vehicle, "robot-protocol=one-byte resends=0").Say("left", thenMs: 300);
        bench.Driver.Obey(new WordResult { Code = RobotCodes.NotRecognized, TakesBack = takesBack }, Vehicle, ageMs: 0);
        Assert.Equal(codes, bench.Wait(500).Written.Select(write => (int)write.Bytes[0]));
    }

    [Theory]
    [InlineData("robot-protocol=one-byte", "cannot carry an amount")]
    [InlineData("robot-protocol=framed", null)]
    [InlineData("robot-protocol=mavlink robot-baud=38400", null)]
    [InlineData("robot-protocol=mavlink robot-baud=9600", "may wait 68 ms")]
    [InlineData("robot-protocol=text robot-baud=2400", "may wait 30 ms")]
    public void WhatTheSettingsCannotDoIsSaidAtTheStart(string settings, string? problem)
    {
        string? said = RobotProblems.OfMeeting(Vehicle, ComputerSettings.Parse(settings.Split(' ')));
        Assert.True(problem is null ? said is null : said?.Contains(problem, StringComparison.Ordinal), said);
    }
}
