using System;
using EarRecognizer.App.Devices;
using EarRecognizer.App.Links;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Native;

namespace EarRecognizer.App.Listening
{
    /// <summary>The recognizer in the C kernel. One call hears a read, scores it and decides.</summary>
    internal sealed partial class NativeEar : BoardEar
    {
        private const int MostWordsPerRead = 4;

        private readonly Model _model;
        private readonly byte[] _bytes;
        private readonly int[] _workspace;
        private readonly int[] _exchange = new int[Exchange.AtDecisions + (MostWordsPerRead * Exchange.DecisionWords)];
        private readonly short[] _featuresQ6 = new short[Framing.FeatureCount];
        private readonly int[] _costsQ8;
        private readonly LiveFeed _feed;
        private readonly int _firstHop;
        private bool _showsSound = true;
        private int _reads;
        private int _words;
        private int _wordsTaken;

        public NativeEar(Model model, long firstHop, LiveFeed feed)
        {
            _model = model;
            _bytes = model.Bytes;
            _workspace = NativeKernel.NewWorkspace(KernelInterop.RecognizerWords(_bytes));
            _costsQ8 = new int[model.HmmCount];
            _feed = feed;
            _firstHop = (int)firstHop;
            int status = KernelInterop.Start(_bytes, _workspace);
            if (status < 0)
            {
                throw NativeKernel.Refusal(status);
            }
        }

        public override bool HearsVoice => (_exchange[Exchange.AtFlags] & Exchange.FlagHearsVoice) != 0;

        public override bool IsAwake => (_exchange[Exchange.AtFlags] & Exchange.FlagIsAwake) != 0;

        public override bool InSound => (_exchange[Exchange.AtFlags] & Exchange.FlagInSound) != 0;

        public override int LevelQ8 => _exchange[Exchange.AtLevelQ8];

        /// <summary>The kernel keeps up, so a read is about as long as the 30 ms that a level spans.</summary>
        public override int PeakQ8 => _exchange[Exchange.AtLevelQ8];

        public override int FloorQ8 => _exchange[Exchange.AtFloorQ8];

        public override long ConstantHops => _exchange[Exchange.AtConstantHops];

        public override void Configure(int thresholdQ15, int wakeWindowHops)
        {
            _exchange[Exchange.AtThresholdQ15] = thresholdQ15;
            _exchange[Exchange.AtWakeWindowHops] = wakeWindowHops;
        }

        public override void Mark(bool isAttending, bool hearsOwnSound) =>
            _exchange[Exchange.AtOrders] = (_exchange[Exchange.AtOrders] & ~(Exchange.OrderAttend | Exchange.OrderOwnSound))
                | (isAttending ? Exchange.OrderAttend : 0) | (hearsOwnSound ? Exchange.OrderOwnSound : 0);

        public override void MarkGap() => Order(Exchange.OrderMarkGap);

        public override void EndWord() => Order(Exchange.OrderEndWord);

        public override void DiscardWords() => Order(Exchange.OrderDiscardWords);

        public override void Hear(AudioInput input, int offset)
        {
            int[] exchange = _exchange;
            if (_showsSound != _feed.WantsSound)
            {
                _showsSound = !_showsSound;
                exchange[Exchange.AtOrders] = exchange[Exchange.AtOrders] ^ Exchange.OrderNoExtremes;
            }

            int words = KernelInterop.Exchange(_bytes, _workspace, input.Pcm, offset, AudioInput.Stride, input.Hops * Framing.Hop, exchange);
            if (MayHaveNews = words != 0 || _feed.WantsFrames)
            {
                _words = words >= 0 ? words : throw NativeKernel.Refusal(words);
                _wordsTaken = 0;
            }

            TraceFrames(exchange[Exchange.AtScoredFrames]);

            // Reading the clock costs as much as a tenth of the loop, so only some reads are timed.
            if ((_reads++ & 3) == 0 && exchange[Exchange.AtScoredFrames] is var frames and not 0)
            {
                int beforeUs = input.BacklogUs;
                TimeFrame((input.CheckBacklog() - beforeUs) / frames);
            }
        }

        /// <summary>A watching PC gets the read's frame after the robot has had its words.</summary>
        public override bool NextWord(AudioInput input, int backlogUs, WordResult word)
        {
            if (_wordsTaken != _words)
            {
                Describe(word, Exchange.AtDecisions + (_wordsTaken++ * Exchange.DecisionWords));
                return true;
            }

            if (_exchange[Exchange.AtFrameIndex] >= 0 && _feed.WantsFrames)
            {
                SendFrame(input);
            }

            return false;
        }

        public override int ExtremesOf(AudioInput input, int offset, int hop) => _exchange[Exchange.AtExtremes + hop];

        /// <summary>For a virtual board. On a real one the call is compiled away.</summary>
        static partial void TraceFrames(int count);

        private void Order(int order) => _exchange[Exchange.AtOrders] = _exchange[Exchange.AtOrders] | order;

        private void Describe(WordResult word, int at)
        {
            int[] exchange = _exchange;
            word.StartHop = _firstHop + exchange[at + Exchange.AtStartHop];
            word.EndHop = _firstHop + exchange[at + Exchange.AtEndHop];
            word.Frames = exchange[at + Exchange.AtFrames];
            word.BestWord = exchange[at + Exchange.AtWord];
            word.Code = exchange[at + Exchange.AtCode];
            word.IsAccepted = exchange[at + Exchange.AtIsAccepted] != 0;
            word.IsWhole = exchange[at + Exchange.AtIsWhole] != 0;
            word.ConfidenceQ15 = exchange[at + Exchange.AtConfidenceQ15];
            word.MarginQ8 = exchange[at + Exchange.AtMarginQ8];
            word.CostsQ8 = _costsQ8;
            Array.Copy(exchange, at + Exchange.AtCostsQ8, _costsQ8, 0, _costsQ8.Length);
            word.Amount = exchange[at + Exchange.AtAmount];
            word.Mode = exchange[at + Exchange.AtMode];
            word.TakesBack = exchange[at + Exchange.AtTakesBack] != 0;
            word.TakeLabels(_model, exchange, at + Exchange.AtLabels, exchange[at + Exchange.AtLabelCount]);
        }

        private void SendFrame(AudioInput input)
        {
            int[] exchange = _exchange;
            short[] featuresQ6 = _featuresQ6;
            for (int i = 0; i < Framing.FeatureCount; i++)
            {
                featuresQ6[i] = (short)exchange[Exchange.AtFrameFeaturesQ6 + i];
            }

            Array.Copy(exchange, Exchange.AtFrameCostsQ8, _costsQ8, 0, _costsQ8.Length);
            _feed.SendFrame(input, exchange[Exchange.AtFrameIndex], featuresQ6, _costsQ8);
            exchange[Exchange.AtFrameIndex] = -1;
        }
    }
}
