using System;

namespace EarRecognizer.Core
{
    /// <summary>
    /// Asks of the search's best path whether its lead is enough for what it would do. The stop word and the wake word are
    /// answered as soon as they are heard, and any other word when its utterance has ended.
    /// </summary>
    public sealed class Decider
    {
        public const int CertainQ15 = 32768;

        /// <summary>Ten seconds.</summary>
        public const int DefaultWakeWindowHops = 667;

        /// <summary>Speech that lasts longer, 1.05 s, is talk. Half of it lies between a spotted word and its repetition.</summary>
        private const int WordHops = 70;

        /// <summary>Less speech than this is a breath or a click, and gets no answer.</summary>
        private const int LeastSpeechHops = 5;

        /// <summary>A spotted word is answered when its cost stops falling, or at once from this confidence, 99%.</summary>
        private const int SureQ15 = 32440;

        /// <summary>A word that is 8 dB louder than the speech before it is not doubted for that: it was a noise or somebody else. A decibel is 52 in c0.</summary>
        private const int StandsOutQ6 = 8 * 52;

        /// <summary>That speech's level is forgotten by 2 dB with each quieter utterance.</summary>
        private const int FadeQ6 = 2 * 52;

        private const long NotSpent = long.MaxValue;
        private const long LongAgo = long.MinValue / 2;

        private readonly Model _model;
        private readonly HopMarks _marks;
        private readonly int[] _lastCostsQ8;

        /// <summary>When each word was spotted, until it has died away and may count again.</summary>
        private readonly long[] _spentHops;
        private Context _context;
        private long _contextHop = LongAgo;
        private int _contextLevelQ6;
        private int _levelQ6;
        private int _thresholdQ15;
        private long _startHop;
        private long _wokenHop = LongAgo;
        private int _lastWord = Model.NoWord;

        /// <summary>The last word that was spotted in this utterance, unless an earlier one was the stop word.</summary>
        private int _spottedWord;

        internal Decider(Model model, HopMarks marks)
        {
            _model = model;
            _marks = marks;
            _thresholdQ15 = model.ThresholdQ15;
            _lastCostsQ8 = new int[model.WordCount];
            _spentHops = new long[model.WordCount];
            _context = model.Graph.Contexts[0];
        }

        /// <summary>The least confidence that is accepted, from 0 to <see cref="CertainQ15"/>. It starts as the model's.</summary>
        public int ThresholdQ15
        {
            get => _thresholdQ15;
            set => _thresholdQ15 = value >= 0 && value <= CertainQ15 ? value : throw new ArgumentOutOfRangeException(nameof(value));
        }

        /// <summary>With a wake word, a command must start within this many hops of it or of the last command. With 0 none needs it.</summary>
        public int WakeWindowHops { get; set; } = DefaultWakeWindowHops;

        /// <summary>The mode whose phrases count, as an index into <see cref="Model.Modes"/>.</summary>
        public int Mode { get; private set; }

        /// <summary>Whether an utterance has begun and not ended.</summary>
        internal bool IsOpen { get; private set; }

        /// <summary>A word that began before this hop is passed over.</summary>
        internal long WantedFromHop { get; set; } = long.MinValue;

        /// <summary>Whether a command that starts at this hop counts.</summary>
        public bool IsAwakeAt(long hop) => _model.WakeWord == Model.NoWord || WakeWindowHops == 0 || hop - _wokenHop <= WakeWindowHops;

        /// <summary>A missed stop is the worst miss, so the stop word needs only the model's share of the threshold.</summary>
        internal static int ThresholdForQ15(Model model, int word, int thresholdQ15) => model.Codes[word] == model.StopCode ? (thresholdQ15 * model.StopShareQ15) >> 15 : thresholdQ15;

        internal void Open(long startHop)
        {
            IsOpen = true;
            _startHop = startHop;
            _levelQ6 = short.MinValue;
            _spottedWord = Model.NoWord;
            foreach (int word in _model.SpottedWords)
            {
                _lastCostsQ8[word] = Search.UnreachedQ8;
                _spentHops[word] = NotSpent;
            }

            while (_context.HoldHops != 0 && startHop - _contextHop >= _context.HoldHops)
            {
                Enter(_context.AfterSilence, _contextHop + _context.HoldHops);
            }
        }

