using System;
using EarRecognizer.App.Devices;
using EarRecognizer.App.Links;
using EarRecognizer.App.Modes;
using EarRecognizer.App.Storage;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App
{
    /// <summary>
    /// The one loop. An I2S read blocks every managed thread, so all other work is done in small
    /// steps between reads, and only while little audio waits.
    /// </summary>
    internal sealed class MainLoop : IDisposable
    {
        // By now the endpointer has learnt the noise floor.
        private const int CalibratedTicks = 500 / Panel.TickMs;

        private readonly Panel _panel;
        private readonly Driver _driver;
        private readonly PcPort _pc;
        private readonly SettingsStore _settings;
        private readonly LiveFeed _feed;
        private readonly PcSession _session;
        private readonly TalkSwitch _talkSwitch = new();
        private readonly Hearing _hearing;
        private Fault _fault;
        private Sampler? _sampler;
        private BoardMode _mode;
        private bool _pushToTalk;
        private int _nowMs;
        private int _collectedAtMs;
        private int _tickAtMs;
        private int _ticksToWink = CalibratedTicks;

        public MainLoop(Panel panel, Driver driver, PcPort pc, SettingsStore settings, RunHistory history)
        {
            _panel = panel;
            _driver = driver;
            _pc = pc;
            _settings = settings;

            ISignalKernel? native = Image.FindKernel();
            HasKernel = native != null;
            Kernel = native ?? new ManagedKernel();
            Models = new ModelStore(HasKernel);
            driver.UseModel(Models.Current);
            driver.Stop(SendReason.Boot, Clock.Milliseconds);
            DebugLog.Write("EarRecognizer " + Image.FirmwareVersion + ", model " + Models.Current.Name
                + (HasKernel ? ". C kernel: frames are scored as they arrive." : ". Stock image: a word is scored after it ends."));
            if (Models.Warning.Length > 0)
            {
                DebugLog.Write("A stored model is not used: " + Models.Warning + ".");
            }

            _feed = new LiveFeed(pc);
            _session = new PcSession(this, pc, _feed, driver, history);
            _hearing = new Hearing(Kernel, HasKernel, _feed, Models.Current, ThresholdQ15, settings.Current);
            _pushToTalk = settings.Current[Setting.PushToTalk] != 0;
            _tickAtMs = _collectedAtMs = _nowMs = Clock.Milliseconds;
            panel.ShowMode(Mode);
        }

        public bool HasKernel { get; }

        public ISignalKernel Kernel { get; }

        public ModelStore Models { get; }

        public BoardSettings Settings => _settings.Current;

        public BoardMode Mode => _mode;

        /// <summary>Null outside sampling mode.</summary>
        public Sampler? Sampler => _sampler;

        public int ThresholdQ15 => Settings[Setting.Threshold] == BoardSettings.ModelThreshold
            ? Models.Current.ThresholdQ15
            : ((Settings[Setting.Threshold] * Decider.CertainQ15) + 500) / 1000;

        public void Run()
        {
            Hearing hearing = _hearing;
            bool heard = true;
            while (true)
            {
                // A transfer holds up the loop, also in the turn that ends it, and so does a faulty codec; but nobody
                // is being heard then. And a replay may be using the kernel.
                bool hears = _mode != BoardMode.Transfer;
                hearing.Listen(countsOverruns: hears && heard && _fault == Fault.None, _panel.Lit);
                heard = hears;
                while (hears && hearing.ScoreToNextWord(_sampler))
                {
                    Decided(hearing.Recognizer);
                }

                int nowMs = _nowMs = Clock.Milliseconds;
                _driver.Service(nowMs);
                if (nowMs - _tickAtMs >= Panel.TickMs)
                {
                    Tick();
                }

                _session.Service(hearing.Microphone.Input, nowMs);
            }
        }

        /// <param name="reason">What the robot is stopped for, on leaving run mode.</param>
        public void SetMode(BoardMode mode, SendReason reason)
        {
            if (mode == Mode)
            {
                return;
            }

            if (mode != BoardMode.Run)
            {
                _driver.Stop(reason, Clock.Milliseconds);
            }

            _mode = mode;
            _sampler = mode == BoardMode.Sampling ? new Sampler() : null;
            _hearing.IgnoreWordsSoFar();
            ShowMode();
        }

        /// <summary>Goes on with the store's current model.</summary>
        public void ReloadModel()
        {
            _driver.UseModel(Models.Current);
            _hearing.UseModel(Models.Current, ThresholdQ15);
        }

        /// <exception cref="System.IO.IOException">The settings could not be stored, and the old ones hold.</exception>
        public void ChangeSettings(BoardSettings settings)
        {
            BoardSettings old = Settings;
            _settings.Save(settings);
            _driver.Apply(settings);
            _pushToTalk = settings[Setting.PushToTalk] != 0;
            _hearing.Recognizer.Decider.ThresholdQ15 = ThresholdQ15;
            if (settings.Differs(old, Setting.Microphone) || settings.Differs(old, Setting.GainDb) || settings.Differs(old, Setting.Channel))
            {
                _driver.Stop(SendReason.Settings, Clock.Milliseconds);

                // In this order no audio waits while the model is loaded.
                ReloadModel();
                _hearing.ReopenMicrophone(settings);
            }
        }

        public void Describe(BoardStatus status)
        {
            _hearing.Describe(status);
            status.Mode = Mode;
            status.Fault = _fault;
            status.Leds = _panel.Lit;
            status.ClockMs = _nowMs;
            status.TakesWaiting = Sampler == null ? 0 : Sampler.Waiting;
            status.TakesDropped = Sampler == null ? 0 : Sampler.Dropped;
        }

        public void Dispose()
        {
            _hearing.Dispose();
            _session.Dispose();
        }

        private void Decided(Recognizer recognizer)
        {
            Decision decision = recognizer.Decision;
            if (_pushToTalk && !_talkSwitch.WasHeldDuring(decision))
            {
                return;
            }

            bool drives = Mode == BoardMode.Run && _fault == Fault.None;
            if (drives)
            {
                _driver.Obey(decision, Models.Current, Clock.Milliseconds);
            }

            Sampler?.KeepWord(recognizer);
            _feed.SendResult(recognizer, drives);
        }

        // What need not be looked at on every turn.
        private void Tick()
        {
            _tickAtMs = _nowMs - ((_nowMs - _tickAtMs) % Panel.TickMs);
            Fault fault = _hearing.CheckMicrophone(_nowMs);
            if (fault != _fault)
            {
                ChangeFault(fault);
            }

            if (_ticksToWink > 0 && --_ticksToWink == 0)
            {
                _panel.ShowCalibrated();
            }

            _panel.Update();
            ReadButtons();
            if (_nowMs - _collectedAtMs >= Heap.CollectEveryMs)
            {
                _collectedAtMs = _nowMs;
                Heap.Collect();
            }
        }

        private void ReadButtons()
        {
            if (_pushToTalk)
            {
                if (_talkSwitch.Update(_panel.IsRunButtonDown(), _hearing.Recognizer.Listener.Hops))
                {
                    _hearing.Recognizer.EndWord();
                }
            }
            else if (_mode == BoardMode.Sampling && _panel.IsRunButtonDown())
            {
                SetMode(BoardMode.Run, SendReason.Capture);
            }

            if (_panel.WasSamplingButtonPressed() && _mode != BoardMode.Transfer)
            {
                SetMode(_mode == BoardMode.Run ? BoardMode.Sampling : BoardMode.Run, SendReason.Capture);
            }
        }

        private void ChangeFault(Fault fault)
        {
            if (_fault == Fault.None)
            {
                _driver.Fail(fault, _nowMs);
            }

            _fault = fault;
            ShowMode();
            _pc.SendFault(fault, "");
        }

        private void ShowMode()
        {
            if (_fault == Fault.None)
            {
                _panel.ShowMode(Mode);
                _panel.ShowCode(RobotCodes.None);
            }
            else
            {
                _panel.ShowFault(_fault);
            }
        }
    }
}
