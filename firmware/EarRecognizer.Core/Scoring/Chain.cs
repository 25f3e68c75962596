namespace EarRecognizer.Core
{
    /// <summary>The paths inside one arc's HMM, moved on by the forward recursion.</summary>
    internal sealed class Chain
    {
        /// <summary>The log-sum table has 32 entries to a bit.</summary>
        private const int LogSumStepShift = 3;

        internal readonly Arc Arc;
        internal readonly int Background;

        /// <summary>For each state, that of the cheapest path in it. Null where paths have none.</summary>
        internal readonly Trail[]? Trails;

        /// <summary>It is moved on for so many more steps. At 0 it is empty.</summary>
        internal int StepsLeft;

        /// <summary>The cost of its last state.</summary>
        internal int EndQ8;

        private readonly HmmLayout _hmms;
        private readonly int[] _statesQ8;
        private readonly int _first;

        public Chain(Arc arc, HmmLayout hmms, int trailLength)
        {
            Arc = arc;
            Background = hmms.Backgrounds[arc.Hmm];
            _hmms = hmms;
            _first = hmms.FirstStates[arc.Hmm];
            _statesQ8 = new int[hmms.FirstStates[arc.Hmm + 1] - _first];
            Trails = trailLength == 0 ? null : Search.NewTrails(_statesQ8.Length, trailLength);
        }

        public void Clear()
        {
            int[] statesQ8 = _statesQ8;
            for (int state = statesQ8.Length; state-- != 0;)
            {
                statesQ8[state] = Search.UnreachedQ8;
            }
        }

        /// <summary>Moves on by a step.</summary>
        /// <param name="entryQ8">The cost of the path that may enter the first state.</param>
        /// <param name="leastStayQ8">Staying in a state costs at least this.</param>
        public void Advance(int entryQ8, Trail? entry, int[] rowsQ8, int backgroundQ8, int leastStayQ8)
        {
            int[] statesQ8 = _statesQ8;
            short[] stayQ8 = _hmms.StayCostsQ8, enterQ8 = _hmms.EnterCostsQ8, rows = _hmms.Rows;
            byte[] logSumQ8 = ScoringTables.LogSumQ8;
            for (int at = statesQ8.Length, state = _first + at, steps = logSumQ8.Length; at-- != 0;)
            {
                int outputQ8 = rowsQ8[rows[--state]] - backgroundQ8, stayedQ8 = stayQ8[state] + outputQ8;
                int enteredQ8 = (at == 0 ? entryQ8 : statesQ8[at - 1]) + enterQ8[state] + outputQ8;
                int gapQ8 = statesQ8[at] + (stayedQ8 < leastStayQ8 ? leastStayQ8 : stayedQ8) - enteredQ8;

                // The cost of either of two paths is the lesser, less what the other adds to its probability.
                if (gapQ8 < 0)
                {
                    enteredQ8 += gapQ8;
                    gapQ8 = -gapQ8;
                }
                else if (entry != null)
                {
                    Trails![at].CopyFrom(at == 0 ? entry : Trails[at - 1]);
                }

                enteredQ8 -= (gapQ8 >>= LogSumStepShift) < steps ? logSumQ8[gapQ8] : 0;
                statesQ8[at] = enteredQ8 > Search.ReachedQ8 ? Search.UnreachedQ8 : enteredQ8 < -Search.ReachedQ8 ? -Search.ReachedQ8 : enteredQ8;
            }

            EndQ8 = statesQ8[statesQ8.Length - 1];
        }
    }
}
