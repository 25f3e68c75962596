using EarRecognizer.App.Devices;
using EarRecognizer.Core;
using EarRecognizer.Link;

namespace EarRecognizer.App.Links
{
    /// <summary>Tells a watching PC what is heard. Sound and frames give way when audio is waiting; results never do.</summary>
    internal sealed partial class LiveFeed
    {
        // With this much audio waiting most sound and frames are left out, so that watching never starves the scoring.
        private const int ThinningBacklogUs = 120000;
        private const int ThinnedToOneIn = 4;

        // A prime, so that a test tone is not met at the same phase each time.
        private const int RoughStep = 29;

        private readonly PcPort _pc;
        private readonly WordResult _result = new();
        private readonly FieldWriter[] _kept = new FieldWriter[PcLink.KeptResults];
        private int _frameAtRead;

        public LiveFeed(PcPort pc)
        {
            _pc = pc;
            PresetNumber(_result);
            for (int i = 0; i < _kept.Length; i++)
            {
                _kept[i] = new FieldWriter(new byte[PcLink.MaxPayload]);
            }
        }

        public LiveTopics Topics { get; private set; }

        public bool WantsSound { get; private set; }

        public bool WantsFrames { get; private set; }

        public int LatestResult => _result.Number;

        public void Watch(LiveTopics topics)
        {
            Topics = topics;
            WantsSound = (topics & LiveTopics.Sound) != 0;
            WantsFrames = (topics & LiveTopics.Frames) != 0;
        }

        /// <summary>Sends an event for each hop of the last read, which <paramref name="listener"/> has taken in.</summary>
        public void SendSound(Microphone microphone, Listener listener, int leds)
        {
            AudioInput input = microphone.Input;
            if (input.BacklogUs >= ThinningBacklogUs && input.Reads % ThinnedToOneIn != 0)
            {
                return;
            }

            PcPort pc = _pc;
            short[] ring = listener.Ring;
            bool inWord = listener.InWord;
            bool hearsLeft = microphone.ChannelOffset == 0;
            int other = RoughExtremes(input.Pcm, hearsLeft ? 2 : 0);
            for (long end = listener.Hops, hop = end - AudioInput.HopsPerRead; hop < end; hop++)
            {
                int heard = Extremes(ring, listener.PositionOf(hop));
                SoundEnvelope.Write(pc.Begin(MessageType.Sound, 0), (int)hop, hearsLeft ? heard : other, hearsLeft ? other : heard, inWord, leds);
                pc.Send();
            }
        }

        /// <summary>Sends a word's first frame, and then at most one for each read: a second would wait for room in the UART.</summary>
        public void SendFrame(AudioInput input, Recognizer recognizer)
        {
            int index = recognizer.ScoredFrames - 1;
            int read = input.Reads;
            if (index == 0 || (read != _frameAtRead && (input.BacklogUs < ThinningBacklogUs || read % ThinnedToOneIn == 0)))
            {
                _frameAtRead = read;
                ScoredFrame.Write(_pc.Begin(MessageType.Frame, 0), index, recognizer.FeaturesQ6, recognizer.CostsQ8);
                _pc.Send();
            }
        }

        public void SendResult(Recognizer recognizer, bool wasSent)
        {
            _result.Number = (_result.Number + 1) & 0xFFFF;
            _result.WasSent = wasSent;
            _result.Describe(recognizer);
            FieldWriter kept = _kept[_result.Number % _kept.Length];
            kept.Position = 0;
            _result.Write(kept);
            if ((Topics & LiveTopics.Results) != 0)
            {
                WriteResult(_result.Number, _pc.Begin(MessageType.Result, 0));
                _pc.Send();
            }
        }

        /// <summary>False if that result is not kept.</summary>
        public bool WriteResult(int number, FieldWriter payload)
        {
            FieldWriter kept = _kept[number % _kept.Length];
            payload.Bytes(kept.Buffer, 0, kept.Position);
            return kept.Position > 0 && ((_result.Number - number) & 0xFFFF) < _kept.Length;
        }

        /// <summary>For a virtual board. On a real one the call is compiled away.</summary>
        static partial void PresetNumber(WordResult result);

        /// <summary>The least sample of a hop in the low half, and the most in the high. Ordering a pair first saves a comparison.</summary>
        private static int Extremes(short[] ring, int at)
        {
            int low = short.MaxValue;
            int high = short.MinValue;
            int first;
            int second;
            for (int end = at + Framing.Hop; at < end; at += 2)
            {
                if ((first = ring[at]) < (second = ring[at + 1]))
                {
                    if (first < low)
                    {
                        low = first;
                    }

                    if (second > high)
                    {
                        high = second;
                    }
                }
                else
                {
                    if (second < low)
                    {
                        low = second;
                    }

                    if (first > high)
                    {
                        high = first;
                    }
                }
            }

            return (low & 0xFFFF) | (high << 16);
        }

        /// <summary>The same for a whole read, from a few samples of the slot that is not listened to, which is enough to tell where a microphone is.</summary>
        private static int RoughExtremes(byte[] pcm, int at)
        {
            int low = short.MaxValue;
            int high = short.MinValue;
            for (; at < AudioInput.ReadBytes; at += RoughStep * AudioInput.Stride)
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
