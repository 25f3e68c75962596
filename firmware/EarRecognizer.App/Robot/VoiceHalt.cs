using EarRecognizer.App.Listening;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Robot
{
    /// <summary>The setting halt-on-voice: tells when someone begins to speak.</summary>
    /// <remarks>
    /// A model that scores every frame knows speech. With any other there is only loudness, and the endpointer
    /// takes half a second to learn a motor that has just started. So after a command, until the sound that
    /// follows it has ended, a voice must come near the level of that command's own. From then on it need only
    /// stand over the loudest that the motor was.
    /// </remarks>
    internal sealed class VoiceHalt
    {
        /// <summary>A robot starts its motors within a second of the code.</summary>
        private const int MotorStartHops = 67;

        /// <summary>12 dB.</summary>
        private const int UnderCommandQ8 = 2 << 8;

        /// <summary>3 dB.</summary>
        private const int OverMotorQ8 = 1 << 7;

        /// <summary>A power of two, and the reads of four seconds of sound, in which a word is decided.</summary>
        private const int KeptReads = 128;

        /// <summary>A read ends at most this long after any of its hops.</summary>
        private const int ReadHops = 15;

        private readonly bool _knowsSpeech;
        private readonly int[] _hops = new int[KeptReads];
        private readonly int[] _peaksQ8 = new int[KeptReads];
        private int _reads;
        private int _commandHop;
        private int _leastVoiceQ8;
        private int _motorQ8;

        public VoiceHalt(Model model) => _knowsSpeech = model.ScoresEveryFrame;

        /// <summary>A sound has begun that the next read may prove to be a voice.</summary>
        public bool IsInDoubt { get; private set; }

        /// <summary>Call it after each read. True if someone is speaking.</summary>
        public bool HearsVoice(Hearing hearing)
        {
            Ear ear = hearing.Ear;
            if (_knowsSpeech)
            {
                return ear.HearsVoice;
            }

            int hop = (int)hearing.Hops;
            if (!ear.InSound)
            {
                if (_motorQ8 + OverMotorQ8 < _leastVoiceQ8 && hop - _commandHop >= MotorStartHops)
                {
                    _leastVoiceQ8 = _motorQ8 + OverMotorQ8;
                }

                return IsInDoubt = false;
            }

            int slot = _reads++ & (KeptReads - 1), peakQ8 = hearing.HearsOwnSound ? 0 : ear.PeakQ8;
            _hops[slot] = hop;
            _peaksQ8[slot] = peakQ8;
            IsInDoubt = peakQ8 > _leastVoiceQ8;
            _motorQ8 = !IsInDoubt && peakQ8 > _motorQ8 ? peakQ8 : _motorQ8;
            return IsInDoubt && ear.HearsVoice;
        }

        /// <summary>This word has set the robot going.</summary>
        public void NoteMotion(WordResult word, long hop)
        {
            int peakQ8 = 0;
            for (int slot = 0, start = word.StartHop, length = word.EndHop + ReadHops - start; slot < KeptReads; slot++)
            {
                int since = _hops[slot] - start;
                peakQ8 = since > 0 && since < length && _peaksQ8[slot] > peakQ8 ? _peaksQ8[slot] : peakQ8;
            }

            _commandHop = (int)hop;
            _motorQ8 = 0;
            _leastVoiceQ8 = peakQ8 > UnderCommandQ8 ? peakQ8 - UnderCommandQ8 : 0;
        }
    }
}
