namespace EarRecognizer.Core
{
    /// <summary>Searches a codebook of any width, by one matrix product.</summary>
    internal sealed class WideCodebook : ICodebook
    {
        private readonly IMatrix _matrix;
        private readonly int _firstInput;
        private readonly int[] _likeness = new int[Framing.CodeCount];

        public WideCodebook(IMatrix matrix, int firstInput)
        {
            _matrix = matrix;
            _firstInput = firstInput;
        }

        public byte Search(short[] values, int first)
        {
            int[] likeness = _likeness;
            _matrix.Multiply(values, first + _firstInput, likeness);
            int best = 0;
            for (int code = 1, largest = likeness[0]; code < Framing.CodeCount; code++)
            {
                if (likeness[code] > largest)
                {
                    largest = likeness[code];
                    best = code;
                }
            }

            return (byte)best;
        }
    }
}
