namespace EarRecognizer.App.Robot
{
    /// <summary>The little of MAVLink that we speak: its frame, and the numbers of two messages.</summary>
    internal static class Mavlink
    {
        public const byte Sync = 0xFD;
        public const byte FirstVersionSync = 0xFE;
        public const int HeaderBytes = 10;
        public const int FirstVersionHeaderBytes = 6;
        public const int CrcBytes = 2;

        public const int Heartbeat = 0;
        public const int HeartbeatBytes = 9;
        public const int HeartbeatCrcSeed = 50;

        /// <summary>SET_POSITION_TARGET_LOCAL_NED.</summary>
        public const int Target = 84;
        public const int TargetBytes = 53;
        public const int TargetCrcSeed = 143;

        /// <summary>Not 255, or the vehicle would take our heartbeats for its ground station's, and not notice that one's loss.</summary>
        private const byte OwnSystem = 245;

        /// <summary>MAV_COMP_ID_ONBOARD_COMPUTER.</summary>
        private const byte OwnComponent = 191;

        /// <summary>A version 2 frame from us, with a payload of zeros.</summary>
        public static byte[] NewFrame(int message, int payloadBytes)
        {
            var frame = new byte[HeaderBytes + payloadBytes + CrcBytes];
            frame[0] = Sync;
            frame[1] = (byte)payloadBytes;
            frame[5] = OwnSystem;
            frame[6] = OwnComponent;
            frame[7] = (byte)message;
            return frame;
        }

        public static void Seal(byte[] frame, int sequence, int crcSeed)
        {
            int end = frame.Length - CrcBytes;
            frame[4] = (byte)sequence;
            int crc = Crc(frame, 0, end, crcSeed);
            frame[end] = (byte)crc;
            frame[end + 1] = (byte)(crc >> 8);
        }

        /// <summary>CRC-16/MCRF4XX of a frame after its first byte, and then of its message's seed.</summary>
        public static int Crc(byte[] bytes, int start, int end, int seed)
        {
            int crc = 0xFFFF;
            for (int at = start + 1; at <= end; at++)
            {
                int x = ((at == end ? seed : bytes[at]) ^ crc) & 0xFF;
                x = (x ^ (x << 4)) & 0xFF;
                crc = (crc >> 8) ^ (x << 8) ^ (x << 3) ^ (x >> 4);
            }

            return crc;
        }

        public static void PutInt32(byte[] frame, int at, int value)
        {
            for (int end = at + 4; at < end; at++, value >>= 8)
            {
                frame[at] = (byte)value;
            }
        }

        /// <summary>The bits of the 32-bit float that is nearest under so many thousandths. The firmware has no floating point.</summary>
        public static int FloatOf(int thousandths)
        {
            const int one = 1 << 23, exponentOfOne = 127;
            if (thousandths == 0)
            {
                return 0;
            }

            long size = (long)(thousandths < 0 ? -thousandths : thousandths) << 33;
            int exponent = exponentOfOne - 10;
            for (size /= 1000; size >= 2 * one; size >>= 1)
            {
                exponent++;
            }

            return (thousandths < 0 ? int.MinValue : 0) | (exponent << 23) | ((int)size - one);
        }
    }
}