        internal void Abandon() => IsOpen = false;

        /// <summary>Looks at one frame of the utterance. True if <paramref name="decision"/> now holds a spotted word.</summary>
        /// <param name="levelQ6">The frame's c0.</param>
        internal bool Spot(int[] costsQ8, int levelQ6, long hop, int frames, Decision decision)
        {
            _levelQ6 = levelQ6 > _levelQ6 ? levelQ6 : _levelQ6;
            foreach (int word in _model.SpottedWords)
            {
                int costQ8 = costsQ8[word], lastCostQ8 = _lastCostsQ8[word];
                _lastCostsQ8[word] = costQ8;
                if (costQ8 >= 0 && _spentHops[word] <= hop - (WordHops / 2))
                {
                    _spentHops[word] = NotSpent;
                }

                if (costQ8 >= 0 || _spentHops[word] != NotSpent)
                {
                    continue;
                }

                long startHop = hop - _startHop < WordHops ? _startHop : hop + 1 - WordHops;
                int confidenceQ15 = Confidence.LogisticQ15(LogOddsQ8(word, -costQ8, frames));
                if (confidenceQ15 < ThresholdForQ15(_model, word, _thresholdQ15) || (costQ8 < lastCostQ8 && confidenceQ15 < SureQ15) || !IsWhole(startHop, hop))
                {
                    continue;
                }

                _spentHops[word] = hop;
                _spottedWord = Stops(_spottedWord) ? _spottedWord : word;
                Describe(decision, startHop, hop + 1, frames, word, -costQ8, confidenceQ15);
                decision.IsWhole = decision.IsAccepted = true;
                return Answer(decision);
            }

            return false;
        }

        /// <summary>Ends the utterance. True if <paramref name="decision"/> now holds its answer.</summary>
        /// <param name="report">The search's <see cref="Report"/>.</param>
        /// <param name="endHop">The hop after the last one with speech.</param>
        /// <param name="lastHop">The last hop that was heard of it.</param>
        /// <param name="isScored">False if some of its frames could not be scored.</param>
        /// <param name="isNoise">It was steady, as a motor is. Only a stop that is held so long counts.</param>
        internal bool Close(int[] report, long endHop, long lastHop, int frames, bool isScored, Decision decision, bool isNoise = false)
        {
            IsOpen = false;
            endHop = endHop > _startHop ? endHop : _startHop + 1;
            int best = Report.BestWord(report, _model), at = _model.HmmCount;
            bool isWhole = isScored && IsWhole(_startHop, lastHop), hasPath = report.Length > at && frames > 0;

            // With fewer frames than states, no HMM has reached its end.
            bool counts = isWhole && frames > 0 && report[best] < Search.UnreachedQ8;
            int marginQ8 = counts ? MarginQ8(report, best) : 0;
            long logOddsQ8 = counts ? LogOddsQ8(best, marginQ8, frames) : 0;
            int confidenceQ15 = counts ? Confidence.LogisticQ15(logOddsQ8) : 0;
            bool isAccepted = counts && confidenceQ15 >= ThresholdForQ15(_model, best, _thresholdQ15) && (!isNoise || Stops(best));
            if (!isAccepted && (isNoise || endHop - _startHop < LeastSpeechHops))
            {
                return false;
            }

            // The stop word wins over whatever was said with it, and a wake word alone has had its answer too.
            bool isAnswered = Stops(_spottedWord) || (_spottedWord != Model.NoWord && (!isAccepted || best == _spottedWord));
            bool takesBack = !isAccepted && counts && _context.TakeBackQ8 != Context.Never && logOddsQ8 >= _context.TakeBackQ8 && best != _lastWord;
            int word = isAnswered ? _spottedWord : isAccepted ? best : Model.NoWord;
            bool hesitates = word == Model.NoWord && hasPath && report[at + Report.AtHesitates] != 0 && endHop - _startHop <= WordHops;
            if (!hesitates)
            {
                _contextLevelQ6 = _context.DoubtQ8 > 0 && _contextLevelQ6 - FadeQ6 > _levelQ6 ? _contextLevelQ6 - FadeQ6 : _levelQ6;

                // What follows a word that was passed over may be the rest of it.
                Enter(ContextAfter(_startHop < WantedFromHop ? Model.NoWord : word, endHop - _startHop), endHop);
            }

            if (isAnswered)
            {
                return false;
            }

            bool followsWake = _spottedWord != Model.NoWord && _wokenHop > _startHop && _wokenHop < endHop;
            Describe(decision, followsWake ? _wokenHop : _startHop, endHop, frames, best, marginQ8, confidenceQ15);
            decision.IsWhole = isWhole;
            decision.IsAccepted = isAccepted;
            decision.TakesBack = takesBack;
            if (hasPath)
            {
                decision.Amount = report[at + Report.AtAmount];
                Array.Copy(report, at + Report.AtLabels, decision.Labels, 0, decision.LabelCount = report[at + Report.AtLabelCount]);
            }

            return Answer(decision);
        }

