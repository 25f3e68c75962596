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

        private const int ReviewEveryMs = 2000;

        /// <summary>Reading a pin is dear, so button 2 is read with every third block of audio. That still meets a press of 0.1 s.</summary>
        private const int ButtonEveryMs = 80;

        private readonly Panel _panel;
        private readonly RobotDriver _driver;
        private readonly PcPort _pc;
        private readonly SettingsStore _settings;
        private readonly ConsoleReport _console;
        private readonly LiveFeed _feed;
        private readonly PcSession _session;
        private readonly BoardHearing _hearing;
        private readonly Controller _controller;
        private readonly WordResult _word = new();
        private Sampler? _sampler;
        private bool _isAsleep;
        private int _nowMs;
        private int _reviewedAtMs;
        private int _reviews;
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
            driver.Stop(SendReason.Boot);
            _console = new ConsoleReport(settings);
            _console.ShowStart(Models, HasKernel);

            _feed = new LiveFeed(pc);
            _session = new PcSession(this, pc, _feed, driver, history);
            _hearing = new BoardHearing(Kernel, _feed, Models.Current.Running, settings.Current, isRestart: history.Restarts > 0);
            _controller = new Controller(driver, _hearing, Models.Current.Running, settings.Current);
            _reviewedAtMs = _nowMs = Clock.Milliseconds;
            panel.ShowMode(Mode, isAsleep: false);
        }

        public bool HasKernel { get; }

        public ISignalKernel Kernel { get; }

        public ModelStore Models { get; }

        public BoardSettings StoredSettings => _settings.Stored;

        public BoardMode Mode => _controller.Mode;

        /// <summary>Null outside sampling mode.</summary>
        public Sampler? Sampler => _sampler;

        public int ThresholdQ15 => _controller.ThresholdQ15;

        public void Run()
        {
            BoardHearing hearing = _hearing;
            Controller controller = _controller;
            bool heard = true, hasKernel = HasKernel;
            int tickAtMs = _nowMs, buttonAtMs = tickAtMs;
            while (true)
            {
                // A transfer holds up the loop, also in the turn that ends it, and so does a faulty codec; but nobody is being heard then.
                bool hears = controller.Mode != BoardMode.Transfer;
                if (!hearing.Listen(countsOverruns: hears && heard && controller.Fault == Fault.None, _panel.IsBeeping))
                {
                    controller.NoteLostAudio();
                }

                heard = hears;

                // While a voice would halt the robot, listening comes before scoring.
                int scoringBacklogUs = controller.VoiceHalt == null || !controller.WatchForVoice() ? ScoringBacklogUs
                    : controller.VoiceHalt.IsInDoubt ? 0 : AudioInput.BlockUs;

                // The kernel has decided by now, and nothing comes before its words.
                AudioInput input = hearing.Microphone.Input;
                if (hasKernel && hearing.BoardEar.MayHaveNews)
                {
                    TakeWords(input, scoringBacklogUs);
                }

                int nowMs = _nowMs = Clock.Milliseconds;
                _driver.Service(nowMs);
                if (nowMs - tickAtMs >= Panel.TickMs)
                {
                    tickAtMs = nowMs - ((nowMs - tickAtMs) % Panel.TickMs);
                    Tick();
                }

                if (nowMs - buttonAtMs >= ButtonEveryMs)
                {
                    buttonAtMs = nowMs;
                    ReadSamplingButton();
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
            if (mode == Mode)
            {
                return;
            }

            _controller.SetMode(mode, reason);
            _sampler = mode == BoardMode.Sampling ? new Sampler() : null;
            if (mode != BoardMode.Transfer)
            {
                HearAfresh();
            }

            ShowMode();
        }

        /// <exception cref="System.IO.IOException">The settings could not be stored, and the old ones hold.</exception>
        public void ChangeSettings(BoardSettings stored)
        {
            BoardSettings old = _settings.Current, settings = _settings.InForce(stored);
            bool changesMicrophone = settings.Differs(old, Setting.Microphone) || settings.Differs(old, Setting.GainDb)
                || settings.Differs(old, Setting.Channel) || settings.Differs(old, Setting.CodecInput);
            _controller.ExpectSettings(restartsHearing: changesMicrophone);
            _settings.Save(stored);
            _controller.Apply(settings);
            _panel.Apply(settings);
            if (changesMicrophone)
            {
                // In this order no audio waits while the model is loaded.
                HearAfresh();
                _hearing.ReopenMicrophone(settings);
            }
        }

        /// <exception cref="System.IO.IOException">The drive has failed, and the models are still there.</exception>
        public void RemoveStoredModels()
        {
            _settings.EnsureStored();
            Models.UseBuiltIn();
        }

        public void Describe(BoardStatus status)
        {
            _hearing.Describe(status);
            status.Mode = Mode;
            status.Fault = _controller.Fault;
            status.Leds = _panel.Lit;
            status.IsAsleep = _isAsleep;
            status.IsHaltedByVoice = _driver.IsHaltedByVoice;
            status.AwaitsReset = _settings.Stored != _settings.Current;
            status.GrammarMode = _controller.GrammarMode;
            status.Vehicle = _driver.Port.Vehicle;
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
            _controller.UseModel(Models.Current.Running);
        }

        private void TakeWords(AudioInput input, int backlogUs)
        {
            // In a transfer a replay may be using the kernel, and the recognizer is never needed again.
            while (_controller.Mode != BoardMode.Transfer && _hearing.BoardEar.NextWord(input, backlogUs, _word))
            {
                bool wasSent = _controller.Take(_word);
                _feed.SendResult(_word, wasSent);
                if (_console.WantsWords || (_word.Amount != Decision.NoAmount && !wasSent))
                {
                    _console.ShowWord(_word, Models.Current.Running, wasSent);
                }
            }
        }

        // What need not be looked at on every turn.
        private void Tick()
        {
            Fault fault = _hearing.Microphone.Check(_hearing.BoardEar.ConstantHops, _nowMs);
            if (fault != _controller.Fault)
            {
                ChangeFault(fault);
            }

            if (_isAsleep != _controller.IsAsleep)
            {
                _isAsleep = !_isAsleep;
                ShowReadiness();
            }

            if (_ticksToWink > 0 && --_ticksToWink == 0)
            {
                _panel.ShowCalibrated();
            }

            _panel.Update();
            if (_controller.UsesTalkSwitch)
            {
                _controller.SetTalkSwitch(_panel.IsRunButtonDown());
            }
            else if (_controller.Mode == BoardMode.Sampling && _panel.IsRunButtonDown())
            {
                SetMode(BoardMode.Run, SendReason.Capture);
            }

            if (_nowMs - _reviewedAtMs >= ReviewEveryMs)
            {
                Review();
            }
        }

        private void Review()
        {
            _reviewedAtMs = _nowMs;
            _console.Review(_driver.Port, _hearing.BoardEar.FloorQ8);
            if (++_reviews == Heap.CollectEveryMs / ReviewEveryMs)
            {
                _reviews = 0;
                Heap.Collect();
            }
        }

        private void ReadSamplingButton()
        {
            if (_panel.WasSamplingButtonPressed() && Mode != BoardMode.Transfer)
            {
                SetMode(Mode == BoardMode.Run ? BoardMode.Sampling : BoardMode.Run, SendReason.Capture);
                _console.ShowSamplingButton(Mode);
            }
        }

        private void ChangeFault(Fault fault)
        {
            _controller.SetFault(fault);
            ShowMode();
            _pc.SendFault(fault, "");
            _console.ShowFault(fault, _hearing.Microphone);
        }

        private void ShowMode()
        {
            if (_controller.Fault == Fault.None)
            {
                ShowReadiness();
                _panel.ShowCode(RobotCodes.None);
            }
            else
            {
                _panel.ShowFault(_controller.Fault);
            }
        }

        private void ShowReadiness()
        {
            if (_controller.Fault == Fault.None)
            {
                _panel.ShowMode(Mode, _isAsleep);
            }
        }
    }
}
