using EarRecognizer.App.Devices;
using EarRecognizer.App.Listening;
using EarRecognizer.Link;

namespace EarRecognizer.App.Links
{
    /// <summary>Tells a watching PC what is heard. Sound and frames give way when audio is waiting; results never do.</summary>
    internal sealed partial class LiveFeed
    {
        // A read of more hops shows that the loop is behind. Most are then left out, so that watching never starves the scoring.
        private const int TimelyHops = 5;
        private const int ThinnedHops = 2;

        // A prime, so that a test tone is not met at the same phase each time.
        private const int RoughStep = 29;

        internal bool WantsSound;

        internal bool WantsFrames;

        private readonly PcPort _pc;
        private readonly FieldWriter[] _kept = new FieldWriter[PcLink.KeptResults];
        private int _number;
        private int _frameAtRead;

        public LiveFeed(PcPort pc)
        {
            _pc = pc;
            PresetNumber(ref _number);
            for (int i = 0; i < _kept.Length; i++)
            {
                _kept[i] = new FieldWriter(new byte[PcLink.MaxPayload]);
            }
        }

        public LiveTopics Topics { get; private set; }

        public int LatestResult => _number;

        public void Watch(LiveTopics topics)
        {
            Topics = topics;
            WantsSound = (topics & LiveTopics.Sound) != 0;
            WantsFrames = (topics & LiveTopics.Frames) != 0;
        }

        /// <summary>Sends an event for each hop of the last read, which the recognizer has taken in.</summary>
        public void SendSound(BoardHearing hearing, int leds)
        {
            PcPort pc = _pc;
            BoardEar ear = hearing.BoardEar;
            AudioInput input = hearing.Microphone.Input;
            int offset = hearing.Microphone.ChannelOffset, hops = input.Hops, firstHop = (int)hearing.Hops - hops;
            int other = RoughExtremes(input.Pcm, 2 - offset);
            bool inSound = ear.InSound;
            for (int hop = hops > TimelyHops ? hops - ThinnedHops : 0; hop < hops; hop++)
            {
                int heard = ear.ExtremesOf(input, offset, hop);
                SoundEnvelope.Write(pc.Begin(MessageType.Sound, 0), firstHop + hop, offset == 0 ? heard : other, offset == 0 ? other : heard, inSound, leds);
                pc.Send();
            }
        }

        /// <summary>Sends a word's first frame, and then at most one for each read: a second would wait for room in the UART.</summary>
        public void SendFrame(AudioInput input, int index, short[] featuresQ6, int[] costsQ8)
        {
            int read = input.Reads;
            if (index == 0 || read != _frameAtRead)
            {
                _frameAtRead = read;
                ScoredFrame.Write(_pc.Begin(MessageType.Frame, 0), index, featuresQ6, costsQ8);
                _pc.Send();
            }
        }

        public void SendResult(WordResult word, bool wasSent)
        {
            word.Number = _number = (_number + 1) & 0xFFFF;
            word.WasSent = wasSent;
            FieldWriter kept = _kept[_number % _kept.Length];
            kept.Position = 0;
            word.WriteWithPhrase(kept);
            if ((Topics & LiveTopics.Results) != 0)
            {
                WriteResult(_number, _pc.Begin(MessageType.Result, 0));
                _pc.Send();
            }
        }

        /// <summary>False if that result is not kept.</summary>
        public bool WriteResult(int number, FieldWriter payload)
        {
            FieldWriter kept = _kept[number % _kept.Length];
            payload.Bytes(kept.Buffer, 0, kept.Position);
            return kept.Position > 0 && ((_number - number) & 0xFFFF) < _kept.Length;
        }

        /// <summary>For a virtual board. On a real one the call is compiled away.</summary>
        static partial void PresetNumber(ref int number);

        /// <summary>As <see cref="BoardEar.ExtremesOf"/>, from a few samples of the slot that is not listened to, which is enough to tell where a microphone is.</summary>
        private static int RoughExtremes(byte[] pcm, int at)
        {
            int low = short.MaxValue;
            int high = short.MinValue;
            for (; at < ThinnedHops * AudioInput.HopBytes; at += RoughStep * AudioInput.Stride)
            {
                int sample = (short)(pcm[at] | (pcm[at + 1] << 8));
                if (sample < low)
                {
                    low = sample;
                }

                if (sample > high)
                {
                    high = sample;
                }
            }

            return (low & 0xFFFF) | (high << 16);
        }
    }
}
