using System;

namespace EarRecognizer.Core
{
    /// <summary>
    /// The whole chain: call <see cref="Feed"/>, then <see cref="Step"/> until it is idle or as time
    /// allows. The results are the same for any chunk size, live or not, and nothing is allocated.
    /// </summary>
    /// <remarks>
    /// <see cref="Listener"/> keeps the audio, <see cref="FramePicker"/> picks the frames to score, the kernel scores
    /// them, and <see cref="Decider"/> answers.
    /// </remarks>
    public sealed class Recognizer
    {
        /// <summary>The smallest ring that serves live scoring, which looks back at a word's start.</summary>
        public const int LiveRingHops = 32;

        /// <summary>The smallest ring that holds the longest word with its lead-in.</summary>
        public const int WordRingHops = Endpointer.DeadlineHops + Timing.MaxLeadHops + Framing.HopsPerFrame + 1;

        /// <summary>An utterance opens when about this much of it has been heard.</summary>
        private const int OnsetHops = 5;

        private readonly ISignalKernel _kernel;
        private readonly Listener _listener;
        private readonly FramePicker _frames;
        private readonly Decider _decider;
        private readonly int[] _costsQ8;

        /// <summary>The same array, where the <see cref="Report"/> has no more than the costs.</summary>
        private readonly int[] _report;
        private readonly int _speechDelayHops;
        private long _cutHop = long.MaxValue;
        private bool _isCut;
        private bool _hasDecision;

        /// <param name="live">Score frames as they arrive, rather than once the word has ended.</param>
        /// <param name="ringHops">How much audio to keep. A word whose audio is overwritten before it is scored is rejected.</param>
        /// <param name="firstHop">The number to give the first hop.</param>
        public Recognizer(Model model, ISignalKernel kernel, bool live, int ringHops, long firstHop = 0)
            : this(model, kernel, live, ringHops, firstHop, answersSounds: model.Version == 1)
        {
        }

        private Recognizer(Model model, ISignalKernel kernel, bool live, int ringHops, long firstHop, bool answersSounds, bool dropsUnheardHops = false)
        {
            if (ringHops < (live ? LiveRingHops : WordRingHops))
            {
                throw new ArgumentOutOfRangeException(nameof(ringHops), "The ring is too small for a word.");
            }

            kernel.Load(model);
            Timing timing = model.Timing;
            _kernel = kernel;
            _listener = new Listener(kernel, ringHops, firstHop, timing.HopsPerFrame, timing.TailHops > Endpointer.PauseHops ? timing.TailHops : Endpointer.PauseHops, dropsUnheardHops);
            _frames = new FramePicker(model, _listener, live, answersSounds);
            _decider = new Decider(model, _listener.Marks);
            _costsQ8 = new int[model.HmmCount];
            _report = Report.LengthFor(model) == _costsQ8.Length ? _costsQ8 : new int[Report.LengthFor(model)];
            _speechDelayHops = timing.HangoverHops + ((timing.PauseSteps - 1) * timing.HopsPerStep) + (OnsetHops / 2);
            Model = model;
            Decision = new Decision(model);
            Codes = new byte[model.StreamCount];
        }

        public Model Model { get; }

        public Listener Listener => _listener;

        public Decider Decider => _decider;

        /// <summary>The latest decision. The object is reused.</summary>
        public Decision Decision { get; }

        /// <summary>Frames of the current word that have been scored.</summary>
        public int ScoredFrames { get; private set; }

        /// <summary>The cepstra of the frame that was scored last.</summary>
        public short[] FeaturesQ6 { get; } = new short[Framing.FeatureCount];

        /// <summary>Its code in each stream.</summary>
        public byte[] Codes { get; }

        /// <summary>
        /// The cost so far, in bits, of each word and then of each "other" model. Lowest is likeliest. From version 2 on
        /// "anything else" costs 0, and silence costs more than 0 exactly while an utterance is open.
        /// </summary>
        public int[] CostsQ8 => _costsQ8;

        /// <inheritdoc cref="Report.AtStates"/>
        internal int SearchedStates => _report == _costsQ8 ? 0 : _report[_costsQ8.Length + Report.AtStates];

        /// <summary>Whether someone is speaking now, as far as that can be told before the word is scored.</summary>
        public bool HearsVoice => Model.ScoresEveryFrame ? _decider.IsOpen : _listener.Endpointer.HasSound;

        /// <summary>Clear it while words are not wanted, as when a talk switch is up. A word counts if it was set during any of it.</summary>
        public bool IsAttending
        {
            get => (_listener.Marks.Next & HopMarks.Attended) != 0;
            set => Mark(HopMarks.Attended, value);
        }

        /// <summary>Set it while the microphone may hear your own beeps. A sound that lies wholly in that time gets no answer, unless it is a spotted stop.</summary>
        public bool HearsOwnSound
        {
            get => (_listener.Marks.Next & HopMarks.Foreign) == 0;
            set => Mark(HopMarks.Foreign, !value);
        }

        /// <summary>A live recognizer for recording takes: it answers each sound once, when it has ended, whatever the model makes of it.</summary>
        public static Recognizer ForTakes(Model model, ISignalKernel kernel, int ringHops, long firstHop) => new Recognizer(model, kernel, live: true, ringHops, firstHop, answersSounds: true);

