namespace EarRecognizer.Core
{
    /// <summary>What else was true of each of the latest hops. A word is decided some time after it was said.</summary>
    internal sealed class HopMarks
    {
        /// <summary>Audio was lost just before the hop.</summary>
        public const int Lost = 1;

        /// <summary>Words were wanted, as while a talk switch is held.</summary>
        public const int Attended = 2;

        /// <summary>The board itself made no sound.</summary>
        public const int Foreign = 4;

        /// <summary>Of a longer stretch, only the end is looked at.</summary>
        private const int MostSearched = 160;

        /// <summary>The marks of the next hop. It is a field because it is read on every hop.</summary>
        internal int Next = Attended | Foreign;

        private readonly byte[] _marks;
        private readonly int _mask;

        /// <param name="ringHops">A word may wait for its decision for as long as its audio is kept.</param>
        public HopMarks(int ringHops = Recognizer.WordRingHops)
        {
            int kept = 1;
            while (kept < ringHops + (2 * MostSearched))
            {
                kept *= 2;
            }

            _marks = new byte[kept];
            _mask = kept - 1;
        }

        public void Record(long hop)
        {
            _marks[(int)hop & _mask] = (byte)Next;
            Next &= ~Lost;
        }

        /// <summary>Whether any hop from <paramref name="first"/> to <paramref name="last"/> has the mark.</summary>
        public bool Any(int mark, long first, long last)
        {
            byte[] marks = _marks;
            for (int at = (int)last, left = last - first < MostSearched ? (int)(last - first) : MostSearched; left >= 0; left--, at--)
            {
                if ((marks[at & _mask] & mark) != 0)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
