namespace EarRecognizer.Core
{
    /// <summary>Remembers the speech before an utterance, because a command seldom comes in the middle of talk.</summary>
    internal sealed class Conversation
    {
        /// <summary>A word that starts this soon after other speech, 0.28 s, was said in one breath with it.</summary>
        private const int BreathHops = 19;

        // Rejected speech adds up, and fades three times as slowly as it came. One word of it is no talk, so it may be repeated.
        private const int WordHops = 70;
        private const int MostTalkHops = 220;
        private const int FadeSlowness = 3;

        // What those take from a command's log-odds: 12 bits, and up to 5.
        private const int BreathDoubtQ8 = 12 << 8;
        private const int TalkDoubtPerHopQ8 = 16;
        private const int MostTalkDoubtQ8 = 5 << 8;

        /// <summary>Speech that was no command, and 8 dB quieter than a word, was a breath or somebody else's. A decibel is 52 in c0.</summary>
        private const int StandsOutQ6 = 8 * 52;

        /// <summary>What is said next after the wake word is more likely a command, by 2 bits.</summary>
        private const int ExpectedQ8 = 2 << 8;

        private bool _expectsCommand;
        private int _loudestQ6;
        private long _lastEndHop = long.MinValue / 2;
        private int _talkHops;

        public int DoubtQ8(long startHop, int loudestQ6)
        {
            if (_expectsCommand)
            {
                return -ExpectedQ8;
            }

            if (loudestQ6 - _loudestQ6 >= StandsOutQ6)
            {
                return 0;
            }

            int doubtQ8 = (TalkHopsAt(startHop) - WordHops) * TalkDoubtPerHopQ8;
            return startHop - _lastEndHop < BreathHops ? BreathDoubtQ8 : doubtQ8 < 0 ? 0 : doubtQ8 < MostTalkDoubtQ8 ? doubtQ8 : MostTalkDoubtQ8;
        }

        public void Add(long startHop, long endHop, int loudestQ6, bool wasCommand)
        {
            _loudestQ6 = wasCommand ? short.MaxValue : loudestQ6 > _loudestQ6 || TalkHopsAt(startHop) == 0 ? loudestQ6 : _loudestQ6;
            long talkHops = wasCommand && endHop - startHop <= WordHops ? 0 : TalkHopsAt(startHop) + endHop - startHop;
            _talkHops = talkHops < MostTalkHops ? (int)talkHops : MostTalkHops;
            _lastEndHop = endHop;
            _expectsCommand = false;
        }

        /// <summary>The wake word was said, so the talk before it no longer counts.</summary>
        public void ExpectCommand()
        {
            _lastEndHop = long.MinValue / 2;
            _talkHops = 0;
            _expectsCommand = true;
        }

        private int TalkHopsAt(long hop)
        {
            long faded = hop > _lastEndHop ? (hop - _lastEndHop) / FadeSlowness : 0;
            return faded < _talkHops ? _talkHops - (int)faded : 0;
        }
    }
}
