namespace EarRecognizer.Core
{
    /// <summary>
    /// Searches a codebook of up to four columns, where storing and comparing 128 sums would cost the
    /// interpreter more than making them. Two codes share a long, as in <see cref="PackedMatrix"/>.
    /// </summary>
    internal sealed class NarrowCodebook : ICodebook
    {
        public const int MaxColumns = 4;

        private const long BothHalves = (1L << 32) + 1;
        private const long SignBits = BothHalves << 31;

        private readonly int _firstInput;
        private readonly int _columns;

        /// <summary>For each pair of codes, four weights and then the bias.</summary>
        private readonly long[][] _pairs = new long[Framing.CodeCount / 2][];

        public NarrowCodebook(byte[] modelBytes, CodebookLayout layout)
        {
            _firstInput = layout.FirstInput;
            _columns = layout.Matrix.Columns;
            int[] biases = layout.Matrix.ReadBiases(modelBytes);
            for (int code = 0, at = layout.Matrix.WeightsAt; code < Framing.CodeCount; code++)
            {
                long[] pair = _pairs[code >> 1] ??= new long[MaxColumns + 1];
                pair[MaxColumns] += PackedMatrix.InHalf(biases[code], code);
                for (int column = 0; column < _columns; column++)
                {
                    pair[column] += PackedMatrix.InHalf((sbyte)modelBytes[at++], code);
                }
            }
        }

        public byte Search(short[] values, int first)
        {
            int at = first + _firstInput;
            int columns = _columns;
            long x0 = values[at], x1 = columns > 1 ? values[at + 1] : 0, x2 = columns > 2 ? values[at + 2] : 0, x3 = columns > 3 ? values[at + 3] : 0;

            // Sums lie within ±2^30, so a half of (bar − sums) is negative exactly where a sum beats the largest.
            long[][] pairs = _pairs;
            int best = 0;
            int largest = -(1 << 30);
            long bar = largest * BothHalves;
            for (int pair = 0; pair < Framing.CodeCount / 2; pair++)
            {
                long[] w = pairs[pair];
                long sums = w[MaxColumns] + (w[0] * x0) + (w[1] * x1) + (w[2] * x2) + (x3 == 0 ? 0 : w[3] * x3);
                if (((bar - sums) & SignBits) == 0)
                {
                    continue;
                }

                int low = (int)sums, high = (int)((sums - low) >> 32);
                best = (2 * pair) + (high > low ? 1 : 0);
                largest = high > low ? high : low;
                bar = largest * BothHalves;
            }

            return (byte)best;
        }
    }
}
