using System;
using EarRecognizer.App.Devices;
using EarRecognizer.App.Links;
using EarRecognizer.App.Modes;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App
{
    /// <summary>From the microphone to decided words, scoring only while little audio waits.</summary>
    internal sealed partial class Hearing : IDisposable
    {
        private const int ScoringBacklogUs = 160000;

        // The longest word with a take's margins; and on the stock image, where words queue up and the heaviest model
        // needs ten seconds for one, fifteen seconds.
        private const int KernelRingHops = Recognizer.WordRingHops + 40;
        private const int StockRingHops = 1000;

        private readonly ISignalKernel _kernel;
        private readonly bool _live;
        private readonly LiveFeed _feed;
        private readonly Comeback _comeback = new();
        private long _wantedFromHop;
        private int _overruns;
        private int _frameUs;

        /// <param name="live">The kernel is fast enough to score frames as they arrive.</param>
        public Hearing(ISignalKernel kernel, bool live, LiveFeed feed, Model model, int thresholdQ15, BoardSettings settings)
        {
            _kernel = kernel;
            _live = live;
            _feed = feed;
            long firstHop = 0;
            PresetHop(ref firstHop);
            Recognizer = NewRecognizer(model, thresholdQ15, firstHop);
            Microphone = new Microphone(settings);
        }

        public Microphone Microphone { get; private set; }

        public Recognizer Recognizer { get; private set; }

        public void UseModel(Model model, int thresholdQ15)
        {
            Recognizer = NewRecognizer(model, thresholdQ15, Recognizer.Listener.Hops);
            Recognizer.MarkGap();
        }

        public void ReopenMicrophone(BoardSettings settings)
        {
            Microphone.Dispose();
            Microphone = new Microphone(settings);
        }

        /// <summary>An open word runs on and is dropped when it ends. If it were cut here, its rest would pass for a word.</summary>
        public void IgnoreWordsSoFar()
        {
            _wantedFromHop = Recognizer.Listener.Hops;
            if (!Recognizer.Listener.InWord)
            {
                Recognizer.DiscardWords();
            }
        }

        /// <summary>Waits for one read of audio and takes it in.</summary>
        /// <param name="leds">What a watching PC is told is lit.</param>
        public void Listen(bool countsOverruns, int leds)
        {
            Microphone microphone = Microphone;
            AudioInput input = microphone.Input;
            Recognizer recognizer = Recognizer;
            if (!input.Read())
            {
                _overruns += countsOverruns ? 1 : 0;
                recognizer.MarkGap();
            }

            byte[] pcm = input.Pcm;
            for (int at = microphone.ChannelOffset; at < AudioInput.ReadBytes; at += AudioInput.HopBytes)
            {
                recognizer.Feed(pcm, at, Framing.Hop, AudioInput.Stride);
                if (_comeback.IsAwaited)
                {
                    _comeback.Follow(recognizer.Listener);
                }
            }

            if (_feed.WantsSound)
            {
                _feed.SendSound(microphone, recognizer.Listener, leds);
            }
        }

        /// <summary>True when <see cref="Recognizer"/> holds a new decision; false when no frame waits, or too much audio does.</summary>
        public bool ScoreToNextWord(Sampler? sampler)
        {
            AudioInput input = Microphone.Input;
            for (int backlogUs = input.CheckBacklog(); backlogUs < ScoringBacklogUs; backlogUs = input.CheckBacklog())
            {
                StepOutcome outcome = Recognizer.Step();
                if (outcome == StepOutcome.Idle)
                {
                    return false;
                }

                if (outcome == StepOutcome.ScoredFrame)
                {
                    TraceFrameScored();
                    _frameUs += (input.CheckBacklog() - backlogUs - _frameUs) >> 3;
                    sampler?.KeepFrame(Recognizer);
                    if (_feed.WantsFrames)
                    {
                        _feed.SendFrame(input, Recognizer);
                    }
                }
                else if (Recognizer.Decision.StartHop >= _wantedFromHop && !_comeback.WasNoise(Recognizer.Decision))
                {
                    return true;
                }
            }

            return false;
        }

        public Fault CheckMicrophone(int nowMs)
        {
            Fault fault = Microphone.Check(Recognizer.Listener.ConstantHops, nowMs);
            _comeback.IsAwaited |= fault != Fault.None;
            return fault;
        }

        public void Describe(BoardStatus status)
        {
            Listener listener = Recognizer.Listener;
            status.Hops = (int)listener.Hops;
            status.Overruns = _overruns;
            status.SampleRateMillihertz = Microphone.Input.MeasuredMillihertz;
            status.LevelQ8 = listener.LevelQ8;
            status.NoiseFloorQ8 = listener.FloorQ8;
            status.FrameUs = _frameUs;
            status.WorstLoopUs = Microphone.Input.TakeWorstWorkUs();
        }

        public void Dispose() => Microphone.Dispose();

        // For a virtual board. On a real one the calls are compiled away.
        static partial void PresetHop(ref long hop);

        static partial void TraceFrameScored();

        private Recognizer NewRecognizer(Model model, int thresholdQ15, long firstHop)
        {
            var recognizer = new Recognizer(model, _kernel, _live, _live ? KernelRingHops : StockRingHops, firstHop);
            recognizer.Decider.ThresholdQ15 = thresholdQ15;
            return recognizer;
        }
    }
}
