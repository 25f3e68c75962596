using System;

namespace EarRecognizer.Core
{
    internal sealed class PackedMatrixFactory : IMatrixFactory
    {
        public IMatrix Create(byte[] modelBytes, MatrixLayout layout) => new PackedMatrix(modelBytes, layout);

        public ICodebook CreateCodebook(byte[] modelBytes, CodebookLayout layout) =>
            layout.Matrix.Columns <= NarrowCodebook.MaxColumns ? new NarrowCodebook(modelBytes, layout) : new WideCodebook(Create(modelBytes, layout.Matrix), layout.FirstInput);
    }

    /// <summary>The matrix product, shaped for nanoCLR's interpreter.</summary>
    /// <remarks>
    /// There an operation costs the same on a long as on an int, so two rows share one: the first in the
    /// low half and the second in the high half. Every sum fits 32 bits, so they part again exactly.
    /// A local costs far less than an array element, so the columns go in strips whose inputs are held
    /// in locals, and each pair of rows has its own small array of a strip's weights.
    /// </remarks>
    internal sealed class PackedMatrix : IMatrix
    {
        private const int WideStrip = 8;
        private const int NarrowStrip = 4;

        /// <summary>Undoes the borrow that a negative low half takes from the high half.</summary>
        private const long LowSignBit = 1L << 31;

        private readonly int _rows;
        private readonly int _columns;
        private readonly long[] _biases;

        /// <summary>By strip, pair of rows and column, padded with zeros.</summary>
        private readonly long[][][] _strips;
        private readonly short[] _inputs;
        private readonly long[] _sums;

        public PackedMatrix(byte[] modelBytes, MatrixLayout layout)
        {
            _rows = layout.Rows;
            _columns = layout.Columns;
            _biases = new long[(_rows + 1) / 2];
            _sums = new long[_biases.Length];
            int[] biases = layout.ReadBiases(modelBytes);
            for (int row = 0; row < _rows; row++)
            {
                _biases[row >> 1] += InHalf(biases[row], row);
            }

            _strips = new long[(_columns + WideStrip - 1) / WideStrip][][];
            _inputs = new short[_strips.Length * WideStrip];
            for (int strip = 0; strip < _strips.Length; strip++)
            {
                _strips[strip] = Pack(modelBytes, layout, strip * WideStrip);
            }
        }

        /// <summary>A value in its row's half of a long.</summary>
        public static long InHalf(int value, int row) => (long)value << ((row & 1) * 32);

        public void Multiply(short[] input, int first, int[] sums)
        {
            long[] pairSums = _sums;
            Array.Copy(input, first, _inputs, 0, _columns);
            long[] sumsSoFar = _biases;
            int column = 0;
            foreach (long[][] strip in _strips)
            {
                if (strip[0].Length == WideStrip)
                {
                    AddWideStrip(strip, _inputs, column, sumsSoFar, pairSums);
                }
                else
                {
                    AddNarrowStrip(strip, _inputs, column, sumsSoFar, pairSums);
                }

                sumsSoFar = pairSums;
                column += WideStrip;
            }

            int rows = _rows;
            for (int row = 1; row < rows; row += 2)
            {
                long pair = pairSums[row >> 1];
                sums[row - 1] = (int)pair;
                sums[row] = (int)((pair + LowSignBit) >> 32);
            }

            if ((rows & 1) != 0)
            {
                sums[rows - 1] = (int)pairSums[rows >> 1];
            }
        }

        private static long[][] Pack(byte[] modelBytes, MatrixLayout layout, int firstColumn)
        {
            int columns = layout.Columns - firstColumn < WideStrip ? layout.Columns - firstColumn : WideStrip;
            var strip = new long[(layout.Rows + 1) / 2][];
            for (int row = 0; row < layout.Rows; row++)
            {
                long[] weights = strip[row >> 1] ??= new long[columns > NarrowStrip ? WideStrip : NarrowStrip];
                int at = layout.WeightsAt + (row * layout.Columns) + firstColumn;
                for (int column = 0; column < columns; column++)
                {
                    weights[column] += InHalf((sbyte)modelBytes[at + column], row);
                }
            }

            return strip;
        }

        private static void AddWideStrip(long[][] strip, short[] inputs, int at, long[] sumsSoFar, long[] sums)
        {
            long x0 = inputs[at], x1 = inputs[at + 1], x2 = inputs[at + 2], x3 = inputs[at + 3];
            long x4 = inputs[at + 4], x5 = inputs[at + 5], x6 = inputs[at + 6], x7 = inputs[at + 7];
            for (int pair = strip.Length; pair-- != 0;)
            {
                long[] w = strip[pair];
                sums[pair] = sumsSoFar[pair] + (w[0] * x0) + (w[1] * x1) + (w[2] * x2) + (w[3] * x3) + (w[4] * x4) + (w[5] * x5) + (w[6] * x6) + (w[7] * x7);
            }
        }

        private static void AddNarrowStrip(long[][] strip, short[] inputs, int at, long[] sumsSoFar, long[] sums)
        {
            long x0 = inputs[at], x1 = inputs[at + 1], x2 = inputs[at + 2], x3 = inputs[at + 3];
            for (int pair = strip.Length; pair-- != 0;)
            {
                long[] w = strip[pair];
                sums[pair] = sumsSoFar[pair] + (w[0] * x0) + (w[1] * x1) + (w[2] * x2) + (w[3] * x3);
            }
        }
    }
}
