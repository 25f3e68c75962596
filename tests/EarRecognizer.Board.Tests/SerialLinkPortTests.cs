using EarRecognizer.BoardClient.Ports;
using EarRecognizer.Common;
using EarRecognizer.VirtualBoard.Serving;

namespace EarRecognizer.Board.Tests;

public class SerialLinkPortTests
{
    private const int MoreThanATerminalHolds = 100_000;

    public SerialLinkPortTests() => Skip.If(OperatingSystem.IsWindows(), "Windows has no pseudo-terminals.");

    [SkippableFact]
    public async Task ALongWriteArrivesWholeAndInOrder()
    {
        using var terminal = new PseudoTerminal();
        using var port = new SerialLinkPort(terminal.Name);
        byte[] sent = new byte[MoreThanATerminalHolds], chunk = new byte[4096];
        new Random(1).NextBytes(sent);
        Task writing = Task.Factory.StartNew(() => port.Write(sent), TaskCreationOptions.LongRunning);
        List<byte> received = [];
        while (received.Count < sent.Length && !writing.IsFaulted && port.Now < Seconds(60))
        {
            received.AddRange(chunk[..terminal.Read(chunk)]);
        }

        await writing;
        Assert.Equal(sent, received);
    }

    [SkippableFact]
    public void AWriteThatNobodyTakesGivesUp()
    {
        using var terminal = new PseudoTerminal();
        using var port = new SerialLinkPort(terminal.Name);
        Assert.Contains("gone away", Assert.Throws<NoBoardException>(() => port.Write(new byte[MoreThanATerminalHolds])).Message);
    }

    [SkippableFact]
    public void AnUnpluggedPortFailsBothWays()
    {
        var terminal = new PseudoTerminal();
        using var port = new SerialLinkPort(terminal.Name);
        terminal.Dispose();
        Assert.Contains("gone away", Assert.Throws<NoBoardException>(() => port.Read(new byte[1], 0, 1, Seconds(5))).Message);
        Assert.Contains("gone away", Assert.Throws<NoBoardException>(() => port.Write([5])).Message);
    }
}
