namespace EarRecognizer.Link
{
    /// <summary>The high four bits are the framed protocol's version.</summary>
    public enum RobotFrameType
    {
        Command = 0x11,

        /// <summary>Halt. A robot can obey it without knowing the model's stop code.</summary>
        Stop = 0x12,

        /// <summary>Its code is the stop code while the robot should stand still, and otherwise 0.</summary>
        Heartbeat = 0x13,

        Acknowledge = 0x14,
    }

    /// <summary>The framed robot protocol: sync, type, sequence number, code, CRC-16.</summary>
    public sealed class RobotFrame
    {
        public const int Length = 6;
        public const int HeartbeatMs = 100;

        /// <summary>A robot halts after this long without a valid frame.</summary>
        public const int SilenceMs = 1000;

        internal const byte Sync = 0xA5;
        private const int CheckedBytes = 4;

        private readonly byte[] _window = new byte[Length];

        public RobotFrameType Type => (RobotFrameType)_window[1];

        public int Sequence => _window[2];

        public int Code => _window[3];

        public static void Write(byte[] frame, RobotFrameType type, int sequence, int code)
        {
            frame[0] = Sync;
            frame[1] = (byte)type;
            frame[2] = (byte)sequence;
            frame[3] = (byte)code;
            int crc = Crc16(frame, CheckedBytes);
            frame[4] = (byte)crc;
            frame[5] = (byte)(crc >> 8);
        }

        /// <summary>Takes one received byte. True if it ends a valid frame, which the properties then describe.</summary>
        public bool Accept(byte received)
        {
            byte[] window = _window;
            System.Array.Copy(window, 1, window, 0, Length - 1);
            window[Length - 1] = received;
            return window[0] == Sync
                && window[1] >= (int)RobotFrameType.Command
                && window[1] <= (int)RobotFrameType.Acknowledge
                && (window[4] | (window[5] << 8)) == Crc16(window, CheckedBytes);
        }

        // CRC-16/CCITT-FALSE, a byte at a time with no table.
        internal static int Crc16(byte[] frame, int count)
        {
            int crc = 0xFFFF;
            for (int i = 0; i < count; i++)
            {
                int x = (crc >> 8) ^ frame[i];
                x ^= x >> 4;
                crc = ((crc << 8) ^ (x << 12) ^ (x << 5) ^ x) & 0xFFFF;
            }

            return crc;
        }
    }
}
