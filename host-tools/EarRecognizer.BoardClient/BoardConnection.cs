using EarRecognizer.BoardClient.Ports;
using EarRecognizer.Common;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard;

namespace EarRecognizer.BoardClient;

/// <summary>
/// A board, from the PC. Calls block, and those from different threads take turns. Every failure is a
/// <see cref="UserException"/> with its remedy: a <see cref="NoBoardException"/> if the board is out of
/// reach. Durations are in <see cref="Now"/>'s time.
/// </summary>
internal sealed partial class BoardConnection : IDisposable
{
    private static readonly TimeSpan StatusInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan KeepAliveInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan FarewellTime = TimeSpan.FromMilliseconds(300);

    private readonly Lock _turn = new();
    private readonly LinkChannel _channel;
    private readonly BulkTransfer _bulk;
    private readonly Timer? _keepAlive;
    private TimeSpan _statusDue;
    private bool _leftRunMode;
    private bool _disposed;

    /// <summary>Greets the board. The port is the connection's from now on, even if that fails.</summary>
    public BoardConnection(ILinkPort port, CancellationToken cancel = default)
    {
        _channel = new LinkChannel(port);
        _bulk = new BulkTransfer(_channel);
        Events = new LiveEvents(_channel);
        try
        {
            (Info, Words, Grammar) = Greet(cancel);
        }
        catch
        {
            port.Dispose();
            throw;
        }

        // The board may still have been booting.
        _channel.Resends = 0;

        // The user may think for longer than the board waits for a silent PC.
        _keepAlive = port.RunsByItself ? new Timer(_ => KeepAlive(), null, KeepAliveInterval, KeepAliveInterval) : null;
    }

    public string PortName => _channel.Port.Name;

    /// <summary>The board itself, where it is in this process. It runs only inside this connection's calls.</summary>
    public SimulatedBoard? Simulated => (_channel.Port as InProcessPort)?.Board;

    /// <inheritdoc cref="ILinkPort.Now"/>
    public TimeSpan Now => _channel.Port.Now;

    /// <summary>As of connecting, flashing or <see cref="RefreshInfo"/>.</summary>
    public BoardInfo Info { get; private set; }

    /// <summary>The model's words, which a result's indexes refer to.</summary>
    public IReadOnlyList<WordInfo> Words { get; private set; }

    /// <summary>Null where the model has no grammar.</summary>
    public GrammarInfo? Grammar { get; private set; }

    public LiveEvents Events { get; }

    /// <summary>Requests that had to be sent again: a measure of the cable.</summary>
    public int Resends => _channel.Resends;

    /// <inheritdoc cref="LinkPorts.Open"/>
    public static BoardConnection Open(string? name, string? audio = null, CancellationToken cancel = default) => new(LinkPorts.Open(name, audio), cancel);

    /// <summary>Connects to a board in this process, which stays the caller's to dispose.</summary>
    public static BoardConnection To(SimulatedBoard board) => new(new InProcessPort(board));

    public void RefreshInfo(CancellationToken cancel = default) => InTurn(() => (Info, Words, Grammar) = Greet(cancel));

    public BoardStatus ReadStatus(CancellationToken cancel = default) => InTurn(() => Events.Refresh(cancel));

    public BoardSettings ReadSettings(CancellationToken cancel = default) => InTurn(() =>
    {
        FieldReader answer = _channel.Ask(MessageType.GetSettings, cancel: cancel);
        return BoardSettings.Parse(answer.Buffer, answer.Position, answer.Remaining)
            ?? throw new UserException("The board's settings are of a later release. Update ear.");
    });

    /// <summary>They are stored and take effect at once.</summary>
    public void WriteSettings(BoardSettings settings, CancellationToken cancel = default)
    {
        byte[] bytes = settings.ToBytes();
        InTurn(() => _channel.Ask(MessageType.SetSettings, fields => fields.Bytes(bytes, 0, bytes.Length), cancel));
    }

    /// <summary>Sends the robot a stop. Returns how long the acknowledgement took, or null if none came.</summary>
    public TimeSpan? ProbeRobot(CancellationToken cancel = default) =>
        InTurn(() => _channel.Ask(MessageType.ProbeRobot, cancel: cancel).I32()) is >= 0 and int ms ? TimeSpan.FromMilliseconds(ms) : null;

