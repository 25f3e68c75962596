using System;
using System.IO.Hashing;
using EarRecognizer.Link;

namespace EarRecognizer.App.Devices
{
    /// <summary>The CRC-32 in the ESP32's ROM. The interpreter takes a hundred times as long for it.</summary>
    internal sealed class RomCrc : IChecksum
    {
        // The driver keeps offsets and lengths in 16 bits, so a long array goes through a short one.
        private const int PieceBytes = 2048;

        private readonly Crc32 _running = new();

        public int Compute(byte[] bytes, int offset, int count)
        {
            if (offset + count <= short.MaxValue)
            {
                return (int)(long)Crc32.HashToUInt32(new SpanByte(bytes, offset, count));
            }

            var whole = new RomCrc();
            int crc = 0;
            byte[] piece = new byte[PieceBytes];
            for (int end = offset + count; offset < end; offset += PieceBytes)
            {
                int length = end - offset < PieceBytes ? end - offset : PieceBytes;
                Array.Copy(bytes, offset, piece, 0, length);
                crc = whole.Append(piece, length);
            }

            return crc;
        }

        /// <summary>Takes the start of a short array, and returns the CRC of all that has been appended.</summary>
        public int Append(byte[] piece, int count)
        {
            _running.Append(new SpanByte(piece, 0, count));
            return (int)(long)_running.GetCurrentHashAsUInt32();
        }
    }
}
