namespace EarRecognizer.Core
{
    /// <summary>
    /// The forward recursion of every left-to-right HMM, on costs: −log2 of a probability.
    /// </summary>
    /// <remarks>
    /// A word may begin and end at any frame, but pays the model's skip cost for each frame of the utterance that it
    /// leaves out, so it wins only if it stands alone. The stop word pays nothing for what came before it,
    /// and the wake word half. In version 1 the skip cost is beyond any path, and the utterance is all the frames.
    /// Costs are held within ±<see cref="UnreachedQ8"/>, and a frame adds under 2^21, so nothing overflows.
    /// </remarks>
    internal sealed class ForwardScorer
    {
        public const int UnreachedQ8 = 1 << 29;

        /// <summary>The log-sum table has 32 entries to a bit.</summary>
        private const int LogSumStepShift = 3;

        /// <summary>A cost beyond this is a path that was never entered.</summary>
        private const int ReachedQ8 = UnreachedQ8 / 2;

        private readonly Model _model;
        private readonly OutputCosts _outputs;
        private readonly int[] _statesQ8;

        /// <summary>For each HMM, the cheapest way through it and the frames since.</summary>
        private readonly int[] _endedQ8;
        private readonly bool[] _isSpotted;
        private readonly int _skipQ8;
        private readonly int _pauseSteps;

        /// <summary>What the utterance so far costs a word that begins now.</summary>
        private int _leadQ8;

        /// <summary>The recent evidence for speech, from 0 to the model's limit. An utterance opens at the limit, and pauses at 0.</summary>
        private int _speechQ8;

        /// <summary>Frames of pause until the utterance ends, or 0 outside one.</summary>
        private int _quietStepsLeft;
        private bool _startsAfresh = true;

        public ForwardScorer(Model model, IMatrixFactory matrices)
        {
            _model = model;
            _outputs = new OutputCosts(model, matrices);
            _statesQ8 = new int[model.Hmms.StayCostsQ8.Length];
            _endedQ8 = new int[model.Hmms.Backgrounds.Length];
            _isSpotted = new bool[_endedQ8.Length];
            _skipQ8 = model.Hmms.SkipCostQ8;
            _pauseSteps = model.Timing.PauseSteps;
            for (int word = 0; word < model.WordCount; word++)
            {
                _isSpotted[word] = model.IsSpotted(word);
            }
        }

        public void Step(byte[] codes, bool isFirst, int[] costsQ8)
        {
            if (isFirst || _startsAfresh)
            {
                Forget();
            }

            _outputs.Look(codes);
            int[] endedQ8 = _endedQ8, firstStates = _model.Hmms.FirstStates, backgrounds = _model.Hmms.Backgrounds, backgroundsQ8 = _outputs.BackgroundsQ8;
            int speechCostQ8 = _outputs.StatesQ8[_statesQ8.Length];
            bool isWoken = false, isQuiet = _quietStepsLeft < _pauseSteps || _pauseSteps == 0;

            // The wait for the rest of a phrase is no part of a word that has ended.
            int skipQ8 = isQuiet && _quietStepsLeft > 0 ? 0 : _skipQ8;
            for (int hmm = 0, hmms = endedQ8.Length; hmm < hmms; hmm++)
            {
                bool isSpotted = _isSpotted[hmm];

                // A noise may last for ever, so no word gains by waiting in it, except a spotted one that was trained against that.
                int background = backgrounds[hmm], leastStayQ8 = isQuiet && (background != 0 || !isSpotted) ? 0 : -UnreachedQ8;
                int entryQ8 = !isSpotted ? _leadQ8 : hmm == _model.WakeWord ? _leadQ8 >> 1 : 0;
                int lastQ8 = Advance(firstStates[hmm], firstStates[hmm + 1] - 1, entryQ8, backgroundsQ8[background], leastStayQ8);
                int beforeQ8 = endedQ8[hmm], skippedQ8 = beforeQ8 + skipQ8;
                costsQ8[hmm] = endedQ8[hmm] = lastQ8 < skippedQ8 || _pauseSteps == 0 ? lastQ8 : skippedQ8;
                if (isSpotted && lastQ8 < 0)
                {
                    // It opens an utterance even where the noise hides that there is speech.
                    speechCostQ8 = _quietStepsLeft == 0 ? -OutputCosts.MaxRowCostQ8 : speechCostQ8;
                    isWoken |= hmm == _model.WakeWord && lastQ8 < beforeQ8;
                }
            }

            if (_pauseSteps == 0)
            {
                _leadQ8 = UnreachedQ8;
                return;
            }

            if (isWoken)
            {
                RestartCommands(costsQ8);
            }

            FollowUtterance(speechCostQ8);
            costsQ8[endedQ8.Length] = 0;
            costsQ8[endedQ8.Length + 1] = _quietStepsLeft == 0 ? 0 : _leadQ8 + _skipQ8;
        }

