using System.Globalization;
using EarRecognizer.BoardClient;
using EarRecognizer.BoardClient.Ports;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Live.Robot;
using EarRecognizer.Studio.Teaching;
using EarRecognizer.Studio.Web;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Hardware;

namespace EarRecognizer.Studio.Boards;

/// <summary>The virtual board that hears the browser, and the board on a port if there is one. So the firmware cuts every take, whichever microphone it came from.</summary>
internal sealed class BoardPair : IDisposable
{
    private readonly BrowserSound _browserSound = new();
    private readonly SimulatedBoard _simulated;
    private readonly BoardStation _virtual;
    private readonly BoardStation? _wired;
    private readonly RobotRelay? _robot;

    /// <summary>Those that were asked for. Null with a board on a port, whose settings are its own.</summary>
    private readonly BoardSettings? _settings;
    private volatile bool _isFlashing;

    /// <param name="modelWithCrc">Finds a model that a board may hold.</param>
    public BoardPair(StudioOptions options, OpenPages pages, Func<int, Model?> modelWithCrc)
    {
        Model? model = options.Model is null ? null : ModelShelf.ForBoard(options.Model);
        _settings = options.BoardPort is null ? options.Settings ?? new BoardSettings() : null;
        bool keepsFlash = InProcessPort.PortName.Equals(options.BoardPort, StringComparison.OrdinalIgnoreCase);
        if (options.BoardPort is not null && !keepsFlash)
        {
            _wired = new BoardStation(cancel => BoardConnection.Open(options.BoardPort, cancel: cancel), pages, modelWithCrc);
            _wired.Changed += () => Changed?.Invoke();
        }

        VirtualDrive drive = keepsFlash ? VirtualDrive.InFolder(VirtualDrive.UserFolder) : VirtualDrive.Holding(model, SettingsFor(model, options.Settings ?? new BoardSettings()));
        _simulated = new SimulatedBoard(new BoardOptions { RealTime = true, Audio = _browserSound, Drive = drive });
        _robot = options.RobotPort is null ? null : new RobotRelay(_simulated, model, options.Settings ?? new BoardSettings(), options.RobotPort);
        _robot?.Changed += () => Changed?.Invoke();
        _virtual = new BoardStation(_ => BoardConnection.To(_simulated), pages, modelWithCrc, _browserSound);
        _virtual.Changed += () => Changed?.Invoke();
        Main.Heard += utterance => Heard?.Invoke(utterance);
        Main.IsShown = true;
    }

    public event Action? Changed;

    /// <inheritdoc cref="BoardStation.Heard"/>
    public event Action<HeardUtterance>? Heard;

    /// <summary>The board that drives and is flashed, with the trouble of the one that listens if it has none itself.</summary>
    public BoardView View => Main.View with
    {
        Problem = Main.View.Problem ?? (_virtual.IsShown ? _virtual.View.Problem : null) ?? _robot?.Problem,
        AmountWarning = _robot is not null && _settings is not null && _simulated.Model is { } model ? Amounts.WarningOf(model, _settings) : Main.View.AmountWarning,
    };

    private BoardStation Main => _wired ?? _virtual;

    private BoardStation Listening => _virtual.IsShown ? _virtual : Main;

    public void Hear(short[] samples)
    {
        // With no sound to keep pace with, the virtual board takes a model at once.
        if (_virtual.IsShown && !_isFlashing)
        {
            _browserSound.Push(samples);
        }
    }

    public void EndSound() => _browserSound.End();

    /// <summary>The virtual board boots again, as a real one would in that room. Otherwise the step in the noise would pass for a word.</summary>
    public void HearNewRoom(short[] samples)
    {
        Hear(samples);
        _virtual.Reboot();
    }

    /// <summary>The other board is put in sampling mode too, so that no robot obeys the takes.</summary>
    public void Record(bool fromBrowser, Taker taker)
    {
        _browserSound.Clear();
        Assign(fromBrowser ? _virtual : Main, taker, otherTaker: Taker.Nobody);
    }

    /// <inheritdoc cref="BoardStation.AfterPause"/>
    public void AfterPause(Action then) => Listening.AfterPause(then);

    /// <inheritdoc cref="BoardStation.FinishTakesAsync"/>
    public Task FinishTakesAsync() => Listening.FinishTakesAsync();

    /// <inheritdoc cref="BoardStation.ReadModelAsync"/>
    public Task<Model> ReadModelAsync() => Main.ReadModelAsync();

    /// <param name="threshold">Null leaves it to the model.</param>
    public Task SetThresholdAsync(decimal? threshold) => Main.ConfigureAsync($"threshold={threshold?.ToString(CultureInfo.InvariantCulture) ?? "model"}");

    public void Drive() => Assign(Main, null, null);

    public async Task FlashAsync(Model model)
    {
        _isFlashing = true;
        try
        {
            await Main.FlashAsync(model, _settings is null ? null : Amounts.ProtocolFor(model, _settings));
        }
        finally
        {
            _isFlashing = false;
        }
    }

    public void Dispose()
    {
        _wired?.Dispose();
        _virtual.Dispose();
        _robot?.Dispose();
        _simulated.Dispose();
    }

    /// <summary>The robot on the page takes any protocol. A real one keeps the one that was asked for, so this is a copy.</summary>
    private static BoardSettings SettingsFor(Model? model, BoardSettings asked)
    {
        byte[] bytes = asked.ToBytes();
        BoardSettings settings = BoardSettings.Parse(bytes, 0, bytes.Length)!;
        settings[Setting.RobotProtocol] = (int)Amounts.ProtocolFor(model, asked);
        return settings;
    }

    private void Assign(BoardStation listening, Taker? taker, Taker? otherTaker)
    {
        foreach (BoardStation station in new[] { Main, _virtual })
        {
            station.IsShown = station == listening;
            station.Taker = station == listening ? taker : otherTaker;
        }
    }
}
