using EarRecognizer.App.Devices;
using EarRecognizer.App.Links;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Robot
{
    /// <summary>Decides what the robot is told, and shows it on the panel.</summary>
    internal sealed partial class RobotDriver
    {
        // A frame takes 25 ms at the lowest baud rate.
        private const int DrainMs = 30;

        private readonly Panel _panel;
        private readonly RunHistory _history;
        private readonly Uarts _uarts;
        private BoardSettings _settings;
        private RobotPort _port;
        private bool _isMoving;
        private int _motionAtMs;
        private int _timeoutMs;

        public RobotDriver(Panel panel, BoardSettings settings, RunHistory history, Uarts uarts)
        {
            _panel = panel;
            _history = history;
            _uarts = uarts;
            _settings = settings;
            _port = new RobotPort(uarts, settings, Clock.Milliseconds);
            Apply(settings);
        }

        public RobotPort Port => _port;

        /// <summary>A motion was sent, and no stop since.</summary>
        public bool IsMoving => _isMoving;

        public bool IsHaltedByVoice { get; private set; }

        public void Apply(BoardSettings settings)
        {
            if (settings.Differs(_settings, Setting.RobotProtocol) || settings.Differs(_settings, Setting.RobotBaud) || settings.Differs(_settings, Setting.Resends))
            {
                // The robot may understand only the old way, or only the new.
                Stop(SendReason.Settings, Clock.Milliseconds);
                Clock.Sleep(DrainMs);
                _port = new RobotPort(_uarts, settings, Clock.Milliseconds);
                Stop(SendReason.Settings, Clock.Milliseconds);
            }

            _settings = settings;
            _timeoutMs = settings[Setting.MotionTimeoutMs];
            _panel.HasBuzzer = settings[Setting.Buzzer] != 0;
            TraceBuzzer(_panel.HasBuzzer);
        }

        public void UseModel(Model model)
        {
            _history.StopCode = model.StopCode;
            TraceModel(model);
        }

        /// <summary>False if the word is nothing for the robot: the wake word, or one that lacked it.</summary>
        public bool Obey(WordResult word, Model model, int nowMs)
        {
            TraceWord(word);
            int code = word.Code;
            if (code == RobotCodes.None)
            {
                return false;
            }

            if (!word.IsAccepted)
            {
                _port.Send(code, SendReason.Rejected, nowMs);
                _panel.ShowRejected();
            }
            else if (code == model.StopCode)
            {
                Stop(SendReason.Command, nowMs);
            }
            else
            {
                // Only another motion puts off the timeout: the robot is still moving after any other word.
                if (model.IsMotion[word.BestWord])
                {
                    _isMoving = true;
                    IsHaltedByVoice = false;
                    _motionAtMs = nowMs;
                    _port.AllowMotion();
                }

                _port.Send(code, SendReason.Command, nowMs);
            }

            // The LEDs take a millisecond, so they come after the robot.
            _panel.ShowCode(code);
            return true;
        }

        public void Stop(SendReason reason, int nowMs)
        {
            _isMoving = false;
            _port.Stop(_history.StopCode, reason, nowMs);
            IsHaltedByVoice = reason == SendReason.Voice;
        }

        /// <summary>A stop that was not spoken, shown as if it had been.</summary>
        public void Halt(SendReason reason, int nowMs)
        {
            Stop(reason, nowMs);
            _panel.ShowCode(_history.StopCode);
        }

        public void Fail(Fault fault, int nowMs)
        {
            Stop(SendReason.Fault, nowMs);
            _port.Send(RobotCodes.Error, SendReason.Fault, nowMs);
            _panel.ShowFault(fault);
        }

        public void Service(int nowMs)
        {
            if (_isMoving && _timeoutMs > 0 && nowMs - _motionAtMs >= _timeoutMs)
            {
                Halt(SendReason.Timeout, nowMs);
            }

            if (_port.Service(nowMs))
            {
                _panel.ShowObeyed();
            }
        }

        // For a virtual board. On a real one the calls are compiled away.
        static partial void TraceModel(Model model);

        static partial void TraceWord(WordResult word);

        static partial void TraceBuzzer(bool isFitted);
    }
}
