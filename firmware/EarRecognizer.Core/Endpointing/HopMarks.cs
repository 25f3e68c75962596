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

        /// <summary>A power of two, and longer than any wait for a decision.</summary>
        private const int Kept = 512;

        /// <summary>Of a longer stretch, only the end is looked at.</summary>
        private const int MostSearched = 160;

        /// <summary>The marks of the next hop. It is a field because it is read on every hop.</summary>
        internal int Next = Attended | Foreign;

        private readonly byte[] _marks = new byte[Kept];

        public void Record(long hop)
        {
            _marks[(int)hop & (Kept - 1)] = (byte)Next;
            Next &= ~Lost;
        }

        /// <summary>Whether any hop from <paramref name="first"/> to <paramref name="last"/> has the mark.</summary>
        public bool Any(int mark, long first, long last)
        {
            byte[] marks = _marks;
            for (int at = (int)last, left = last - first < MostSearched ? (int)(last - first) : MostSearched; left >= 0; left--, at--)
            {
                if ((marks[at & (Kept - 1)] & mark) != 0)
                {
                    return true;
                }
            }

            return false;
        }
    }
}
