using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Hardware;
using EarRecognizer.VirtualBoard.Timing;
using nanoFramework.Hardware.Esp32;

// The desktop has a System.IO.Ports.SerialPort too. In the namespace of the firmware's classes that
// use it, this one is found first by them and is seen by nobody else.
namespace EarRecognizer.App.Links
{
    internal sealed class SerialPort(string portName, int baudRate) : IDisposable
    {
        private const int TransmitFifoBytes = 128;

        private readonly Queue<byte> _received = new();
        private Cable? _cable;
        private bool _holdsName = Chip.Current.SerialPorts.Add(portName) ? true : throw new ArgumentException($"{portName} has not been disposed.");

        public int ReadBufferSize { get; set; } = 256;

        /// <summary>What does not fit the buffer is silently lost.</summary>
        public int BytesToRead
        {
            get
            {
                TimeSpan now = Chip.After(DriverCall.BytesToRead).Board.Now;
                while (Cable.ToBoard.TryReceive(now, out WireByte next))
                {
                    if (_received.Count < ReadBufferSize)
                    {
                        _received.Enqueue(next.Value);
                    }
                }

                return _received.Count;
            }
        }

        private Cable Cable => _cable ?? throw new InvalidOperationException($"{portName} is not open.");

        public void Open()
        {
            Chip chip = Chip.After(DriverCall.SetUp);
            chip.ThrowInjected();
            (DeviceFunction transmit, DeviceFunction receive, Cable cable) = portName switch
            {
                "COM2" => (DeviceFunction.COM2_TX, DeviceFunction.COM2_RX, chip.Board.RobotCable),
                "COM3" => (DeviceFunction.COM3_TX, DeviceFunction.COM3_RX, chip.Board.PcCable),
                _ => throw new ArgumentException($"{portName} is the debugger's, or does not exist."),
            };
            if (!chip.IsMapped(transmit) || !chip.IsMapped(receive))
            {
                throw new ArgumentException($"{portName} has no pins.");
            }

            _cable = chip.IsWired(transmit) && chip.IsWired(receive) ? cable : new Cable { IsPlugged = false };
            _cable.Baud = baudRate;
            while (_cable.ToBoard.TryReceive(chip.Board.Now, out _))
            {
                // It came while the port was closed.
            }
        }

        /// <summary>The real one would wait for ever for bytes that have not come.</summary>
        public int Read(byte[] buffer, int offset, int count)
        {
            DriverCall.SerialRead.Charge(count);
            if (count > _received.Count)
            {
                throw new TimeoutException($"A read of {portName} would block.");
            }

            for (int i = 0; i < count; i++)
            {
                buffer[offset + i] = _received.Dequeue();
            }

            return count;
        }

        /// <summary>There is no buffer but the UART's own, so it blocks until the rest fits that.</summary>
        public void Write(byte[] buffer, int offset, int count)
        {
            Chip chip = Chip.After(DriverCall.SerialWrite, count);
            Wire wire = Cable.FromBoard;
            wire.Send(buffer.AsSpan(offset, count), chip.Board.Now);
            TimeSpan fitsAt = wire.BusyUntil - (wire.ByteTime * TransmitFifoBytes);
            if (fitsAt > chip.Board.Now)
            {
                chip.SleepUntil(fitsAt);
            }
        }

        public void Dispose()
        {
            if (_holdsName)
            {
                Chip.Current.SerialPorts.Remove(portName);
            }

            (_holdsName, _cable) = (false, null);
        }
    }
}
