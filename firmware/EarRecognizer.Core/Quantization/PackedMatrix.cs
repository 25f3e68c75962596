using System;

namespace EarRecognizer.Core
{
    internal sealed class PackedMatrixFactory : IMatrixFactory
    {
        public IChannels? ChannelsOf(LayerLayout layout) => null;

        public IMatrix Create(byte[] modelBytes, MatrixLayout layout) => new PackedMatrix(modelBytes, layout);

        public ICodebook CreateCodebook(byte[] modelBytes, CodebookLayout layout) =>
            layout.Matrix.BiasesAt == 0 && layout.Matrix.Columns == 1 ? new LineCodebook(modelBytes, layout)
            : layout.Matrix.BiasesAt == 0 ? new SortedCodebook(modelBytes, layout)
            : layout.Matrix.Columns <= NarrowCodebook.MaxColumns ? new NarrowCodebook(modelBytes, layout)
            : new WideCodebook(Create(modelBytes, layout.Matrix), layout.FirstInput);
    }

    /// <summary>The matrix product, shaped for nanoCLR's interpreter.</summary>
    /// <remarks>
    /// There an operation costs the same on a long as on an int, so two rows share one: the first in the
    /// low half and the second in the high half. Every sum fits 32 bits, so they part again exactly.
    /// A local costs far less than an array element, so the columns go in strips whose inputs are held
    /// in locals, and each pair of rows has its own small array of a strip's weights. Each pass over
    /// the rows costs as much as two columns, so the strips are as wide as the columns allow: 32, 16, 8 or 4.
    /// </remarks>
    internal sealed class PackedMatrix : IMatrix
    {
        private const int WidestStrip = 32;
        private const int NarrowestStrip = 4;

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

            int padded = (_columns + NarrowestStrip - 1) / NarrowestStrip * NarrowestStrip, strips = 0;
            for (int column = 0; column < padded; column += WidthFor(padded - column))
            {
                strips++;
            }

            _inputs = new short[padded];
            _strips = new long[strips][][];
            for (int strip = 0, column = 0; strip < strips; strip++, column += WidthFor(padded - column))
            {
                _strips[strip] = Pack(modelBytes, layout, column, WidthFor(padded - column));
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
                int width = strip[0].Length;
                switch (width)
                {
                    case 32:
                        Add32(strip, _inputs, column, sumsSoFar, pairSums);
                        break;
                    case 16:
                        Add16(strip, _inputs, column, sumsSoFar, pairSums);
                        break;
                    case 8:
                        Add8(strip, _inputs, column, sumsSoFar, pairSums);
                        break;
                    default:
                        Add4(strip, _inputs, column, sumsSoFar, pairSums);
                        break;
                }

                sumsSoFar = pairSums;
                column += width;
            }

            int row = _rows;
            if ((row & 1) != 0)
            {
                sums[--row] = (int)pairSums[row >> 1];
            }

            while (row != 0)
            {
                long pair = pairSums[(row -= 2) >> 1];
                sums[row] = (int)pair;
                sums[row + 1] = (int)((pair + LowSignBit) >> 32);
            }
        }

        private static int WidthFor(int columns) => columns >= WidestStrip ? WidestStrip : columns >= 16 ? 16 : columns >= 8 ? 8 : NarrowestStrip;

        private static long[][] Pack(byte[] modelBytes, MatrixLayout layout, int firstColumn, int width)
        {
            int rows = layout.Rows, rowBytes = layout.Columns, columns = rowBytes - firstColumn < width ? rowBytes - firstColumn : width;
            var strip = new long[(rows + 1) / 2][];
            for (int row = 0, at = layout.WeightsAt + firstColumn; row < rows; row++, at += rowBytes)
            {
                long[] weights = strip[row >> 1] ??= new long[width];
                for (int column = 0, shift = (row & 1) * 32; column < columns; column++)
                {
                    weights[column] += (long)(sbyte)modelBytes[at + column] << shift;
                }
            }

            return strip;
        }