        private void Forget()
        {
            int[] statesQ8 = _statesQ8, endedQ8 = _endedQ8;
            for (int state = statesQ8.Length; state-- != 0;)
            {
                statesQ8[state] = UnreachedQ8;
            }

            for (int hmm = endedQ8.Length; hmm-- != 0;)
            {
                endedQ8[hmm] = UnreachedQ8;
            }

            _leadQ8 = _speechQ8 = _quietStepsLeft = 0;
            _startsAfresh = false;
        }

        /// <summary>A command may follow the wake word in the same breath. It pays nothing for that word, and is no part of it.</summary>
        private void RestartCommands(int[] costsQ8)
        {
            int[] firstStates = _model.Hmms.FirstStates;
            for (int hmm = 0; hmm < _endedQ8.Length; hmm++)
            {
                if (_isSpotted[hmm])
                {
                    continue;
                }

                costsQ8[hmm] = _endedQ8[hmm] = UnreachedQ8;
                for (int state = firstStates[hmm]; state < firstStates[hmm + 1]; state++)
                {
                    _statesQ8[state] = UnreachedQ8;
                }
            }

            _leadQ8 = 0;
        }

        private void FollowUtterance(int speechCostQ8)
        {
            int limitQ8 = _model.Hmms.SpeechEvidenceQ8, speechQ8 = _speechQ8 - speechCostQ8;
            _speechQ8 = speechQ8 < 0 ? 0 : speechQ8 < limitQ8 ? speechQ8 : limitQ8;
            bool isSpeech = speechQ8 >= limitQ8 || (speechQ8 > 0 && _quietStepsLeft == _pauseSteps);
            _startsAfresh = !isSpeech && _quietStepsLeft == 1;
            _quietStepsLeft = isSpeech ? _pauseSteps : _quietStepsLeft > 0 ? _quietStepsLeft - 1 : 0;
            _leadQ8 = _quietStepsLeft == 0 ? 0 : _leadQ8 < ReachedQ8 ? _leadQ8 + _skipQ8 : _leadQ8;
        }

        /// <summary>Moves one HMM on by a frame, and returns the cost of its last state.</summary>
        private int Advance(int first, int last, int entryQ8, int backgroundQ8, int leastStayQ8)
        {
            int[] statesQ8 = _statesQ8, outputsQ8 = _outputs.StatesQ8;
            short[] stayQ8 = _model.Hmms.StayCostsQ8, enterQ8 = _model.Hmms.EnterCostsQ8;
            byte[] logSumQ8 = ScoringTables.LogSumQ8;
            for (int state = first, steps = logSumQ8.Length; state <= last; state++)
            {
                // The cost of either of two paths is the lesser, less what the other adds to its probability.
                int outputQ8 = outputsQ8[state] - backgroundQ8, enteredQ8 = entryQ8 + enterQ8[state] + outputQ8, stayedQ8 = stayQ8[state] + outputQ8;
                int gapQ8 = (entryQ8 = statesQ8[state]) + (stayedQ8 < leastStayQ8 ? leastStayQ8 : stayedQ8) - enteredQ8;
                int step = (gapQ8 * ((gapQ8 >> 31) | 1)) >> LogSumStepShift;
                int costQ8 = enteredQ8 + (gapQ8 & (gapQ8 >> 31)) - (step < steps ? logSumQ8[step] : 0);
                statesQ8[state] = costQ8 > ReachedQ8 ? UnreachedQ8 : costQ8 < -ReachedQ8 ? -ReachedQ8 : costQ8;
            }

            return statesQ8[last];
        }
    }
}
