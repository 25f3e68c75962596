using EarRecognizer.Link;

namespace EarRecognizer.BoardClient;

/// <summary>
/// What a watched board reports. The events are raised inside the connection's calls, on the caller's
/// thread, so a handler must not call the connection. Results come once each and in order; sound and
/// frames may have gaps.
/// </summary>
internal sealed class LiveEvents
{
    private readonly LinkChannel _channel;
    private int _lastResult;

    internal LiveEvents(LinkChannel channel)
    {
        _channel = channel;
        channel.Notified += Raise;
    }

    public event Action<WordResult>? Result;

    /// <summary>One for each hop.</summary>
    public event Action<SoundEnvelope>? Sound;

    public event Action<ScoredFrame>? Frame;

    /// <summary>A fault has begun or ended; with an exception comes its message. It is sent only once, so trust <see cref="Status"/>.</summary>
    public event Action<Fault, string>? Fault;

    /// <summary>Every status that is read: twice a second while polling.</summary>
    public event Action<BoardStatus>? Status;

    public LiveTopics Topics { get; private set; }

    internal void Watch(LiveTopics topics, CancellationToken cancel)
    {
        bool hadResults = Topics.HasFlag(LiveTopics.Results);
        int latest = Subscribe(topics, cancel);
        _lastResult = hadResults ? _lastResult : latest;
        Topics = topics;
    }

    /// <summary>Reads the status, watches again if the board has reset, and fetches the results that were lost.</summary>
    internal BoardStatus Refresh(CancellationToken cancel)
    {
        BoardStatus status = BoardStatus.Read(_channel.Ask(MessageType.Status, cancel: cancel));
        if (status.Watched != Topics && Topics != LiveTopics.None)
        {
            _lastResult = Subscribe(Topics, cancel);
        }
        else if (Topics.HasFlag(LiveTopics.Results))
        {
            FetchResultsUpTo(status.Results, cancel);
        }

        Status?.Invoke(status);
        return status;
    }

    private int Subscribe(LiveTopics topics, CancellationToken cancel) => _channel.Ask(MessageType.Watch, fields => fields.U8((int)topics), cancel).U16();

    private void FetchResultsUpTo(int latest, CancellationToken cancel)
    {
        if ((short)(latest - _lastResult) > PcLink.KeptResults)
        {
            _lastResult = latest - PcLink.KeptResults;
        }

        while ((short)(latest - _lastResult) > 0)
        {
            int number = (_lastResult + 1) & 0xFFFF;
            try
            {
                Deliver(WordResult.ReadWithPhrase(_channel.Ask(MessageType.GetResult, fields => fields.U16(number), cancel)));
            }
            catch (RefusedException)
            {
                // Newer ones have pushed it out.
            }

            _lastResult = (short)(number - _lastResult) > 0 ? number : _lastResult;
        }
    }

    // One that comes out of turn is fetched with those before it.
    private void Deliver(WordResult result)
    {
        if ((short)(result.Number - _lastResult) == 1 && Topics.HasFlag(LiveTopics.Results))
        {
            _lastResult = result.Number;
            Result?.Invoke(result);
        }
    }

    private void Raise(Frame frame)
    {
        FieldReader fields = frame.Fields();
        switch (frame.Type)
        {
            case MessageType.Result:
                Deliver(WordResult.ReadWithPhrase(fields));
                break;
            case MessageType.Sound:
                Sound?.Invoke(SoundEnvelope.Read(fields));
                break;
            case MessageType.Frame:
                Frame?.Invoke(ScoredFrame.Read(fields));
                break;
            case MessageType.Fault:
                Fault?.Invoke((Fault)fields.U8(), fields.Text());
                break;
        }
    }
}
