using System;
using System.Device.I2s;
using EarRecognizer.Core;
using EarRecognizer.Link;
using nanoFramework.Hardware.Esp32;

namespace EarRecognizer.App.Devices
{
    /// <summary>Reads the I2S bus, and works out from the clock what the driver does not tell: how much audio waits, and whether any was lost.</summary>
    /// <remarks>What each turn of the loop reads is in fields, here and elsewhere, because a property costs the interpreter three times as much.</remarks>
    internal sealed class AudioInput : IDisposable
    {
        /// <summary>A left and a right 16-bit sample. The driver's mono formats halve the rate.</summary>
        public const int Stride = 4;

        public const int HopBytes = Framing.Hop * Stride;

        /// <summary>The driver hands over this much at a time.</summary>
        public const int BlockUs = BlockSamples * SampleUs;

        /// <summary>From this backlog on, audio may have been lost. All blocks but one can wait, and the backlog is known only to within a block.</summary>
        public const int OverrunUs = (Blocks - 2) * BlockUs;

        private const int SampleUs = 1000000 / Framing.SampleRate;
        private const int BlockSamples = 256;

        // A turn of the loop costs the same for any length of audio, so a loop that is behind reads several blocks.
        private const int MostBlocksPerRead = 6;
        private const int MostHopsPerRead = (((MostBlocksPerRead + 1) * BlockSamples) - 1) / Framing.Hop;

        private const int Blocks = 16;
        private const int DriverBytesPerBlock = BlockSamples * 8;
        private const int MostUs = Blocks * BlockUs;

        // A read that takes longer than its copying, and little longer than its audio, has waited for the bus or was held up.
        // Only a run of them is taken for waiting.
        private const int ShortestWaitUsPerHop = 800;
        private const int LongestWaitBeyondUs = 2 * BlockUs;
        private const int WaitsInARun = 4;

        private const int RateWindowSamples = 60 * Framing.SampleRate;

        /// <summary>The hops of the last <see cref="Read"/>.</summary>
        internal readonly byte[] Pcm = new byte[MostHopsPerRead * HopBytes];

        /// <summary>How many there are: two or three to a block.</summary>
        internal int Hops;

        /// <summary>How much audio was waiting at the last <see cref="Read"/> or <see cref="CheckBacklog"/>.</summary>
        internal int BacklogUs;

        private readonly I2sDevice _device;
        private int _reads;
        private int _checkedAtUs;
        private int _readAtUs;
        private int _worstWorkUs;
        private int _waits;
        private int _leftInBlock;
        private int _windowSamples = -1;
        private int _windowLeftInBlock;
        private int _windowStartUs;
        private int _timedSamples;
        private int _timedUs;

        public AudioInput(BoardSettings settings)
        {
            if (settings.Has(Setting.MasterClockPin))
            {
                Configuration.SetPinFunction(settings[Setting.MasterClockPin], DeviceFunction.I2S1_MCK);
            }

            Configuration.SetPinFunction(settings[Setting.BitClockPin], DeviceFunction.I2S1_BCK);
            Configuration.SetPinFunction(settings[Setting.WordSelectPin], DeviceFunction.I2S1_WS);
            Configuration.SetPinFunction(settings[Setting.AudioDataPin], DeviceFunction.I2S1_MDATA_IN);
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

        /// <summary>How often <see cref="Read"/> has been called. It wraps.</summary>
        public int Reads => _reads;

        /// <summary>The sample rate by the processor's clock, in thousandths of a hertz, or 0 until it is known.</summary>
        public int MeasuredMillihertz => _timedUs <= 0 ? 0 : (int)(_timedSamples * 1000000000L / _timedUs);

        /// <summary>
        /// Puts all the whole hops that have come in <see cref="Pcm"/>, waiting for one block if there are none, so that
        /// no hop is heard later than it must be. False if audio was lost before them.
        /// </summary>
        public bool Read()
        {
            _reads++;
            int backlog = CheckBacklog(), left = _leftInBlock;

            // After a wait the backlog is not trusted, as it may have grown only by the bus's slow clock.
            int blocks = _waits != 0 ? 1 : ((backlog / SampleUs) - left) / BlockSamples;
            if (ReadHops((left + (BlockSamples * (blocks < 1 ? 1 : blocks < MostBlocksPerRead ? blocks : MostBlocksPerRead))) / Framing.Hop, backlog))
            {
                return true;
            }

            // This gets past the block that was being read, which lies before the hole, and makes room for the loop to catch up.
            _windowSamples = -1;
            ReadHops(8, CheckBacklog());
            ReadHops(2, CheckBacklog());
            return false;
        }

        /// <summary>Throws away at least this many samples, in whole hops.</summary>
        public void Skip(int samples)
        {
            for (; samples > 0; samples -= 2 * Framing.Hop)
            {
                ReadHops(2, CheckBacklog());
            }
        }

        public int CheckBacklog()
        {
            int now = Clock.Microseconds;
            int elapsed = now - _checkedAtUs;
            _checkedAtUs = now;
            return BacklogUs += elapsed >= 0 && elapsed < MostUs ? elapsed : MostUs;
        }

        /// <summary>The longest that the loop has taken between two reads, since this was last called.</summary>
        public int TakeWorstWorkUs()
        {
            int worst = _worstWorkUs;
            _worstWorkUs = 0;
            return worst;
        }

        public void Dispose() => _device.Dispose();

        private bool ReadHops(int hops, int backlog)
        {
            int start = _checkedAtUs, samples = hops * Framing.Hop;
            backlog = backlog < MostUs ? backlog : MostUs;
            if (start - _readAtUs > _worstWorkUs)
            {
                _worstWorkUs = start - _readAtUs;
            }

            _device.Read(new SpanByte(Pcm, 0, samples * Stride));
            Hops = hops;
            int now = _checkedAtUs = _readAtUs = Clock.Microseconds;
            int elapsed = now - start;
            int left = _leftInBlock = (_leftInBlock - samples) & (BlockSamples - 1);
            if (_windowSamples >= 0)
            {
                _windowSamples += samples;
            }

            // All time counts as audio that has come, except certain waiting. That alone corrects for the bus's own clock.
            if (elapsed < hops * ShortestWaitUsPerHop || elapsed > (samples * SampleUs) + LongestWaitBeyondUs)
            {
                _waits = 0;
                backlog += elapsed >= 0 && elapsed < MostUs ? elapsed : MostUs;
            }
            else if (_waits < WaitsInARun - 1)
            {
                _waits++;
                backlog += elapsed;
            }
            else if ((_reads & 7) == 0)
            {
                TimeBlock(now, left);
            }

            // The rest of the block has come in any case.
            int restUs = backlog - (samples * SampleUs);
            BacklogUs = restUs < left * SampleUs ? left * SampleUs : restUs < MostUs ? restUs : MostUs;
            return backlog < OverrunUs;
        }

        // A block has just arrived.
        private void TimeBlock(int now, int leftInBlock)
        {
            int samples = _windowSamples;
            if (samples < 0 || samples > RateWindowSamples)
            {
                _windowSamples = 0;
                _windowLeftInBlock = leftInBlock;
                _windowStartUs = now;
            }
            else if (samples > RateWindowSamples / 100)
            {
                _timedSamples = samples + leftInBlock - _windowLeftInBlock;
                _timedUs = now - _windowStartUs;
            }
        }
    }
}