    /// <summary>Chooses which <see cref="Events"/> the board sends. They are raised during any call, and <see cref="Poll"/> does nothing else.</summary>
    public void Watch(LiveTopics topics, CancellationToken cancel = default)
    {
        lock (_turn)
        {
            Events.Watch(topics, cancel);
        }
    }

    /// <summary>Raises <see cref="Events"/> for this long.</summary>
    public void Poll(TimeSpan duration, CancellationToken cancel = default)
    {
        lock (_turn)
        {
            for (TimeSpan until = Now + duration; Now < until;)
            {
                if (Now >= _statusDue)
                {
                    Events.Refresh(cancel);
                    _statusDue = Now + StatusInterval;
                }

                _channel.Listen((until < _statusDue ? until : _statusDue) - Now, cancel);
            }
        }
    }

    /// <summary>Listens to both I2S slots for this long.</summary>
    public ChannelLevels MeasureLevels(TimeSpan duration, CancellationToken cancel = default) => InTurn(() =>
    {
        List<SoundEnvelope> hops = [];
        LiveTopics before = Events.Topics;
        Events.Sound += hops.Add;
        try
        {
            Watch(before | LiveTopics.Sound, cancel);
            Poll(duration, cancel);
            Watch(before, cancel);
            return ChannelLevels.Of(hops);
        }
        finally
        {
            Events.Sound -= hops.Add;
        }
    });

    /// <summary>Ends sampling or replaying, so that words drive the robot again. Takes that were not fetched are dropped.</summary>
    public void ReturnToRunMode(CancellationToken cancel = default) => SetMode(BoardMode.Run, cancel);

    /// <summary>Leaves the board in run mode and quiet. If that is lost, the board's own timeout does the same.</summary>
    public void Dispose()
    {
        lock (_turn)
        {
            if (_disposed)
            {
                return;
            }

            _disposed = true;
            _keepAlive?.Dispose();
            try
            {
                if (Events.Topics != LiveTopics.None)
                {
                    SendFarewell(MessageType.Watch);
                }

                if (_leftRunMode)
                {
                    SendFarewell(MessageType.SetMode);
                }
            }
            catch (NoBoardException)
            {
                // Then there is nobody to take leave of.
            }
            finally
            {
                _channel.Port.Dispose();
            }
        }
    }

    private T InTurn<T>(Func<T> work)
    {
        lock (_turn)
        {
            ObjectDisposedException.ThrowIf(_disposed, this);
            return work();
        }
    }

    private void SetMode(BoardMode mode, CancellationToken cancel) => InTurn(() =>
    {
        _leftRunMode |= mode != BoardMode.Run;
        _channel.Ask(MessageType.SetMode, fields => fields.U8((int)mode), cancel);
        return _leftRunMode = mode != BoardMode.Run;
    });

    // Zero is both run mode and no topics.
    private void SendFarewell(MessageType type)
    {
        int id = _channel.Send(type, fields => fields.U8(0));
        for (TimeSpan until = Now + FarewellTime; _channel.NextAnswer(until, CancellationToken.None) is { } answer && answer.Id != id;)
        {
            // An answer to something that was cancelled.
        }
    }

    private (BoardInfo, IReadOnlyList<WordInfo>, GrammarInfo?) Greet(CancellationToken cancel) => BeginAgainAfterReset(() =>
    {
        FieldReader hello = _channel.Ask(MessageType.Hello, cancel: cancel);
        int version = hello.U8();
        if (version != PcLink.Version)
        {
            string remedy = version > PcLink.Version ? "Update ear." : "Deploy this release's firmware.";
            throw new NoBoardException($"The firmware on {PortName} speaks version {version} of the PC link, and this ear speaks version {PcLink.Version}. {remedy}");
        }

        FieldReader parcel = LinkChannel.Reader(_bulk.Download(hello.I32(), cancel));
        BoardInfo info = BoardInfo.Read(parcel);
        IReadOnlyList<WordInfo> words = [.. Enumerable.Range(0, info.WordCount).Select(_ => WordInfo.Read(parcel))];
        return (info, words, GrammarInfo.Read(parcel));
    });

    private void KeepAlive()
    {
        if (!_turn.TryEnter())
        {
            return;
        }

        try
        {
            if (!_disposed && (_leftRunMode || Events.Topics != LiveTopics.None))
            {
                _channel.Send(MessageType.Status);
            }
        }
        catch (NoBoardException)
        {
            // The next call will find it so, and can tell the user.
        }
        finally
        {
            _turn.Exit();
        }
    }
}
