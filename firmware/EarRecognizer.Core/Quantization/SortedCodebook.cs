namespace EarRecognizer.Core
{
    /// <summary>
    /// Searches version 2 codewords, where the largest sum is the nearest codeword's. They are sorted by their first
    /// value, so the search goes outwards from the input's and ends where that value alone is too far. That spares the
    /// interpreter most of them. Two share a long, as in <see cref="NarrowCodebook"/>.
    /// </summary>
    internal sealed class SortedCodebook : ICodebook
    {
        // A pair has four weights, and then these.
        private const int Bias = 4;
        private const int LowFirstValue = 5;
        private const int HighFirstValue = 6;
        private const int LowCode = 7;
        private const int HighCode = 8;

        private const int Pairs = Framing.CodeCount / 2;
        private const int WeightValues = 256;
        private const long BothHalves = (1L << 32) + 1;
        private const long SignBits = BothHalves << 31;

        /// <summary>Further from any input than any codeword is.</summary>
        private const long Beyond = 1 << 20;

        private readonly int _firstInput;
        private readonly int _columns;

        /// <summary>In order, between two that end any search.</summary>
        private readonly long[][] _pairs = new long[Pairs + 2][];

        /// <summary>For each first weight from −128 on, how many codewords have a lower one.</summary>
        private readonly int[] _below = new int[WeightValues + 1];

        public SortedCodebook(byte[] modelBytes, CodebookLayout layout)
        {
            _firstInput = layout.FirstInput;
            int columns = _columns = layout.Matrix.Columns, weightsAt = layout.Matrix.WeightsAt;
            int[] biases = layout.Matrix.ReadBiases(modelBytes), below = _below;
            for (int code = 0; code < Framing.CodeCount; code++)
            {
                below[modelBytes[weightsAt + (code * columns)] ^ 0x80]++;
            }

            for (int value = 1; value <= WeightValues; value++)
            {
                below[value] += below[value - 1];
            }

            for (int code = 0, at = weightsAt; code < Framing.CodeCount; code++)
            {
                int place = --below[modelBytes[at] ^ 0x80], half = place & 1;
                long[] pair = _pairs[1 + (place >> 1)] ??= new long[HighCode + 1];
                pair[Bias] += PackedMatrix.InHalf(biases[code], half);
                pair[LowFirstValue + half] = (sbyte)modelBytes[at] * MatrixLayout.CodewordStep;
                pair[LowCode + half] = code;
                for (int column = 0; column < columns; column++)
                {
                    pair[column] += PackedMatrix.InHalf((sbyte)modelBytes[at++], half);
                }
            }

            long[] end = _pairs[0] = _pairs[Pairs + 1] = new long[HighCode + 1];
            end[LowFirstValue] = end[HighFirstValue] = Beyond;
        }

        public byte Search(short[] values, int first)
        {
            int at = first + _firstInput, columns = _columns;
            long x0 = values[at], x1 = columns > 1 ? values[at + 1] : 0, x2 = columns > 2 ? values[at + 2] : 0, x3 = columns > 3 ? values[at + 3] : 0;

            // No pair from `start` up lies below the input's first value. Of the others only the highest may pass it, and that is tried first.
            int above = (values[at] / MatrixLayout.CodewordStep) + (WeightValues / 2) + (x0 < 0 ? 0 : 1);
            int start = 1 + ((_below[above < 0 ? 0 : above < WeightValues ? above : WeightValues] + 1) >> 1);
            long[][] pairs = _pairs;
            long squares = (x0 * x0) + (x1 * x1) + (x2 * x2) + (x3 * x3), reach = Beyond * Beyond / 2;
            long best = 0, largest = -(1 << 30), bar = largest * BothHalves, gap;
            for (int step = -1, nearEnd = HighFirstValue; step < 2; step += 2, nearEnd = LowFirstValue)
            {
                long[] w;
                for (int pair = start + (step >> 1); (gap = (w = pairs[pair])[nearEnd] - x0) * gap <= reach; pair += step)
                {
                    // A half of (bar − sums) is negative where a sum reaches the largest.
                    long sums = w[Bias] + (w[0] * x0) + (w[1] * x1) + (w[2] * x2) + (x3 == 0 ? 0 : w[3] * x3);
                    if (((bar - sums) & SignBits) == 0)
                    {
                        continue;
                    }

                    long low = (int)sums, high = (sums - low) >> 32;
                    bool takesHigh = high > low || (high == low && w[HighCode] < w[LowCode]);
                    long sum = takesHigh ? high : low, code = w[takesHigh ? HighCode : LowCode];
                    if (sum > largest || code < best)
                    {
                        best = code;
                        largest = sum;
                        bar = (sum - 1) * BothHalves;
                        reach = squares - (2 * MatrixLayout.CodewordStep * sum);
                    }
                }
            }

            return (byte)best;
        }
    }
}
