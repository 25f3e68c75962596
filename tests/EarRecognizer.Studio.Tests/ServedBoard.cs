using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Hardware;
using EarRecognizer.VirtualBoard.Serving;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.Studio.Tests;

/// <summary>A virtual board on a port, as `ear simulate --serve` has it.</summary>
internal sealed class ServedBoard : IAsyncDisposable
{
    private readonly CancellationTokenSource _switchOff = new();
    private readonly BoardServer _server;
    private readonly Task _running;

    public ServedBoard(Model? model = null, BoardSettings? settings = null)
    {
        Board = new SimulatedBoard(new BoardOptions { RealTime = true, Audio = Room, Drive = VirtualDrive.Holding(model, settings) });
        _server = new BoardServer(Board, useTcp: false);
        _running = Task.Factory.StartNew(() => _server.Run(_switchOff.Token), TaskCreationOptions.LongRunning);
    }

    public LiveAudio Room { get; } = new();

    public SimulatedBoard Board { get; }

    public string Port => _server.PcPort;

    public async ValueTask DisposeAsync()
    {
        await _switchOff.CancelAsync();
        await _running;
        _server.Dispose();
        Board.Dispose();
        _switchOff.Dispose();
    }
}
