using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Robot
{
    /// <summary>Delivers codes to the robot in order, as single bytes or in frames, and resends each until it is acknowledged.</summary>
    internal sealed partial class CodePort : RobotPort
    {
        private const int QueueLength = 8;
        private const int OneByteResendMs = 60;

        // The loop comes round every 32 ms, so a frame that is due before the next turn goes in this one.
        private const int FramedIntervalMs = RobotFrame.HeartbeatMs - 16;

        // A framed resend is harmless and a radio loses many, so each allowed sending is made three times.
        private const int FramedRepeats = 3;

        // The most that is searched for a frame in one turn of the loop. A robot that says more is chattering, and the rest is dropped.
        private const int ReadLimit = 36;

        private const int OneByteReadLimit = 256;

        // A command with less time left than this no longer waits for the resends of the codes before it.
        private const int UrgentMs = 300;

        private readonly IRobotLine _line;
        private readonly bool _framed;
        private readonly int _sendings;
        private readonly byte[] _received = new byte[ReceiveBufferBytes];
        private readonly byte[] _frame = new byte[AmountFrame.Length];
        private readonly RobotFrame _answer = new();
        private readonly byte[] _codes = new byte[QueueLength];
        private readonly byte[] _reasons = new byte[QueueLength];
        private readonly int[] _amounts = new int[QueueLength];
        private readonly bool _expectsAnswers;

        /// <summary>For each command, the last moment at which it may be sent, or sent again.</summary>
        private readonly int[] _deadlinesMs = new int[QueueLength];
        private int _first;
        private int _waiting;
        private int _sendingsLeft;
        private int _sequence;
        private int _firstSentMs;
        private int _lastSentMs;
        private int _haltCode;
        private bool _firstIsStop;

        public CodePort(IRobotLine line, BoardSettings settings, int nowMs)
        {
            _framed = settings.Protocol == RobotProtocol.Framed;
            _expectsAnswers = settings[Setting.Resends] > 0;
            _sendings = (settings[Setting.Resends] + 1) * (_framed ? FramedRepeats : 1);
            _lastSentMs = nowMs;
            _line = line;
        }

        public override bool IsIdle => _waiting == 0;

        public override void Stop(int code, SendReason reason, int nowMs)
        {
            _waiting = 0;
            _haltCode = code;
            _firstIsStop = true;
            Send(code, reason, nowMs);
        }

        public override SendReason Command(WordResult word, Model model, int nowMs, int deadlineMs)
        {
            // The bare code would turn or drive the robot without end.
            if (word.Amount != Decision.NoAmount && !_framed)
            {
                return SendReason.Unsent;
            }

            if (_waiting == QueueLength)
            {
                return SendReason.Late;
            }

            // The robot may move again, so heartbeats stop telling it to stand.
            _haltCode = model.IsMotion[word.BestWord] ? 0 : _haltCode;
            _deadlinesMs[(_first + _waiting) % QueueLength] = deadlineMs;
            Queue(word.Code, word.Amount, SendReason.Command, nowMs);
            return SendReason.Command;
        }

        public override void Send(int code, SendReason reason, int nowMs) => Queue(code, Decision.NoAmount, reason, nowMs);

        public override Delivery Service(int nowMs)
        {
            if (_waiting == 0)
            {
                if (_framed && nowMs - _lastSentMs >= FramedIntervalMs)
                {
                    Write(RobotFrameType.Heartbeat, _haltCode, nowMs);
                }

                return Delivery.NoNews;
            }

            if (IsAcknowledged())
            {
                return Finish(nowMs - _firstSentMs, _reasons[_first] == (int)SendReason.Command ? Delivery.Obeyed : Delivery.NoNews, nowMs);
            }

            if (nowMs - _lastSentMs < (_framed ? FramedIntervalMs : OneByteResendMs))
            {
                return Delivery.NoNews;
            }

            if ((_sendingsLeft > 0 || (IsPatient && HasDeadline(0))) && !IsDue(0, nowMs) && !HoldsUpCommand(nowMs))
            {
                Transmit(nowMs);
                return Delivery.NoNews;
            }

            // A receiver of an earlier release passes over an amount, and so goes on with the motion before it.
            Unacknowledged++;
            return Finish(-1, _expectsAnswers && _amounts[_first] != Decision.NoAmount ? Delivery.Ignored : Delivery.NoNews, nowMs);
        }

        /// <summary>For a virtual board. On a real one the call is compiled away.</summary>
        static partial void TraceCode(SendReason reason, bool isStop, bool isFramed);

        private void Queue(int code, int amount, SendReason reason, int nowMs)
        {
            if (_waiting == QueueLength)
            {
                Unacknowledged++;
                return;
            }

            int last = (_first + _waiting) % QueueLength;
            _codes[last] = (byte)code;
            _amounts[last] = amount;
            _reasons[last] = (byte)reason;
            if (++_waiting == 1)
            {
                Begin(nowMs);
            }
        }

        private void Begin(int nowMs)
        {
            // What the robot said before now is no answer to this code.
            _line.Receive(_received);
            _sequence = (_sequence + 1) & 0xFF;
            _sendingsLeft = _sendings;
            _firstSentMs = nowMs;
            TraceCode((SendReason)_reasons[_first], _firstIsStop, _framed);
            Transmit(nowMs);
        }

        private Delivery Finish(int acknowledgedAfterMs, Delivery news, int nowMs)
        {
            AcknowledgedAfterMs = acknowledgedAfterMs;
            _firstIsStop = false;
            _first = (_first + 1) % QueueLength;
            if (--_waiting == 0)
            {
                return news;
            }

            // The next code takes the place of one that was ignored.
            news = news == Delivery.Ignored && HasDeadline(0) ? Delivery.NoNews : news;

            if (IsDue(0, nowMs))
            {
                return Delivery.Overdue;
            }

            Begin(nowMs);
            return news;
        }

        /// <summary>Of the code at this place in the queue. Every spoken word has one, but for the stop word.</summary>
        private bool HasDeadline(int place) => _reasons[(_first + place) % QueueLength] == (int)SendReason.Command && !(place == 0 && _firstIsStop);

        private bool IsDue(int place, int byMs) => HasDeadline(place) && byMs - _deadlinesMs[(_first + place) % QueueLength] > 0;

        private bool HoldsUpCommand(int nowMs)
        {
            for (int place = 1; place < _waiting; place++)
            {
                if (IsDue(place, nowMs + UrgentMs))
                {
                    return true;
                }
            }

            return false;
        }

        private void Transmit(int nowMs)
        {
            _sendingsLeft--;
            _lastSentMs = nowMs;
            if (!_framed)
            {
                _line.Write(_codes, _first, 1);
            }
            else if (_amounts[_first] == Decision.NoAmount)
            {
                Write(_firstIsStop ? RobotFrameType.Stop : RobotFrameType.Command, _codes[_first], nowMs);
            }
            else
            {
                AmountFrame.Write(_frame, _sequence, _codes[_first], _amounts[_first]);
                _line.Write(_frame, 0, AmountFrame.Length);
            }
        }

        private void Write(RobotFrameType type, int code, int nowMs)
        {
            _lastSentMs = nowMs;
            RobotFrame.Write(_frame, type, _sequence, code);
            _line.Write(_frame, 0, RobotFrame.Length);
        }

        private bool IsAcknowledged()
        {
            int count = _line.Receive(_received);
            int code = _codes[_first];
            if (!_framed)
            {
                for (int i = 0; i < count && i < OneByteReadLimit; i++)
                {
                    if (_received[i] == code)
                    {
                        return true;
                    }
                }

                return false;
            }

            for (int i = 0; i < count && i < ReadLimit; i++)
            {
                if (_answer.Accept(_received[i]) && _answer.Type == RobotFrameType.Acknowledge && _answer.Sequence == _sequence && _answer.Code == code)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
