using EarRecognizer.Link;
using EarRecognizer.VirtualBoard.Hardware;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.VirtualBoard.Serving;

/// <summary>
/// Reads along with what the PC sends, as a person beside the board would: it speaks again when the
/// PC starts to listen, and knows when nobody is served by keeping to real time.
/// </summary>
internal sealed class PcTraffic
{
    // Short, so that a slow PC is never outrun.
    private static readonly TimeSpan Lead = TimeSpan.FromMilliseconds(100);

    private readonly FrameReader _reader = new();
    private readonly Cable _cable;
    private readonly IAudioFeed _audio;
    private TimeSpan _movingUntil = TimeSpan.MinValue;
    private int _lastId = -1;

    public PcTraffic(Cable cable, IAudioFeed audio)
    {
        _cable = cable;
        _audio = audio;
        cable.ToBoard.Sent += Read;
    }

    public bool IsMovingData(TimeSpan now) => now < _movingUntil || now < _cable.FromBoard.BusyUntil && now < _movingUntil + (3 * Lead);

    private void Read(WireByte sent)
    {
        _reader.MakeRoom();
        _reader.Buffer[_reader.End] = sent.Value;
        _reader.Added(1);
        while (_reader.Next(lineIsQuiet: false))
        {
            MessageType type = _reader.Type;
            bool listens = type is MessageType.Install or MessageType.Factory || (type is MessageType.SetMode or MessageType.Watch && _reader.Payload.U8() != 0);
            if (listens && _reader.Id != _lastId)
            {
                _lastId = _reader.Id;
                _audio.Rewind();
            }

            if (type is >= MessageType.ReleaseTake and <= MessageType.Replay || (type == MessageType.NextTake && !_audio.HasEnded))
            {
                _movingUntil = sent.Arrival + Lead;
            }
        }
    }
}
