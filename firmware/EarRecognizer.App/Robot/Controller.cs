using EarRecognizer.App.Listening;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Robot
{
    /// <summary>
    /// The rules between the recognizer and the robot driver: when words are wanted, and what stops the robot besides
    /// a word. The board's loop and a computer's only bring it their news.
    /// </summary>
    internal sealed class Controller
    {
        /// <summary>Samples that have not changed for this long, 4.8 s, are a dead microphone's.</summary>
        public const int DeadHops = 320;

        /// <summary>Null unless halt-on-voice is on. A field, as the board looks at it on every turn.</summary>
        internal VoiceHalt? VoiceHalt;

        /// <summary>Change these two only through their methods. They are fields for the same reason.</summary>
        internal BoardMode Mode;

        internal Fault Fault;

        private readonly RobotDriver _driver;
        private readonly Hearing _hearing;
        private Model _model;
        private BoardSettings _settings;
        private bool _hasWakeWord;
        private bool _isTalkSwitchDown;

        /// <param name="model">The one that <paramref name="hearing"/> runs.</param>
        public Controller(RobotDriver driver, Hearing hearing, Model model, BoardSettings settings)
        {
            _driver = driver;
            _hearing = hearing;
            _model = model;
            _settings = settings;
            Configure();
        }

        public bool UsesTalkSwitch { get; private set; }

        /// <summary>An index into the model's modes.</summary>
        public int GrammarMode { get; private set; }

        /// <summary>It waits for the wake word.</summary>
        public bool IsAsleep => _hasWakeWord && !_hearing.Ear.IsAwake;

        public int ThresholdQ15 => _settings.ThresholdQ15For(_model.ThresholdQ15);

        /// <summary>Call it when the hearing has a new recognizer.</summary>
        public void UseModel(Model model)
        {
            _model = model;
            VoiceHalt = null;
            GrammarMode = 0;
            Configure();
        }

        /// <summary>Call it before settings are stored, which takes a while. The new ones may keep a stop from being heard.</summary>
        public void ExpectSettings(bool restartsHearing)
        {
            if (restartsHearing || _driver.IsMoving)
            {
                _driver.Halt(SendReason.Settings);
            }
        }

        public void Apply(BoardSettings settings)
        {
            bool wasAttending = _hearing.IsAttending;
            _settings = settings;
            _driver.Apply(settings);
            Configure();
            if (wasAttending && !_hearing.IsAttending)
            {
                _hearing.Ear.DiscardWords();
            }
        }

        /// <param name="reason">What the robot is stopped for, on leaving run mode.</param>
        public void SetMode(BoardMode mode, SendReason reason)
        {
            // So the robot stands whenever a recognizer is put away, and no stop that it has heard is missed.
            if (mode != BoardMode.Run)
            {
                _driver.Stop(reason);
            }

            Mode = mode;
            Attend();
        }

        /// <summary>While there is a fault the robot stands, and no word counts.</summary>
        public void SetFault(Fault fault)
        {
            if (Fault == Fault.None && fault != Fault.None)
            {
                _driver.Fail(fault);
                _hearing.Ear.DiscardWords();
            }

            Fault = fault;
            Attend();
        }

        public void SetTalkSwitch(bool isDown)
        {
            if (isDown == _isTalkSwitchDown)
            {
                return;
            }

            _isTalkSwitchDown = isDown;
            Attend();
            if (!isDown)
            {
                _hearing.Ear.EndWord();
            }
        }

        /// <summary>What was lost may have held a stop.</summary>
        public void NoteLostAudio() => _driver.HaltIfMoving(SendReason.Late);

        /// <summary>Call it after each read while there is a <see cref="VoiceHalt"/>. True if a voice would halt the robot now.</summary>
        public bool WatchForVoice()
        {
            bool hearsVoice = VoiceHalt!.HearsVoice(_hearing), isOnGuard = _driver.IsMoving && _hearing.IsAttending;
            if (hearsVoice && isOnGuard)
            {
                _driver.Halt(SendReason.Voice);
            }

            return isOnGuard && !hearsVoice;
        }

        /// <summary>True if the word's code went to the robot.</summary>
        public bool Take(WordResult word)
        {
            GrammarMode = word.Mode;
            if (Mode != BoardMode.Run || !_driver.Obey(word, _model, AgeMs(word)))
            {
                return false;
            }

            if (VoiceHalt != null && word.IsAccepted && _model.IsMotion[word.BestWord])
            {
                VoiceHalt.NoteMotion(word, _hearing.Hops);
            }

            return true;
        }

        /// <summary>The usual max-delay leaves room for a slow recognizer. One that the user has set holds as it is.</summary>
        private int AgeMs(WordResult word) => word.Code == _model.StopCode
            ? 0
            : _hearing.AgeMs(word) - (_settings[Setting.MaxDelayMs] == BoardSettings.UsualDelay ? _hearing.SlownessMs(word) : 0);

        private void Configure()
        {
            Ear ear = _hearing.Ear;
            ear.Configure(ThresholdQ15, Mode == BoardMode.Sampling ? 0 : (_settings[Setting.WakeWindowMs] + Hearing.HopMs - 1) / Hearing.HopMs);
            VoiceHalt = _settings[Setting.HaltOnVoice] == 0 ? null : VoiceHalt ?? new VoiceHalt(_model);
            ear.FollowsPeak = VoiceHalt != null;
            UsesTalkSwitch = _settings[Setting.PushToTalk] != 0;
            _isTalkSwitchDown &= UsesTalkSwitch;
            _hasWakeWord = _model.WakeWord != Model.NoWord;
            Attend();
        }

        private void Attend() => _hearing.IsAttending = Mode != BoardMode.Transfer && Fault == Fault.None && (_isTalkSwitchDown || !UsesTalkSwitch);
    }
}
