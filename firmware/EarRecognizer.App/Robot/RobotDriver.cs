using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Robot
{
    /// <summary>Decides what the robot is told. Every word passes through here, on the board and on a computer.</summary>
    internal sealed partial class RobotDriver
    {
        /// <summary>The age of a word that ended before audio was lost. Only with max-delay off is it still sent.</summary>
        public const int UnknownAgeMs = NoLimitMs / 2;

        private const int UsualMaxDelayMs = 1000;
        private const int NoLimitMs = 1 << 29;

        private readonly IRobotLine _line;
        private readonly IRobotDisplay _display;
        private readonly IClock _clock;
        private BoardSettings _settings;
        private RobotPort _port;
        private Model? _model;
        private bool _isMoving;
        private int _motionAtMs;
        private int _timeoutMs;
        private int _maxDelayMs;

        /// <param name="stopCode">For a stop that comes before there is a model.</param>
        public RobotDriver(IRobotLine line, IRobotDisplay display, IClock clock, BoardSettings settings, int stopCode)
        {
            _line = line;
            _display = display;
            _clock = clock;
            _settings = settings;
            _port = RobotPort.Open(line, settings, model: null, clock.NowMs);
            StopCode = stopCode;
            Apply(settings);
        }

        /// <summary>Setting it holds until the settings ask for another protocol.</summary>
        public RobotPort Port
        {
            get => _port;
            set => _port = value;
        }

        public int StopCode { get; private set; }

        /// <summary>A motion was sent, and no stop since.</summary>
        public bool IsMoving => _isMoving;

        public bool IsHaltedByVoice { get; private set; }

        public void Apply(BoardSettings settings)
        {
            if (!settings.SpeaksLike(_settings))
            {
                // The robot may understand only the old way, or only the new.
                Stop(SendReason.Settings);
                _port = RobotPort.Open(_line, settings, _model, _clock.NowMs);
                Stop(SendReason.Settings);
            }

            int maxDelayMs = settings[Setting.MaxDelayMs];
            _settings = settings;
            _timeoutMs = settings[Setting.MotionTimeoutMs];
            _maxDelayMs = maxDelayMs == BoardSettings.UsualDelay ? UsualMaxDelayMs : maxDelayMs == 0 ? NoLimitMs : maxDelayMs;
            TraceSettings(settings);
        }

        public void UseModel(Model model)
        {
            StopCode = model.StopCode;
            _model = model;
            TraceModel(model);
            if (_port.UseModel(model))
            {
                Stop(SendReason.Flash);
            }
        }

        /// <summary>False if the word's code was not sent: it has none, it lacked the wake word, or a stop went in its place.</summary>
        /// <param name="ageMs">How long ago the word ended.</param>
        public bool Obey(WordResult word, Model model, int ageMs)
        {
            int code = word.Code;
            bool isLate = ageMs > _maxDelayMs && code != model.StopCode;
            TraceWord(word, ageMs, isLate);
            if (code == RobotCodes.None)
            {
                return false;
            }

            int nowMs = _clock.NowMs;
            if (!word.IsAccepted)
            {
                if (word.TakesBack)
                {
                    HaltIfMoving(SendReason.Correction);
                }

                _port.Send(code, SendReason.Rejected, nowMs);
            }
            else if (code == model.StopCode)
            {
                Stop(SendReason.Command, nowMs);
            }
            else if ((isLate ? SendReason.Late : _port.Command(word, model, nowMs, nowMs + _maxDelayMs - ageMs)) is var reason and not SendReason.Command)
            {
                // Whoever said it no longer wanted what the robot was doing.
                Halt(reason, word);
                return false;
            }
            else if (model.IsMotion[word.BestWord])
            {
                // Only another motion puts off the timeout: the robot is still moving after any other word.
                _isMoving = true;
                IsHaltedByVoice = false;
                _motionAtMs = nowMs;
            }

            // The LEDs take a millisecond, so they come after the robot.
            _display.ShowWord(word);
            return true;
        }

        /// <summary>What is being heard was said this long ago. A stop may wait behind it, so the robot does not.</summary>
        public void NoteLag(int lagMs)
        {
            if (lagMs > _maxDelayMs)
            {
                HaltIfMoving(SendReason.Late);
            }
        }

        public void Stop(SendReason reason) => Stop(reason, _clock.NowMs);

        /// <summary>A stop that was not spoken, shown as if it had been.</summary>
        public void Halt(SendReason reason, WordResult? unsentWord = null)
        {
            Stop(reason);
            _display.ShowHalt(reason, StopCode, unsentWord);
        }

        public void HaltIfMoving(SendReason reason)
        {
            if (_isMoving)
            {
                Halt(reason);
            }
        }

        public void Fail(Fault fault)
        {
            int nowMs = _clock.NowMs;
            Stop(SendReason.Fault, nowMs);
            _port.Send(RobotCodes.Error, SendReason.Fault, nowMs);
            _display.ShowFault(fault);
        }

        /// <summary>Call it every few tens of milliseconds. It is told the time, which costs the board much to read.</summary>
        public void Service(int nowMs)
        {
            if (_isMoving && _timeoutMs > 0 && nowMs - _motionAtMs >= _timeoutMs)
            {
                Halt(SendReason.Timeout);
            }

            Delivery news = _port.Service(nowMs);
            if (news == Delivery.NoNews)
            {
                return;
            }

            if (news == Delivery.Obeyed)
            {
                _display.ShowObeyed();
            }
            else if (news == Delivery.Finished)
            {
                _isMoving = false;
            }
            else
            {
                Halt(news == Delivery.Ignored ? SendReason.Unsent : SendReason.Late);
            }
        }

        // For a virtual board. On a real one the calls are compiled away.
        static partial void TraceModel(Model model);

        static partial void TraceWord(WordResult word, int ageMs, bool isLate);

        static partial void TraceSettings(BoardSettings settings);

        private void Stop(SendReason reason, int nowMs)
        {
            _isMoving = false;
            _port.Stop(StopCode, reason, nowMs);
            IsHaltedByVoice = reason == SendReason.Voice;
        }
    }
}
