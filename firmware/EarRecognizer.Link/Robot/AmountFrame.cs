namespace EarRecognizer.Link
{
    /// <summary>
    /// The framed protocol's command with an amount: sync, type, sequence number, code, amount, CRC-16. It is acknowledged like any
    /// command. <see cref="RobotFrame"/> passes over it, so a robot that knows no amounts never obeys the bare code.
    /// </summary>
    public sealed class AmountFrame
    {
        public const int Length = 8;

        private const byte Type = 0x15;
        private const int CheckedBytes = 6;

        private readonly byte[] _window = new byte[Length];

        public int Sequence => _window[2];

        public int Code => _window[3];

        public int Amount => _window[4] | (_window[5] << 8);

        public static void Write(byte[] frame, int sequence, int code, int amount)
        {
            frame[0] = RobotFrame.Sync;
            frame[1] = Type;
            frame[2] = (byte)sequence;
            frame[3] = (byte)code;
            frame[4] = (byte)amount;
            frame[5] = (byte)(amount >> 8);
            int crc = RobotFrame.Crc16(frame, CheckedBytes);
            frame[6] = (byte)crc;
            frame[7] = (byte)(crc >> 8);
        }

        /// <summary>Takes one received byte. True if it ends a valid frame, which the properties then describe.</summary>
        public bool Accept(byte received)
        {
            byte[] window = _window;
            System.Array.Copy(window, 1, window, 0, Length - 1);
            window[Length - 1] = received;
            return window[0] == RobotFrame.Sync && window[1] == Type && (window[6] | (window[7] << 8)) == RobotFrame.Crc16(window, CheckedBytes);
        }
    }
}