        private static void Describe(Decision decision, long startHop, long endHop, int frames, int word, int marginQ8, int confidenceQ15)
        {
            decision.StartHop = startHop;
            decision.EndHop = endHop;
            decision.Frames = frames;
            decision.BestWord = word;
            decision.MarginQ8 = marginQ8;
            decision.ConfidenceQ15 = confidenceQ15;
            decision.Amount = Decision.NoAmount;
            decision.LabelCount = 0;
            decision.TakesBack = false;
        }

        /// <summary>Gives the decision its code. False for a word that nobody wants, and for the board's own beeps.</summary>
        private bool Answer(Decision decision)
        {
            int word = decision.BestWord;
            bool stops = decision.IsAccepted && Stops(word);
            if (decision.StartHop < WantedFromHop || !_marks.Any(HopMarks.Attended, decision.StartHop, decision.EndHop - 1)
                || (!(stops && _model.IsSpotted(word)) && !_marks.Any(HopMarks.Foreign, decision.StartHop, decision.EndHop - 1)))
            {
                return false;
            }

            bool isAwake = decision.IsWake || IsAwakeAt(decision.StartHop);
            decision.IsAccepted &= isAwake || stops;
            decision.Code = decision.IsAccepted ? _model.Codes[word] : isAwake ? RobotCodes.NotRecognized : RobotCodes.None;
            if (decision.IsAccepted)
            {
                _lastWord = word;
                _wokenHop = isAwake ? decision.EndHop : _wokenHop;
                _context = decision.IsWake ? _model.Graph.Contexts[_context.AfterWake] : _context;
                Mode = _model.Graph.NextModes[word] == WordGraph.SameMode ? Mode : _model.Graph.NextModes[word];
            }

            decision.Mode = Mode;
            return true;
        }

        private bool Stops(int word) => word != Model.NoWord && _model.Codes[word] == _model.StopCode;

        private bool IsWhole(long startHop, long lastHop) => !_marks.Any(HopMarks.Lost, startHop - Framing.HopsPerFrame, lastHop);

        /// <summary>The stop word is never doubted for what came before it.</summary>
        private long LogOddsQ8(int word, int marginQ8, int frames) =>
            Confidence.LogOddsQ8(_model, marginQ8, frames) - (Stops(word) || (_context.DoubtQ8 > 0 && _levelQ6 - _contextLevelQ6 >= StandsOutQ6) ? 0 : _context.DoubtQ8);

        /// <summary>The word's lead over the next word and over "anything else", and no more than its own path is sure of.</summary>
        private int MarginQ8(int[] report, int best)
        {
            int rivalQ8 = Search.UnreachedQ8;
            for (int hmm = _model.RivalCount; hmm-- != 0;)
            {
                rivalQ8 = hmm != best && hmm != _model.WakeWord && report[hmm] < rivalQ8 ? report[hmm] : rivalQ8;
            }

            int leadQ8 = report.Length > _model.HmmCount ? report[_model.HmmCount + Report.AtLeadQ8] : Trail.SureQ8;
            return rivalQ8 - report[best] < leadQ8 ? rivalQ8 - report[best] : leadQ8;
        }

        private int ContextAfter(int word, long speechHops) =>
            word == Model.NoWord || Stops(word) ? (speechHops > WordHops ? _context.AfterTalk : _context.AfterWord)
            : word == _model.WakeWord ? _context.AfterWake : _context.AfterCommand;

        private void Enter(int context, long hop)
        {
            _context = _model.Graph.Contexts[context];
            _contextHop = hop;
        }
    }
}
