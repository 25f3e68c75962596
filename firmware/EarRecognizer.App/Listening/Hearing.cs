using System;
using EarRecognizer.App.Devices;
using EarRecognizer.App.Links;
using EarRecognizer.App.Modes;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Listening
{
    /// <summary>Brings the microphone's audio to the recognizer, and tells it what else is true of that time. It decides nothing.</summary>
    internal sealed partial class Hearing : IDisposable
    {
        private const int HopUs = Framing.Hop * (1000000 / Framing.SampleRate);

        /// <summary>A room's echo of a beep, and the time in which a model lets go of it: 0.15 s.</summary>
        private const int EchoHops = 10;

        /// <summary>A recognizer that starts in mid-word has heard the rest begin by then, even after the closure in "stop": about 0.25 s.</summary>
        private const int SettlingHops = 18;

        internal Microphone Microphone;

        internal Ear Ear;

        private readonly ISignalKernel _kernel;
        private readonly LiveFeed _feed;
        private long _hops;
        private int _settlingHops;
        private int _echoHops;
        private bool _isAttending = true;
        private bool _marksAreStale = true;
        private int _overruns;

        /// <param name="isRestart">The firmware has run before, so someone may be speaking to it.</param>
        public Hearing(ISignalKernel kernel, LiveFeed feed, Model model, BoardSettings settings, bool isRestart)
        {
            _kernel = kernel;
            _feed = feed;
            PresetHop(ref _hops);
            Ear = NewEar(model, sampler: null);
            _settlingHops = isRestart ? SettlingHops : 0;
            Microphone = new Microphone(settings);
        }

        /// <summary>The number of the next hop. It goes on from one recognizer to the next.</summary>
        public long Hops => _hops;

        /// <summary>Whether words are wanted now.</summary>
        public bool IsAttending
        {
            get => _isAttending;
            set
            {
                _marksAreStale |= value != _isAttending;
                _isAttending = value;
            }
        }

        /// <summary>The last read may hold one of the board's own beeps.</summary>
        public bool HearsOwnSound => _echoHops > 0;

        /// <summary>Goes on with a new recognizer, which passes over any word that has begun. Configure it next.</summary>
        /// <param name="sampler">Null outside sampling mode.</param>
        public void Restart(Model model, Sampler? sampler)
        {
            int frameUs = Ear.FrameUs;
            Ear = NewEar(model, sampler);
            Ear.FrameUs = frameUs;
            _settlingHops = SettlingHops;
            _marksAreStale = true;
        }

        public void ReopenMicrophone(BoardSettings settings)
        {
            Microphone.Dispose();
            Microphone = new Microphone(settings);
        }

        /// <summary>Waits for one read of audio and takes it in.</summary>
        public void Listen(bool countsOverruns, bool isBeeping)
        {
            AudioInput input = Microphone.Input;
            Ear ear = Ear;
            if (!input.Read())
            {
                _overruns += countsOverruns ? 1 : 0;
                ear.MarkGap();
            }

            int hops = input.Hops;
            if (isBeeping || _marksAreStale || _echoHops > 0 || _settlingHops > 0)
            {
                Mark(hops, isBeeping);
            }

            ear.Hear(input, Microphone.ChannelOffset);
            _hops += hops;
        }

        public void Describe(BoardStatus status)
        {
            status.Hops = (int)_hops;
            status.Overruns = _overruns;
            status.SampleRateMillihertz = Microphone.Input.MeasuredMillihertz;
            status.LevelQ8 = Ear.LevelQ8;
            status.NoiseFloorQ8 = Ear.FloorQ8;
            status.FrameUs = Ear.FrameUs;
            status.WorstLoopUs = Microphone.Input.TakeWorstWorkUs();
        }

        public void Dispose() => Microphone.Dispose();

        // For a virtual board. On a real one the call is compiled away.
        static partial void PresetHop(ref long hop);

        private Ear NewEar(Model model, Sampler? sampler) =>
            sampler == null && _kernel is not ManagedKernel ? new NativeEar(model, _hops, _feed) : new ManagedEar(model, _kernel, _hops, _feed, sampler);

        private void Mark(int hops, bool isBeeping)
        {
            // The audio that waits is older than the beep, so the beep's end is that much further on.
            _echoHops = isBeeping ? hops + (Microphone.Input.BacklogUs / HopUs) + EchoHops : _echoHops - hops;
            if (_settlingHops > 0)
            {
                _settlingHops -= hops;
                Ear.DiscardWords();
            }

            Ear.Mark(_isAttending && _settlingHops <= 0, _echoHops > 0);
            _marksAreStale = false;
        }
    }
}
