using EarRecognizer.App.Devices;
using EarRecognizer.App.Links;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App
{
    /// <summary>Decides what the robot is told, and shows it on the panel.</summary>
    internal sealed partial class Driver
    {
        // A frame takes 25 ms at the lowest baud rate.
        private const int DrainMs = 30;

        private readonly Panel _panel;
        private readonly RunHistory _history;
        private readonly Uarts _uarts;
        private BoardSettings _settings;
        private RobotPort _port;
        private bool _timing;
        private int _motionAtMs;
        private int _timeoutMs;

        public Driver(Panel panel, BoardSettings settings, RunHistory history, Uarts uarts)
        {
            _panel = panel;
            _history = history;
            _uarts = uarts;
            _settings = settings;
            _port = new RobotPort(uarts, settings, Clock.Milliseconds);
            Apply(settings);
        }

        public RobotPort Port => _port;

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
        }

        public void UseModel(Model model)
        {
            _history.StopCode = model.StopCode;
            TraceModel(model);
        }

        public void Obey(Decision decision, Model model, int nowMs)
        {
            TraceWord(decision);
            _panel.ShowCode(decision.Code);
            if (!decision.IsAccepted)
            {
                _port.Send(decision.Code, SendReason.Rejected, nowMs);
                _panel.ShowRejected();
            }
            else if (decision.Code == model.StopCode)
            {
                Stop(SendReason.Command, nowMs);
            }
            else
            {
                // Only another motion puts off the timeout: the robot is still moving after any other word.
                if (model.IsMotion[decision.BestWord])
                {
                    _timing = true;
                    _motionAtMs = nowMs;
                    _port.AllowMotion();
                }

                _port.Send(decision.Code, SendReason.Command, nowMs);
            }
        }

        public void Stop(SendReason reason, int nowMs)
        {
            _timing = false;
            _port.Stop(_history.StopCode, reason, nowMs);
        }

        public void Fail(Fault fault, int nowMs)
        {
            Stop(SendReason.Fault, nowMs);
            _port.Send(RobotCodes.Error, SendReason.Fault, nowMs);
            _panel.ShowFault(fault);
        }

        public void Service(int nowMs)
        {
            if (_timing && _timeoutMs > 0 && nowMs - _motionAtMs >= _timeoutMs)
            {
                Stop(SendReason.Timeout, nowMs);
                _panel.ShowCode(_history.StopCode);
            }

            if (_port.Service(nowMs))
            {
                _panel.ShowObeyed();
            }
        }

        // For a virtual board. On a real one the calls are compiled away.
        static partial void TraceModel(Model model);

        static partial void TraceWord(Decision word);
    }
}
