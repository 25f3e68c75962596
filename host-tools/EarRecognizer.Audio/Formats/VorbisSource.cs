using System.Buffers.Binary;
using NVorbis;
using NVorbis.Contracts;

namespace EarRecognizer.Audio.Formats;

/// <summary>Ogg Vorbis, decoded by NVorbis.</summary>
internal sealed class VorbisSource : AudioSource
{
    private const int SurroundChannels = 6;
    private const int CodebookMark = 0x564342;
    private const int MaxCodebookValues = 1 << 22;

    private readonly IEnumerable<OggPacket> _packets;

    public VorbisSource(IEnumerable<OggPacket> packets, byte[] head)
    {
        _packets = packets;
        SetLayout(BinaryPrimitives.ReadUInt32LittleEndian(head.AsSpan(12)), head[11]);
        if (Channels == SurroundChannels)
        {
            // NVorbis turns its coupled channels into noise.
            throw new ForeignEncodingException("5.1 surround sound in Ogg Vorbis");
        }
    }

    public override IEnumerable<Memory<float>> Blocks()
    {
        float[] samples = new float[Channels * BlockFrames];
        using IEnumerator<OggPacket> packets = _packets.GetEnumerator();
        for (var feed = new Feed(packets, packets.MoveNext()); feed.HasPackets; feed = new Feed(packets, feed.HasPackets))
        {
            using var decoder = new StreamDecoder(feed) { ClipSamples = false };
            if (decoder.Channels != Channels || decoder.SampleRate != Rate)
            {
                throw AudioFormatException.Unsupported("it joins recordings of different kinds");
            }

            long position = 0;
            for (int count; (count = decoder.Read(samples, 0, samples.Length)) > 0; position += count / Channels)
            {
                yield return samples.AsMemory(0, (int)Math.Clamp(feed.EndSample - position, 0, count / Channels) * Channels);
            }
        }
    }

    // NVorbis allocates whatever a codebook asks for. Each starts with a mark, at any bit, and then its two sizes.
    private static void CheckCodebooks(byte[] setup)
    {
        ulong window = 0;
        long values = 0;
        for (int bit = 0; bit < 8 * setup.Length; bit++)
        {
            window = (window >> 1) | ((ulong)(setup[bit >> 3] >> (bit & 7)) << 63);
            if ((window & 0xFFFFFF) == CodebookMark)
            {
                long dimensions = (long)(window >> 24) & 0xFFFF;
                values += dimensions * (long)(window >> 40);
                if (dimensions == 0 || values > MaxCodebookValues)
                {
                    throw AudioFormatException.Damaged("its codebooks have impossible sizes");
                }
            }
        }
    }

    /// <summary>One chained stream's packets. Their positions are withheld, since NVorbis can loop for ever when it trims the end itself.</summary>
    private sealed class Feed(IEnumerator<OggPacket> packets, bool hasPackets) : NVorbis.Contracts.IPacketProvider
    {
        private static readonly byte[] NoComments = [3, .. "vorbis"u8, 0, 0, 0, 0, 0, 0, 0, 0, 1];

        private int _given;

        public bool HasPackets { get; private set; } = hasPackets;

        public long EndSample { get; private set; } = long.MaxValue;

        public bool CanSeek => false;

        public int StreamSerial => 0;

        public IPacket? PeekNextPacket() =>
            HasPackets && (_given == 0 || !packets.Current.StartsStream) ? new Packet(_given == 1 ? NoComments : packets.Current.Bytes) : null;

        public IPacket? GetNextPacket()
        {
            IPacket? packet = PeekNextPacket();
            if (packet is not null)
            {
                if (_given++ == 2)
                {
                    CheckCodebooks(packets.Current.Bytes);
                }

                EndSample = packets.Current.EndSample;
                HasPackets = packets.MoveNext();
            }

            return packet;
        }

        public long GetGranuleCount() => throw new NotSupportedException();

        public long SeekTo(long granulePos, int preRoll, GetPacketGranuleCount getPacketGranuleCount) => throw new NotSupportedException();
    }

    private sealed class Packet(byte[] bytes) : DataPacket
    {
        private int _next;

        protected override int TotalBits => 8 * bytes.Length;

        public override void Reset()
        {
            _next = 0;
            base.Reset();
        }

        protected override int ReadNextByte() => _next < bytes.Length ? bytes[_next++] : -1;
    }
}
