namespace EarRecognizer.App.Robot
{
    /// <summary>The line of a protocol that says things again. A UART cannot be told to drop what it holds, so a stop must find at most one message in it.</summary>
    internal sealed class RepeatingLine
    {
        /// <summary>A robot whose repeat is this late may have halted by itself, and the repeat would set it going again.</summary>
        public const int LatestRepeatMs = 1000;

        private const int BitsPerByte = 10;

        private readonly IRobotLine _line;
        private readonly int _baud;
        private int _writtenMs;
        private int _busyMs;

        public RepeatingLine(IRobotLine line, int baud)
        {
            _line = line;
            _baud = baud;
        }

        public static int SendingMs(int bytes, int baud) => ((bytes * BitsPerByte * 1000) + baud - 1) / baud;

        /// <summary>All that was written has left, so something that can wait may go.</summary>
        public bool IsFree(int nowMs) => nowMs - _writtenMs >= _busyMs || nowMs - _writtenMs < 0;

        public void Write(byte[] bytes, int count, int nowMs)
        {
            _line.Write(bytes, 0, count);
            _busyMs = (IsFree(nowMs) ? 0 : _busyMs - (nowMs - _writtenMs)) + SendingMs(count, _baud);
            _writtenMs = nowMs;
        }
    }
}