        /// <summary>A live recognizer that keeps only the hops which its model hears, and so with a light model needs half the memory. Its ring is no recording.</summary>
        public static Recognizer ForLittleMemory(Model model, ISignalKernel kernel, int ringHops, long firstHop) =>
            new Recognizer(model, kernel, live: true, ringHops, firstHop, answersSounds: model.Version == 1, dropsUnheardHops: true);

        /// <summary>
        /// Takes 16-bit little-endian samples that lie <paramref name="stride"/> bytes apart, up to the
        /// end of the next hop, and says how many of <paramref name="count"/> it took. Whole hops are fastest.
        /// </summary>
        public int Feed(byte[] pcm, int offset, int count, int stride)
        {
            int taken = _listener.Feed(pcm, offset, count, stride, out bool soundEnded);
            if (soundEnded)
            {
                _frames.QueueSound();
            }

            return taken;
        }

        /// <summary>Scores waiting frames up to the next that belongs to a word, or gives the next decision.</summary>
        public StepOutcome Step()
        {
            StepOutcome outcome;
            do
            {
                outcome = StepOneFrame();
            }
            while (outcome == StepOutcome.PassedFrame);
            return outcome;
        }

        /// <summary>As <see cref="Step"/>, but it returns after any frame, for a caller that must soon be back at its audio.</summary>
        public StepOutcome StepOneFrame()
        {
            while (!_hasDecision)
            {
                Pick pick = _frames.Next();
                if (pick == Pick.Nothing)
                {
                    return StepOutcome.Idle;
                }

                if (pick == Pick.Frame)
                {
                    return ScoreFrame() ? StepOutcome.ScoredFrame : StepOutcome.PassedFrame;
                }

                EndRun();
            }

            _hasDecision = false;
            return StepOutcome.Decided;
        }

        /// <summary>Audio was lost just before the next sample. A word that the hole touches is rejected.</summary>
        public void MarkGap() => Mark(HopMarks.Lost, true);

        /// <summary>Ends the open word now, as when the talk switch is let go.</summary>
        public void EndWord()
        {
            if (_frames.TakesAll)
            {
                // The model has yet to finish with what was just said.
                _cutHop = _listener.Hops + Model.Timing.HangoverHops;
            }
            else if (_listener.Endpointer.Close())
            {
                _frames.QueueSound();
            }
        }

        /// <summary>Passes over the open word and those that wait, and keeps the noise floor.</summary>
        public void DiscardWords()
        {
            // An open word runs on. If it were cut here, its rest would pass for a word.
            _decider.WantedFromHop = _listener.Hops;
            _frames.ForgetEndedSounds();
        }

        /// <summary>
        /// For a caller that cannot keep up: gives up what still waits of noise, of talk, and of all but the
        /// newest sounds, so that the latest word is answered soon. What is given up is rejected.
        /// </summary>
        public void CatchUp() => _frames.CatchUp();

        private void Mark(int mark, bool isSet) => _listener.Marks.Next = isSet ? _listener.Marks.Next | mark : _listener.Marks.Next & ~mark;

        private void EndRun()
        {
            if (_frames.Index < 0)
            {
                // None of it could be scored, but it is still answered.
                Open(_frames.StartHop, _frames.StartHop);
            }

            _hasDecision = _decider.IsOpen && _decider.Close(_report, _frames.EndHop, _frames.Hop, ScoredFrames, _frames.IsWhole, Decision, _frames.IsNoise);
        }

        private void Open(long startHop, long firstFrameHop)
        {
            _decider.Open(startHop);
            Decision.FirstFrameHop = firstFrameHop;
            ScoredFrames = 0;
        }

        /// <summary>Returns how long the search has waited for the rest of a phrase.</summary>
        private int Score(int position, int index)
        {
            int[] report = _report;
            if (report == _costsQ8)
            {
                _kernel.Score(_listener.Ring, position, index, FeaturesQ6, Codes, report);
                return 0;
            }

            int at = _costsQ8.Length;
            report[at + Report.AtMode] = _decider.Mode;
            _kernel.Score(_listener.Ring, position, index, FeaturesQ6, Codes, report);
            Array.Copy(report, _costsQ8, at);
            return report[at + Report.AtWaitedHops];
        }

        /// <summary>True if the frame belongs to an utterance.</summary>
        private bool ScoreFrame()
        {
            FramePicker frames = _frames;
            Decider decider = _decider;
            long hop = frames.Hop;
            int waitedHops = Score(_listener.FramePositionOf(hop), frames.Index);
            if (frames.Index == 0)
            {
                decider.Abandon();
            }

            bool isSpeech = frames.AnswersSounds || _costsQ8[_costsQ8.Length - 1] > 0;
            _isCut = isSpeech && (_isCut || (hop == _cutHop && decider.IsOpen));
            if (!isSpeech || _isCut)
            {
                _hasDecision = decider.IsOpen && decider.Close(_report, hop + 1 - _speechDelayHops - waitedHops, hop, ScoredFrames, isScored: true, Decision);
                return false;
            }

            if (!decider.IsOpen)
            {
                bool opensWithSound = frames.AnswersSounds || (frames.Index == 0 && !frames.TakesAll);
                Open(opensWithSound ? frames.StartHop : hop - OnsetHops, hop);
            }

            ScoredFrames = (ScoredFrames % int.MaxValue) + 1;
            _hasDecision = !frames.AnswersSounds && decider.Spot(_costsQ8, FeaturesQ6[0], hop, ScoredFrames, Decision);
            return true;
        }
    }
}
