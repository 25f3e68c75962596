using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.ModelFile;
using static EarRecognizer.Cli.Tests.Listening.Protocols.TestGrammars;

namespace EarRecognizer.Cli.Tests.Listening.Protocols;

public class TextTests
{
    private const string Once = "robot-protocol=text resends=0";

    [Theory]
    [InlineData("lf", "\n")]
    [InlineData("cr", "\r")]
    [InlineData("crlf", "\r\n")]
    [InlineData("none", "")]
    public void ByDefaultEachCommandIsItsNameAndItsAmount(string name, string end) => Assert.Equal(
        $"left{end}left 90{end}horn{end}stop{end}",
        new DriverBench(Vehicle, $"{Once} text-end={name}").Say("left", thenMs: 500).Say("left", 90).Say("horn").Say("stop", thenMs: 9000).Text);

    [Fact]
    public void OwnTextsGoAsUtf8WithTheAmountInItsPlace()
    {
        Model model = Of("left <1-180> {send=T% %d;L} | go {send=ileri ş→🚗 5%} | stop {send=H}");
        Assert.Equal("T% 105;L\nileri ş→🚗 5%\nH\n", new DriverBench(model, Once).Say("left", 105).Say("go").Say("stop").Text);
    }

    [Fact]
    public void TheLongestTextKeepsItsAmountAndItsEnd()
    {
        string text = new('x', 94);
        Assert.Equal($"{text}999\r\n", new DriverBench(Of($"left <1-999> {{send={text}%d}} | stop {{send=H}}"), $"{Once} text-end=crlf").Say("left", 999).Text);
    }

    [Fact]
    public void AmongOwnTextsAWordWithoutOneNeverSendsItsLetters()
    {
        DriverBench bench = new DriverBench(Of("go {send=F} | back | horn {still} | stop {send=S}"), $"{Once} text-end=none").Say("go").Say("horn").Say("back");
        Assert.Equal("FS", bench.Text);
        Assert.Equal([SendReason.Unsent], bench.Halts);
    }

    [Fact]
    public void ARejectionAndAFaultAddNoLineOfTheirOwn()
    {
        var bench = new DriverBench(Vehicle, Once);
        bench.Driver.Obey(new WordResult { Code = RobotCodes.NotRecognized }, Vehicle, ageMs: 0);
        bench.Driver.Fail(Fault.NoSignal);
        Assert.Equal("stop\n", bench.Wait(1000).Text);
    }

    [Fact]
    public void AMotionIsRepeatedUntilItsTimeoutAndTheStopThatEndsItIsResent()
    {
        DriverBench bench = new DriverBench(Vehicle, "robot-protocol=text text-repeat=0.4 motion-timeout=1 resends=2").Say("go", thenMs: 500).Say("horn", thenMs: 2500).Say("stop", thenMs: 1000);
        Assert.Equal("go go horn go stop stop stop stop ", bench.Text.Replace('\n', ' '));
        Assert.Equal([0, 400, 500, 800, 1000, 1060, 1120, 3000], bench.Written.Select(write => write.AtMs));
    }

    [Fact]
    public void AMotionWithAnAmountIsNeverRepeatedNorTheOneThatItReplaced() =>
        Assert.Equal("go\nleft 90\nstop\n", new DriverBench(Vehicle, $"{Once} text-repeat=0.2").Say("go").Say("left", 90, thenMs: 6000).Text);

    [Fact]
    public void RepeatsNeverQueueUpOnASlowLine()
    {
        // Five bytes take 21 ms.
        DriverBench bench = new DriverBench(Vehicle, $"{Once} text-repeat=0.001 robot-baud=2400").Say("left", thenMs: 100);
        Assert.Equal([0, 30, 60, 90], bench.Written.Select(write => write.AtMs));
    }

    [Fact]
    public void AfterAHoldUpAStopGoesInTheRepeatsPlace()
    {
        DriverBench bench = new DriverBench(Vehicle, $"{Once} text-repeat=0.2").Say("go");
        bench.NowMs += 1200;
        Assert.Equal("go\nstop\n", bench.Wait(1000).Text);
        Assert.Equal([SendReason.Late], bench.Halts);
    }

    [Theory]
    [InlineData("F\nB")]
    [InlineData("F\rB")]
    [InlineData("F\0B")]
    [InlineData("F\u2028B")]
    [InlineData(@"F\nB")]
    public void ATextThatWouldAddALineIsRefusedInTraining(string text)
    {
        Assert.Contains("one line", Assert.Throws<UsageException>(() => RobotTexts.Given(Vocabulary.Of(ToneModels.Full), new Dictionary<string, string> { ["a"] = text, ["stop"] = "S" }, null)).Message);
        Assert.Throws<GrammarException>(() => Of($"go {{send={text.Replace(@"\", @"\\", StringComparison.Ordinal)}}} | stop {{send=S}}"));
    }

    [Theory]
    [InlineData("F#B")]
    [InlineData("gogo")]
    public void AndSoIsAFileWhoseTextOrWordHasALineEnd(string text)
    {
        byte[] bytes = [.. Of("gogo {send=F#B} | stop {send=S}").Bytes];
        bytes[bytes.AsSpan().IndexOf(System.Text.Encoding.UTF8.GetBytes(text)) + 1] = (byte)'\n';
        Assert.Throws<ModelFormatException>(() => Model.Parse(ModelBuilder.Seal(bytes)));
    }
}
