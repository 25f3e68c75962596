using System;
using EarRecognizer.App.Devices;
using EarRecognizer.App.Links;
using EarRecognizer.App.Listening;
using EarRecognizer.App.Modes;
using EarRecognizer.App.Robot;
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

        /// <summary>The interpreter scores until this much audio waits. Each turn of the loop costs it 2 ms, but buttons and heartbeats wait for one.</summary>
        private const int ScoringBacklogUs = 110000;

        private readonly Panel _panel;
        private readonly RobotDriver _driver;
        private readonly PcPort _pc;
        private readonly SettingsStore _settings;
        private readonly LiveFeed _feed;
        private readonly PcSession _session;
        private readonly Hearing _hearing;
        private readonly WordResult _word = new();
        private VoiceHalt? _voiceHalt;
        private Fault _fault;
        private Sampler? _sampler;
        private BoardMode _mode;
        private bool _pushToTalk;
        private bool _isTalkSwitchDown;
        private bool _hasWakeWord;
        private bool _isAsleep;
        private int _nowMs;
        private int _collectedAtMs;
        private int _tickAtMs;
        private int _ticksToWink = CalibratedTicks;

        public MainLoop(Panel panel, RobotDriver driver, PcPort pc, SettingsStore settings, RunHistory history)
        {
            _panel = panel;
            _driver = driver;
            _pc = pc;
            _settings = settings;

            ISignalKernel? native = Image.FindKernel();
            HasKernel = native != null;
            Kernel = native ?? new ManagedKernel();
            Models = new ModelStore(HasKernel);
            driver.UseModel(Models.Current.File);
            driver.Stop(SendReason.Boot, Clock.Milliseconds);
            DebugLog.Write("EarRecognizer " + Image.FirmwareVersion + ", model " + Models.Current.File.Name
                + (HasKernel ? ". C kernel: frames are scored as they arrive." : ". Stock image: the interpreter scores, and answers come later."));
            if (Models.Warning.Length > 0)
            {
                DebugLog.Write("A stored model is not used: " + Models.Warning + ".");
            }

            _feed = new LiveFeed(pc);
            _session = new PcSession(this, pc, _feed, driver, history);
            _hearing = new Hearing(Kernel, _feed, Models.Current.Running, settings.Current, isRestart: history.Restarts > 0);
            ApplySettings();
            _tickAtMs = _collectedAtMs = _nowMs = Clock.Milliseconds;
            panel.ShowMode(Mode, isAsleep: false);
        }

        public bool HasKernel { get; }

        public ISignalKernel Kernel { get; }

        public ModelStore Models { get; }

        public BoardSettings Settings => _settings.Current;

        public BoardMode Mode => _mode;

        /// <summary>Null outside sampling mode.</summary>
        public Sampler? Sampler => _sampler;

        public int ThresholdQ15 => Settings[Setting.Threshold] == BoardSettings.ModelThreshold
            ? Models.Current.Running.ThresholdQ15
            : ((Settings[Setting.Threshold] * Decider.CertainQ15) + 500) / 1000;

        public void Run()
        {
            Hearing hearing = _hearing;
            bool heard = true, hasKernel = HasKernel;
            while (true)
            {
                // A transfer holds up the loop, also in the turn that ends it, and so does a faulty codec; but nobody is being heard then.
                bool hears = _mode != BoardMode.Transfer;
                hearing.Listen(countsOverruns: hears && heard && _fault == Fault.None, _panel.IsBeeping);
                heard = hears;
                int scoringBacklogUs = _voiceHalt == null ? ScoringBacklogUs : WatchForVoice(_voiceHalt);

                // The kernel has decided by now, and nothing comes before its words.
                AudioInput input = hearing.Microphone.Input;
                if (hasKernel)
                {
                    TakeWords(input, scoringBacklogUs);
                }

                int nowMs = _nowMs = Clock.Milliseconds;
                _driver.Service(nowMs);
                if (nowMs - _tickAtMs >= Panel.TickMs)
                {
                    Tick();
                }

                if (_feed.WantsSound)
                {
                    _feed.SendSound(hearing, _panel.Lit);
                }

                _session.Service(input, nowMs);

                // The interpreter scores in the time that is left.
                if (!hasKernel)
                {
                    TakeWords(hearing.Microphone.Input, scoringBacklogUs);
                }
            }
        }

        /// <param name="reason">What the robot is stopped for, on leaving run mode.</param>
        public void SetMode(BoardMode mode, SendReason reason)
        {
            if (mode == _mode)
            {
                return;
            }

            // So the robot stands whenever a recognizer is put away, and no stop that it has heard is missed.
            if (mode != BoardMode.Run)
            {
                _driver.Stop(reason, Clock.Milliseconds);
            }

            _mode = mode;
            _sampler = mode == BoardMode.Sampling ? new Sampler() : null;
            if (mode == BoardMode.Transfer)
            {
                Attend();
            }
            else
            {
                HearAfresh();
            }

            ShowMode();
        }

        /// <exception cref="System.IO.IOException">The settings could not be stored, and the old ones hold.</exception>
        public void ChangeSettings(BoardSettings settings)
        {
            BoardSettings old = Settings;
            _settings.Save(settings);
            _driver.Apply(settings);
            ApplySettings();
            if (settings.Differs(old, Setting.Microphone) || settings.Differs(old, Setting.GainDb) || settings.Differs(old, Setting.Channel))
            {
                _driver.Stop(SendReason.Settings, Clock.Milliseconds);

                // In this order no audio waits while the model is loaded.
                HearAfresh();
                _hearing.ReopenMicrophone(settings);
            }
        }

        public void Describe(BoardStatus status)
        {
            _hearing.Describe(status);
            status.Mode = Mode;
            status.Fault = _fault;
            status.Leds = _panel.Lit;
            status.IsAsleep = _isAsleep;
            status.IsHaltedByVoice = _driver.IsHaltedByVoice;
            status.ClockMs = _nowMs;
            status.TakesWaiting = Sampler == null ? 0 : Sampler.Waiting;
            status.TakesDropped = Sampler == null ? 0 : Sampler.Dropped;
        }

        public void Dispose()
        {
            _hearing.Dispose();
            _session.Dispose();
        }

        private void HearAfresh()
        {
            _driver.UseModel(Models.Current.File);
            _hearing.Restart(Models.Current.Running, _sampler);
            _voiceHalt = null;
            ApplySettings();
        }

        private void ApplySettings()
        {
            const int HopMs = 1000 * Framing.Hop / Framing.SampleRate;
            BoardSettings settings = Settings;
            Model model = Models.Current.Running;
            _hearing.Ear.Configure(ThresholdQ15, _sampler == null ? (settings[Setting.WakeWindowMs] + HopMs - 1) / HopMs : 0);
            _voiceHalt = settings[Setting.HaltOnVoice] == 0 ? null : _voiceHalt ?? new VoiceHalt(model);
            _hearing.Ear.FollowsPeak = _voiceHalt != null;
            _pushToTalk = settings[Setting.PushToTalk] != 0;
            _hasWakeWord = model.WakeWord != Model.NoWord;
            Attend();
        }

        private void Attend() => _hearing.IsAttending = _mode != BoardMode.Transfer && _fault == Fault.None && (_isTalkSwitchDown || !_pushToTalk);

        /// <summary>Returns how much audio may wait for scoring. While the robot moves, listening comes first.</summary>
        private int WatchForVoice(VoiceHalt halt)
        {
            if (halt.HearsVoice(_hearing) && _driver.IsMoving && _hearing.IsAttending)
            {
                _driver.Halt(SendReason.Voice, Clock.Milliseconds);
            }

            return !_driver.IsMoving || !_hearing.IsAttending ? ScoringBacklogUs : halt.IsInDoubt ? 0 : AudioInput.BlockUs;
        }

        private void TakeWords(AudioInput input, int backlogUs)
        {
            // In a transfer a replay may be using the kernel, and the recognizer is never needed again.
            while (_mode != BoardMode.Transfer && _hearing.Ear.NextWord(input, backlogUs, _word))
            {
                bool wasSent = _mode == BoardMode.Run && _driver.Obey(_word, Models.Current.Running, Clock.Milliseconds);
                if (wasSent && _word.IsAccepted && Models.Current.Running.IsMotion[_word.BestWord])
                {
                    _voiceHalt?.NoteMotion(_word, _hearing.Hops);
                }

                _feed.SendResult(_word, wasSent);
            }
        }

        // What need not be looked at on every turn.
        private void Tick()
        {
            _tickAtMs = _nowMs - ((_nowMs - _tickAtMs) % Panel.TickMs);
            Fault fault = _hearing.Microphone.Check(_hearing.Ear.ConstantHops, _nowMs);
            if (fault != _fault)
            {
                ChangeFault(fault);
            }

            if (_isAsleep != (_hasWakeWord && !_hearing.Ear.IsAwake))
            {
                _isAsleep = !_isAsleep;
                ShowReadiness();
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
                bool wasDown = _isTalkSwitchDown;
                _isTalkSwitchDown = _panel.IsRunButtonDown();
                Attend();
                if (wasDown && !_isTalkSwitchDown)
                {
                    _hearing.Ear.EndWord();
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
                _hearing.Ear.DiscardWords();
            }

            _fault = fault;
            Attend();
            ShowMode();
            _pc.SendFault(fault, "");
        }

        private void ShowMode()
        {
            if (_fault == Fault.None)
            {
                ShowReadiness();
                _panel.ShowCode(RobotCodes.None);
            }
            else
            {
                _panel.ShowFault(_fault);
            }
        }

        private void ShowReadiness()
        {
            if (_fault == Fault.None)
            {
                _panel.ShowMode(_mode, _isAsleep);
            }
        }
    }
}
