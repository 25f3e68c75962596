using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Robot
{
    /// <summary>Sends a line of text for each command. A model's texts have no control characters, so none can end its own line.</summary>
    internal sealed class TextPort : RobotPort
    {
        private const string UsualStop = "stop";
        private const int ResendMs = 60;
        private const int AmountMarkLength = 2;

        /// <summary>Room for a text of 96 bytes with an amount and a line's end.</summary>
        private const int MostBytes = 112;

        private readonly IRobotLine _answers;
        private readonly RepeatingLine _line;
        private readonly string _end;
        private readonly int _repeatMs;
        private readonly int _resends;
        private readonly byte[] _received = new byte[ReceiveBufferBytes];
        private readonly byte[] _once = new byte[MostBytes];

        /// <summary>The motion that lasts, or the stop that ended one.</summary>
        private readonly byte[] _repeated = new byte[MostBytes];
        private string? _stop;
        private bool _hasOwnTexts;
        private bool _isMoving;
        private int _repeatedLength;
        private int _repeatedCode;
        private SendReason _repeatedReason;
        private int _stopsLeft;
        private int _sentMs;

        public TextPort(IRobotLine line, BoardSettings settings)
        {
            var end = (TextEnd)settings[Setting.TextEnd];
            _answers = line;
            _line = new RepeatingLine(line, settings[Setting.RobotBaud]);
            _end = end == TextEnd.Lf ? "\n" : end == TextEnd.Cr ? "\r" : end == TextEnd.CrLf ? "\r\n" : string.Empty;
            _repeatMs = settings[Setting.TextRepeatMs];
            _resends = settings[Setting.Resends];
        }

        public override bool IsIdle => _stopsLeft == 0;

        public override bool KeepsTime => _repeatMs > 0;

        public override bool UseModel(Model model)
        {
            string? before = _stop;
            _hasOwnTexts = false;
            foreach (string text in model.RobotTexts)
            {
                _hasOwnTexts |= text.Length > 0;
            }

            _stop = model.RobotTexts[model.WordCount].Length > 0 ? model.RobotTexts[model.WordCount] : UsualStop;
            return before != null && before != _stop;
        }

        /// <summary>Before there is a model it sends nothing, as the letters of "stop" may be some robot's commands.</summary>
        public override void Stop(int code, SendReason reason, int nowMs)
        {
            if (_stop != null)
            {
                // Nothing acknowledges it, so a stop that ends a motion is sent more than once.
                _stopsLeft = _isMoving ? _resends : _stopsLeft;
                _isMoving = false;
                SendRepeated(_stop, code, reason, nowMs);
            }
        }

        public override SendReason Command(WordResult word, Model model, int nowMs, int deadlineMs)
        {
            bool isMotion = model.IsMotion[word.BestWord], hasAmount = word.Amount != Decision.NoAmount;
            string text = _hasOwnTexts ? model.RobotTexts[word.BestWord] : model.Words[word.BestWord];
            if (text.Length == 0)
            {
                return isMotion ? SendReason.Unsent : SendReason.Command;
            }

            int mark = _hasOwnTexts ? FindAmountMark(text) : -1;
            if (_hasOwnTexts && hasAmount != mark >= 0)
            {
                return SendReason.Unsent;
            }

            text = !hasAmount ? text : mark < 0 ? text + " " + word.Amount : text.Substring(0, mark) + word.Amount + text.Substring(mark + AmountMarkLength);
            if (isMotion)
            {
                _isMoving = true;
                _stopsLeft = 0;
                SendRepeated(text, word.Code, SendReason.Command, nowMs);

                // To repeat "left 90" would turn the robot again.
                _repeatedLength = hasAmount ? 0 : _repeatedLength;
            }
            else
            {
                Write(_once, Encode(text + _end, _once), word.Code, SendReason.Command, isRepeat: false, nowMs);
            }

            return SendReason.Command;
        }

        public override Delivery Service(int nowMs)
        {
            bool isDue = _stopsLeft > 0 ? nowMs - _sentMs >= ResendMs : _isMoving && _repeatMs > 0 && _repeatedLength > 0 && nowMs - _sentMs >= _repeatMs;
            if (!isDue || !_line.IsFree(nowMs))
            {
                return Delivery.NoNews;
            }

            if (_isMoving && nowMs - _sentMs >= _repeatMs + RepeatingLine.LatestRepeatMs)
            {
                return Delivery.Overdue;
            }

            _stopsLeft -= _stopsLeft > 0 ? 1 : 0;
            _sentMs = nowMs;
            Write(_repeated, _repeatedLength, _repeatedCode, _repeatedReason, isRepeat: true, nowMs);
            return Delivery.NoNews;
        }

        /// <summary>Where "%d" is, or -1. The search for a string goes by the culture on a computer, and nanoFramework has no other.</summary>
        private static int FindAmountMark(string text)
        {
            int at = text.IndexOf('%');
            while (at >= 0 && (at + 1 == text.Length || text[at + 1] != 'd'))
            {
                at = at + 1 == text.Length ? -1 : text.IndexOf('%', at + 1);
            }

            return at;
        }

        /// <summary>As UTF-8, for which nanoFramework's core library has no encoder. Returns the length.</summary>
        private static int Encode(string text, byte[] bytes)
        {
            int length = 0;
            for (int i = 0; i < text.Length && length <= bytes.Length - 4; i++)
            {
                int point = text[i];
                point = (point & 0xFC00) == 0xD800 && i + 1 < text.Length ? 0x10000 + ((point & 0x3FF) << 10) + (text[++i] & 0x3FF) : point;
                int more = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
                bytes[length++] = (byte)(more == 0 ? point : (0xFF80 >> more) | (point >> (6 * more)));
                while (more-- > 0)
                {
                    bytes[length++] = (byte)(0x80 | ((point >> (6 * more)) & 0x3F));
                }
            }

            return length;
        }

        private void SendRepeated(string text, int code, SendReason reason, int nowMs)
        {
            _repeatedLength = Encode(text + _end, _repeated);
            _repeatedCode = code;
            _repeatedReason = reason;
            _sentMs = nowMs;
            Write(_repeated, _repeatedLength, code, reason, isRepeat: false, nowMs);
        }

        private void Write(byte[] bytes, int length, int code, SendReason reason, bool isRepeat, int nowMs)
        {
            Tell(reason, code, length, isRepeat);
            _line.Write(bytes, length, nowMs);

            // Its "ok" tells nothing that we could act on.
            _answers.Receive(_received);
        }
    }
}
