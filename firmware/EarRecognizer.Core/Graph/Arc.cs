namespace EarRecognizer.Core
{
    /// <summary>A way from one node to another, through an HMM or at once. It has fields, which cost the interpreter less than properties.</summary>
    internal sealed class Arc
    {
        public const int None = -1;

        public const int RestartsFlag = 1;
        public const int GainsInQuietFlag = 2;

        /// <summary>The file has costs in sixteenths of a bit.</summary>
        public const int CostShift = 4;

        public const int MaxTimes = 100;

        internal int From;
        internal int To;
        internal int Hmm = None;

        /// <summary>The word or tag that a path has passed by taking it.</summary>
        internal int Label = None;

        /// <summary>The phrase begins anew here, and what was said before no longer counts.</summary>
        internal bool Restarts;

        /// <summary>A noise may last for ever, so no other arc gains by staying in a state while nobody speaks.</summary>
        internal bool GainsInQuiet;

        internal int CostQ8;

        /// <summary>By how much its word, or what a restart drops, may fall short of "anything else".</summary>
        internal int SlackQ8;

        /// <summary>A path's value is multiplied by the first, and then gets the second.</summary>
        internal int Times = 1;

        internal int Plus;

        /// <summary>The amounts with which it may be taken.</summary>
        internal int LeastAmount;

        internal int MostAmount = Trail.AmountMask;

        public Arc(int from, int to)
        {
            From = from;
            To = to;
        }

        public Arc(ModelCursor cursor, int nodes, int hmms, int labels)
            : this(cursor.Int16("arc", 0, nodes - 1), cursor.Int16("arc", 0, nodes - 1))
        {
            Hmm = cursor.Int16("arc", None, hmms - 1);
            Label = cursor.Int16("arc", None, labels - 1);
            int flags = cursor.Int16("arc", 0, RestartsFlag | GainsInQuietFlag);
            Restarts = (flags & RestartsFlag) != 0;
            GainsInQuiet = (flags & GainsInQuietFlag) != 0;
            CostQ8 = cursor.Int16("arc", short.MinValue, short.MaxValue) << CostShift;
            SlackQ8 = cursor.Int16("arc", short.MinValue, short.MaxValue) << CostShift;
            Times = cursor.Int16("arc", 0, MaxTimes);
            Plus = cursor.Int16("arc", 0, short.MaxValue);
            LeastAmount = cursor.Int16("arc", 0, Trail.AmountMask);
            MostAmount = cursor.Int16("arc", 0, Trail.AmountMask);
        }
    }
}
