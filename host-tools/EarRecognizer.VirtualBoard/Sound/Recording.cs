using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.VirtualBoard.Sound;

/// <summary>A recording, with the tail that <c>ear recognize</c> gives it, streamed; and then a quiet room.</summary>
internal sealed class Recording : IAudioFeed, IDisposable
{
    /// <summary>0.72 s. As a person would, it waits for the PC and the board to get ready before it speaks.</summary>
    private const int WaitHops = 48;

    private readonly IEnumerable<short[]> _source;

    /// <summary>Tells when the recording is between words. Null for one that plays only once.</summary>
    private readonly Listener? _listener;

    // No louder than the tail, or its start would be heard.
    private readonly QuietRoom _room = new(sparseness: 40);
    private IEnumerator<short[]> _blocks;
    private ReadOnlyMemory<short> _block;
    private long _played;
    private int _waitSamples;
    private bool _rewinding;
    private bool _ended;

    /// <param name="blocks">Enumerated once for each playing.</param>
    /// <param name="replaysForPc">Play it again from its start whenever a PC starts to sample or watch, or installs a model.</param>
    /// <param name="hasGrammar">The model that hears it needs a longer tail.</param>
    public Recording(IEnumerable<short[]> blocks, bool replaysForPc = false, bool hasGrammar = false)
    {
        _listener = replaysForPc ? new Listener(new ManagedKernel(), Recognizer.LiveRingHops, firstHop: 0) : null;
        _source = Padding.Pad(blocks, hasGrammar);
        _blocks = _source.GetEnumerator();

        // An unreadable file should fail now, not once the board is up.
        NextBlock();
        if (replaysForPc)
        {
            WaitToStart();
        }
    }

    public Recording(short[] samples, bool replaysForPc = false)
        : this([samples], replaysForPc)
    {
    }

    public bool HasEnded => _ended && !_rewinding;

    public static Recording FromFile(string path, bool replaysForPc = false, bool hasGrammar = false) => new(AudioFile.Stream(path), replaysForPc, hasGrammar);

    public void Rewind() => _rewinding = _listener is not null;

    public void Read(Span<short> samples)
    {
        // A word is said to its end, as a piece of it could pass for another.
        if (_rewinding && (_waitSamples > 0 || !_listener!.InWord))
        {
            StartAgain();
        }

        int waited = Math.Min(_waitSamples, samples.Length);
        _waitSamples -= waited;
        _room.Read(samples[..waited]);
        _room.Read(Play(samples[waited..]));
        _played += samples.Length;
        Listen(samples);
    }

    public void Dispose() => _blocks.Dispose();

    private void StartAgain()
    {
        _blocks.Dispose();
        _blocks = _source.GetEnumerator();
        _rewinding = false;
        NextBlock();
        WaitToStart();
    }

    /// <summary>Starting on a hop gives the same scores every time, and waiting at the first sample's level makes no click then.</summary>
    private void WaitToStart()
    {
        _waitSamples = (WaitHops * Framing.Hop) - (int)(_played % Framing.Hop);
        _room.Level = _block.IsEmpty ? _room.Level : _block.Span[0];
    }

    /// <summary>Returns the part for which the recording had no more samples.</summary>
    private Span<short> Play(Span<short> samples)
    {
        while (!_ended && !samples.IsEmpty)
        {
            int count = Math.Min(_block.Length, samples.Length);
            _block.Span[..count].CopyTo(samples);
            _room.Level = count > 0 ? samples[count - 1] : _room.Level;
            samples = samples[count..];
            _block = _block[count..];
            if (_block.IsEmpty)
            {
                NextBlock();
            }
        }

        return samples;
    }

    private void Listen(ReadOnlySpan<short> samples)
    {
        byte[] pcm = _listener is null ? [] : Transcriber.ToPcm(samples);
        for (int at = 0; at < pcm.Length;)
        {
            at += sizeof(short) * _listener!.Feed(pcm, at, (pcm.Length - at) / sizeof(short), sizeof(short), out _);
        }
    }

    private void NextBlock()
    {
        _ended = !_blocks.MoveNext();
        _block = _ended ? default : _blocks.Current;
    }
}