        /// <summary>The weights come first because a method's first four locals are the cheapest to read.</summary>
        private static void Add32(long[][] strip, short[] inputs, int at, long[] sumsSoFar, long[] sums)
        {
            long[] w;
            long x0 = inputs[at], x1 = inputs[at + 1], x2 = inputs[at + 2], x3 = inputs[at + 3];
            long x4 = inputs[at + 4], x5 = inputs[at + 5], x6 = inputs[at + 6], x7 = inputs[at + 7];
            long x8 = inputs[at + 8], x9 = inputs[at + 9], x10 = inputs[at + 10], x11 = inputs[at + 11];
            long x12 = inputs[at + 12], x13 = inputs[at + 13], x14 = inputs[at + 14], x15 = inputs[at + 15];
            long x16 = inputs[at + 16], x17 = inputs[at + 17], x18 = inputs[at + 18], x19 = inputs[at + 19];
            long x20 = inputs[at + 20], x21 = inputs[at + 21], x22 = inputs[at + 22], x23 = inputs[at + 23];
            long x24 = inputs[at + 24], x25 = inputs[at + 25], x26 = inputs[at + 26], x27 = inputs[at + 27];
            long x28 = inputs[at + 28], x29 = inputs[at + 29], x30 = inputs[at + 30], x31 = inputs[at + 31];
            for (int pair = strip.Length; pair-- != 0;)
            {
                w = strip[pair];
                sums[pair] = sumsSoFar[pair]
                    + (w[0] * x0) + (w[1] * x1) + (w[2] * x2) + (w[3] * x3) + (w[4] * x4) + (w[5] * x5) + (w[6] * x6) + (w[7] * x7)
                    + (w[8] * x8) + (w[9] * x9) + (w[10] * x10) + (w[11] * x11) + (w[12] * x12) + (w[13] * x13) + (w[14] * x14) + (w[15] * x15)
                    + (w[16] * x16) + (w[17] * x17) + (w[18] * x18) + (w[19] * x19) + (w[20] * x20) + (w[21] * x21) + (w[22] * x22) + (w[23] * x23)
                    + (w[24] * x24) + (w[25] * x25) + (w[26] * x26) + (w[27] * x27) + (w[28] * x28) + (w[29] * x29) + (w[30] * x30) + (w[31] * x31);
            }
        }

        private static void Add16(long[][] strip, short[] inputs, int at, long[] sumsSoFar, long[] sums)
        {
            long[] w;
            long x0 = inputs[at], x1 = inputs[at + 1], x2 = inputs[at + 2], x3 = inputs[at + 3];
            long x4 = inputs[at + 4], x5 = inputs[at + 5], x6 = inputs[at + 6], x7 = inputs[at + 7];
            long x8 = inputs[at + 8], x9 = inputs[at + 9], x10 = inputs[at + 10], x11 = inputs[at + 11];
            long x12 = inputs[at + 12], x13 = inputs[at + 13], x14 = inputs[at + 14], x15 = inputs[at + 15];
            for (int pair = strip.Length; pair-- != 0;)
            {
                w = strip[pair];
                sums[pair] = sumsSoFar[pair]
                    + (w[0] * x0) + (w[1] * x1) + (w[2] * x2) + (w[3] * x3) + (w[4] * x4) + (w[5] * x5) + (w[6] * x6) + (w[7] * x7)
                    + (w[8] * x8) + (w[9] * x9) + (w[10] * x10) + (w[11] * x11) + (w[12] * x12) + (w[13] * x13) + (w[14] * x14) + (w[15] * x15);
            }
        }

        private static void Add8(long[][] strip, short[] inputs, int at, long[] sumsSoFar, long[] sums)
        {
            long[] w;
            long x0 = inputs[at], x1 = inputs[at + 1], x2 = inputs[at + 2], x3 = inputs[at + 3];
            long x4 = inputs[at + 4], x5 = inputs[at + 5], x6 = inputs[at + 6], x7 = inputs[at + 7];
            for (int pair = strip.Length; pair-- != 0;)
            {
                w = strip[pair];
                sums[pair] = sumsSoFar[pair] + (w[0] * x0) + (w[1] * x1) + (w[2] * x2) + (w[3] * x3) + (w[4] * x4) + (w[5] * x5) + (w[6] * x6) + (w[7] * x7);
            }
        }

        private static void Add4(long[][] strip, short[] inputs, int at, long[] sumsSoFar, long[] sums)
        {
            long[] w;
            long x0 = inputs[at], x1 = inputs[at + 1], x2 = inputs[at + 2], x3 = inputs[at + 3];
            for (int pair = strip.Length; pair-- != 0;)
            {
                w = strip[pair];
                sums[pair] = sumsSoFar[pair] + (w[0] * x0) + (w[1] * x1) + (w[2] * x2) + (w[3] * x3);
            }
        }
    }
}
