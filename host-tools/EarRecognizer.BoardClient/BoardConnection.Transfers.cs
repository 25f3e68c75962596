using System.Runtime.InteropServices;
using EarRecognizer.App;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.BoardClient;

// Takes, models and replays. The board stops the robot before each, and nothing that it hears meanwhile drives it.
internal sealed partial class BoardConnection
{
    private const int Attempts = 4;

    private static readonly TimeSpan TakePollInterval = TimeSpan.FromMilliseconds(20);

    // A take that was handed out though its release may not have reached the board.
    private byte[]? _unreleased;

    /// <summary>Enters sampling mode. If button 2 already has, the takes that wait are kept.</summary>
    public void StartSampling(CancellationToken cancel = default) => SetMode(BoardMode.Sampling, cancel);

    /// <summary>
    /// The oldest take, each exactly once, or null if none was spoken within <paramref name="timeout"/>.
    /// It enters sampling mode if the board is not in it, as after a reset.
    /// </summary>
    public BoardTake? NextTake(TimeSpan timeout, CancellationToken cancel = default) => InTurn(() =>
    {
        _leftRunMode = true;
        for (TimeSpan until = Now + timeout; ; Poll(TakePollInterval, cancel))
        {
            if (FetchTake(cancel) is { } take)
            {
                return take;
            }

            if (Now >= until)
            {
                return null;
            }
        }
    });

    /// <summary>Drops the takes that wait, as when the word changes, and returns how many there were.</summary>
    public int DiscardTakes(CancellationToken cancel = default) => InTurn(() =>
    {
        int count = 0;
        for (; OfferedTakeBytes(cancel) > 0; count++)
        {
            _channel.Ask(MessageType.ReleaseTake, cancel: cancel);
        }

        return count;
    });

    /// <summary>Stores a model and makes it live, once the board's CRC of what it stored is the file's. If it fails the board keeps a working model.</summary>
    /// <param name="progress">Gets the bytes sent so far. Storing takes a few seconds more.</param>
    public void Flash(Model model, Action<int>? progress = null, CancellationToken cancel = default) => InTurn(() =>
    {
        CheckItCanRun(model);
        int crc = Crc32.Of(model.Bytes, 0, model.Bytes.Length);
        int storedCrc = BeginAgainAfterReset(() =>
        {
            Upload(MessageType.BeginModel, model.Bytes, progress, cancel);
            return _channel.Ask(MessageType.Install, fields => fields.I32(crc), cancel).I32();
        });
        _leftRunMode = false;
        RefreshInfo(cancel);
        return storedCrc == crc && Info.ModelCrc == model.Crc && !Info.ModelIsBuiltIn
            ? storedCrc
            : throw new UserException("The board does not hold the model that was sent. Flash it again; if that fails too, its flash memory is worn out.");
    });

    /// <summary>Fetches the live model, which takes as long as flashing it.</summary>
    public Model ReadModel(Action<int>? progress = null, CancellationToken cancel = default) => InTurn(() =>
    {
        try
        {
            return Model.Parse(BeginAgainAfterReset(() => _bulk.Download(_channel.Ask(MessageType.GetModel, cancel: cancel).I32(), cancel, progress)));
        }
        catch (ModelFormatException error)
        {
            throw new UserException($"Cannot use the board's model: {error.Message}. Update ear, or flash the model again.", error);
        }
    });

    /// <summary>Removes the stored models, so that the built-in one serves. The settings stay.</summary>
    public void RestoreFactoryModel(CancellationToken cancel = default)
    {
        lock (_turn)
        {
            _channel.Ask(MessageType.Factory, cancel: cancel);
            _leftRunMode = false;
            RefreshInfo(cancel);
        }
    }

    /// <summary>
    /// Runs a recording through the board's own arithmetic, model and threshold, padded as for
    /// <c>ear recognize</c>, and with no need of a wake word. The board then waits for the next
    /// recording until <see cref="ReturnToRunMode"/>.
    /// </summary>
    public IReadOnlyList<WordResult> Replay(short[] samples, CancellationToken cancel = default) => InTurn(() => BeginAgainAfterReset(() =>
    {
        List<WordResult> results = [];
        foreach (var (index, part) in Padding.Pad(samples, Grammar is not null).Chunk(PcLink.MaxReplayBytes / sizeof(short)).Index())
        {
            Upload(MessageType.BeginAudio, MemoryMarshal.AsBytes(part.AsSpan()).ToArray(), progress: null, cancel);
            int length = _channel.Ask(MessageType.Replay, fields => fields.Flag(index == 0), cancel).I32();
            for (FieldReader parcel = LinkChannel.Reader(_bulk.Download(length, cancel)); parcel.Remaining > 0;)
            {
                results.Add(WordResult.Read(parcel));
            }
        }

        return results;
    }));

    private static T BeginAgainAfterReset<T>(Func<T> work)
    {
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                return work();
            }
            catch (RefusedException refused) when (refused.Refusal == Refusal.OutOfStep && attempt < Attempts)
            {
                // The board has forgotten what went before.
            }
        }
    }

    private void CheckItCanRun(Model model)
    {
        if (model.Version > Info.ModelFormatVersion)
        {
            throw new UserException(
                $"The model has format version {model.Version}, and the board's firmware reads only version {Info.ModelFormatVersion}. "
                + "Deploy this release's firmware, as docs/building-the-board.md shows, and flash the model again. The board keeps its model and settings.");
        }

        try
        {
            Image.Runnable(model, Info.HasKernel);
        }
        catch (ModelFormatException error)
        {
            throw new UserException(
                $"The model is too heavy for this board, which has the stock image: {error.Message}. Flash drive-light or a model of your own recordings, or build the image with the kernel.", error);
        }
    }

    private void Upload(MessageType begin, byte[] bytes, Action<int>? progress, CancellationToken cancel)
    {
        _leftRunMode = true;
        _channel.Ask(begin, fields => fields.I32(bytes.Length), cancel);
        _bulk.Upload(bytes, progress, cancel);
    }

    private int OfferedTakeBytes(CancellationToken cancel)
    {
        try
        {
            return _channel.Ask(MessageType.NextTake, cancel: cancel).I32();
        }
        catch (RefusedException refused) when (refused.Refusal == Refusal.OutOfStep)
        {
            StartSampling(cancel);
            return 0;
        }
    }

    private BoardTake? FetchTake(CancellationToken cancel)
    {
        byte[] parcel = BeginAgainAfterReset(() => _bulk.Download(OfferedTakeBytes(cancel), cancel));
        if (parcel.Length == 0)
        {
            return null;
        }

        bool isNew = !parcel.AsSpan().SequenceEqual(_unreleased);
        try
        {
            _channel.Ask(MessageType.ReleaseTake, cancel: CancellationToken.None);
            _unreleased = null;
        }
        catch (NoBoardException) when (isNew)
        {
            // The take is whole, so it is not lost with the board.
            _unreleased = parcel;
        }

        return isNew ? BoardTake.Parse(parcel) : null;
    }
}
