using System.IO.Ports;
using EarRecognizer.App.Devices;
using EarRecognizer.App.Robot;

namespace EarRecognizer.App.Links
{
    /// <summary>On a board without the port, what is written is lost.</summary>
    internal sealed class RobotUart : IRobotLine
    {
        private readonly Uarts _uarts;
        private SerialPort? _port;
        private int _baud;

        // Of the last two writes: a stop, and what it may be waiting behind.
        private int _lastBytes;
        private int _bytesBefore;

        public RobotUart(Uarts uarts) => _uarts = uarts;

        public void Open(int baud)
        {
            if (_port != null)
            {
                Clock.Sleep(1 + RepeatingLine.SendingMs(_bytesBefore + _lastBytes, _baud));
            }

            _port = _uarts.Robot(_baud = baud);
        }

        public void Write(byte[] bytes, int offset, int count)
        {
            _port?.Write(bytes, offset, count);
            _bytesBefore = _lastBytes;
            _lastBytes = count;
        }

        // A read waits for its whole count, so it asks only for what is there.
        public int Receive(byte[] buffer)
        {
            int count = _port == null ? 0 : _port.BytesToRead;
            return count == 0 ? 0 : _port!.Read(buffer, 0, count);
        }
    }
}
