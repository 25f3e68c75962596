using System;
using EarRecognizer.Core;

namespace EarRecognizer.Link
{
    /// <summary>Finds PC link frames among noise. Receive into <see cref="Buffer"/> at <see cref="End"/>, call <see cref="Added"/>, then <see cref="Next"/> until it is false.</summary>
    public sealed class FrameReader
    {
        private readonly IChecksum? _checksum;
        private int _start;

        public FrameReader()
        {
        }

        public FrameReader(IChecksum checksum) => _checksum = checksum;

        public byte[] Buffer { get; } = new byte[2 * PcLink.MaxFrame];

        public int End { get; private set; }

        public bool IsEmpty => _start == End;

        public MessageType Type { get; private set; }

        public int Id { get; private set; }

        /// <summary>Valid until the next call of <see cref="MakeRoom"/>.</summary>
        public FieldReader Payload { get; } = new();

        /// <summary>Frames with a good header and a wrong CRC. It wraps.</summary>
        public int Damaged { get; private set; }

        /// <summary>Returns how many bytes fit after <see cref="End"/>.</summary>
        public int MakeRoom()
        {
            if (_start > 0)
            {
                Array.Copy(Buffer, _start, Buffer, 0, End - _start);
                End -= _start;
                _start = 0;
            }

            return Buffer.Length - End;
        }

        public void Added(int count) => End += count;

        /// <param name="lineIsQuiet">Nothing has come for <see cref="PcLink.FrameGapMs"/>, so an unfinished frame is given up.</param>
        public bool Next(bool lineIsQuiet)
        {
            byte[] bytes = Buffer;
            int end = End;
            int at = _start;
            for (; at < end; at++)
            {
                // A loop of its own stays in the cache, and noise is nearly all spent here.
                while (at < end && bytes[at] != PcLink.Sync)
                {
                    at++;
                }

                if (at == end)
                {
                    break;
                }

                bool hasHeader = end - at >= PcLink.HeaderBytes;
                if (hasHeader && bytes[at + 5] != PcLink.HeaderCheck(bytes, at))
                {
                    continue;
                }

                if (hasHeader && end - at >= PcLink.HeaderBytes + bytes[at + 4] + PcLink.CrcBytes)
                {
                    if (TakeFrame(at))
                    {
                        return true;
                    }
                }
                else if (!lineIsQuiet)
                {
                    break;
                }
            }

            _start = at;
            return false;
        }

        private bool TakeFrame(int at)
        {
            byte[] bytes = Buffer;
            int length = bytes[at + 4];
            int crcAt = at + PcLink.HeaderBytes + length;
            int crc = bytes[crcAt] | (bytes[crcAt + 1] << 8) | (bytes[crcAt + 2] << 16) | (bytes[crcAt + 3] << 24);
            if (crc != (_checksum == null ? Crc32.Of(bytes, at, crcAt - at) : _checksum.Compute(bytes, at, crcAt - at)))
            {
                Damaged++;
                return false;
            }

            Type = (MessageType)bytes[at + 1];
            Id = bytes[at + 2] | (bytes[at + 3] << 8);
            Payload.Start(bytes, at + PcLink.HeaderBytes, length);
            _start = crcAt + PcLink.CrcBytes;
            return true;
        }
    }
}
