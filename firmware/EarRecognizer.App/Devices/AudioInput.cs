using System;
using System.Device.I2s;
using EarRecognizer.Core;
using nanoFramework.Hardware.Esp32;

namespace EarRecognizer.App.Devices
{
    /// <summary>Reads the I2S bus, and works out from the clock what the driver does not tell: how much audio waits, and whether any was lost.</summary>
    internal sealed class AudioInput : IDisposable
    {
        /// <summary>A left and a right 16-bit sample. The driver's mono formats halve the rate.</summary>
        public const int Stride = 4;

        /// <summary>The driver hands over 32 ms at a time, so a second hop halves the loop's cost and adds little delay.</summary>
        public const int HopsPerRead = 2;

        public const int ReadSamples = HopsPerRead * Framing.Hop;
        public const int HopBytes = Framing.Hop * Stride;
        public const int ReadBytes = HopsPerRead * HopBytes;

        private const int SampleUs = 1000000 / Framing.SampleRate;
        private const int ReadUs = ReadSamples * SampleUs;
        private const int BlockSamples = 256;
        private const int BlockUs = BlockSamples * SampleUs;
        private const int Blocks = 16;
        private const int DriverBytesPerBlock = BlockSamples * 8;

        // All blocks but one can wait, and the backlog is known only to within a block.
        private const int OverrunUs = (Blocks - 2) * BlockUs;
        private const int MostUs = Blocks * BlockUs;

        // A read that takes between these has waited for the bus or was held up. Only a run of them is taken for waiting.
        private const int ShortestWaitUs = 2000;
        private const int LongestWaitUs = 3 * BlockUs;
        private const int WaitsInARun = 4;

        // Two get past the block that was being read, which lies before the hole. The rest make room for the loop to catch up.
        private const int ReadsAfterOverrun = 5;

        private const int RateWindowReads = 2000;

        private readonly I2sDevice _device;
        private readonly byte[] _pcm = new byte[ReadBytes];
        private int _reads;
        private int _backlogUs;
        private int _checkedAtUs;
        private int _readAtUs;
        private int _worstWorkUs;
        private int _waits;
        private int _leftInBlock;
        private int _windowReads = -1;
        private int _windowLeftInBlock;
        private int _windowStartUs;
        private int _timedSamples;
        private int _timedUs;

        public AudioInput()
        {
            Configuration.SetPinFunction(Pins.I2sBitClock, DeviceFunction.I2S1_BCK);
            Configuration.SetPinFunction(Pins.I2sWordSelect, DeviceFunction.I2S1_WS);
            Configuration.SetPinFunction(Pins.I2sData, DeviceFunction.I2S1_MDATA_IN);
            _device = I2sDevice.Create(new I2sConnectionSettings(1)
            {
                // With any other mode the driver leaves the data pin unconnected.
                Mode = I2sMode.Master | I2sMode.Rx,
                SampleRate = Framing.SampleRate,
                BitsPerSample = I2sBitsPerSample.Bit16,
                ChannelFormat = I2sChannelFormat.RightLeft,
                CommunicationFormat = I2sCommunicationFormat.I2S,
                BufferSize = Blocks * DriverBytesPerBlock,
            });
            _checkedAtUs = _readAtUs = Clock.Microseconds;
        }

        /// <summary>The hops of the last <see cref="Read"/>.</summary>
        public byte[] Pcm => _pcm;

        /// <summary>How often <see cref="Read"/> has been called. It wraps.</summary>
        public int Reads => _reads;

        /// <summary>How much audio was waiting at the last <see cref="Read"/> or <see cref="CheckBacklog"/>.</summary>
        public int BacklogUs => _backlogUs;

        /// <summary>The sample rate by the processor's clock, in thousandths of a hertz, or 0 until it is known.</summary>
        public int MeasuredMillihertz => _timedUs <= 0 ? 0 : (int)(_timedSamples * 1000000000L / _timedUs);

        /// <summary>Fills <see cref="Pcm"/>. False if audio was lost before it.</summary>
        public bool Read()
        {
            _reads++;
            if (ReadOnce())
            {
                return true;
            }

            _backlogUs = MostUs;
            _windowReads = -1;
            for (int i = 0; i < ReadsAfterOverrun; i++)
            {
                ReadOnce();
            }

            return false;
        }

        public int CheckBacklog()
        {
            int now = Clock.Microseconds;
            int elapsed = now - _checkedAtUs;
            _checkedAtUs = now;
            return _backlogUs += elapsed >= 0 && elapsed < MostUs ? elapsed : MostUs;
        }

        /// <summary>The longest that the loop has taken between two reads, since this was last called.</summary>
        public int TakeWorstWorkUs()
        {
            int worst = _worstWorkUs;
            _worstWorkUs = 0;
            return worst;
        }

        public void Dispose() => _device.Dispose();

        private bool ReadOnce()
        {
            int backlog = CheckBacklog();
            int start = _checkedAtUs;
            if (start - _readAtUs > _worstWorkUs)
            {
                _worstWorkUs = start - _readAtUs;
            }

            _device.Read(_pcm);
            int now = _checkedAtUs = _readAtUs = Clock.Microseconds;
            int elapsed = now - start;
            int left = _leftInBlock = (_leftInBlock - ReadSamples) & (BlockSamples - 1);
            if (_windowReads >= 0)
            {
                _windowReads++;
            }

            // All time counts as audio that has come, except certain waiting. That alone corrects for the bus's own clock.
            if (elapsed < ShortestWaitUs || elapsed > LongestWaitUs)
            {
                _waits = 0;
                backlog += elapsed >= 0 && elapsed < MostUs ? elapsed : MostUs;
            }
            else if (_waits < WaitsInARun - 1)
            {
                _waits++;
                backlog += elapsed;
            }
            else
            {
                TimeBlock(now, left);
            }

            // The rest of the block has come in any case.
            _backlogUs = backlog - ReadUs > left * SampleUs ? backlog - ReadUs : left * SampleUs;
            return backlog < OverrunUs;
        }

        // A block has just arrived.
        private void TimeBlock(int now, int leftInBlock)
        {
            int reads = _windowReads;
            if (reads < 0 || reads > RateWindowReads)
            {
                _windowReads = 0;
                _windowLeftInBlock = leftInBlock;
                _windowStartUs = now;
            }
            else if (reads > RateWindowReads / 100)
            {
                _timedSamples = (reads * ReadSamples) + leftInBlock - _windowLeftInBlock;
                _timedUs = now - _windowStartUs;
            }
        }
    }
}
