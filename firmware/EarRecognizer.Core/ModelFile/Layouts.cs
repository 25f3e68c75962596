namespace EarRecognizer.Core
{
    /// <summary>Where a matrix lies in a model: a 32-bit bias for each row, then 8-bit weights row by row.</summary>
    internal sealed class MatrixLayout
    {
        public const int MaxColumns = 512;
        public const int MaxBias = 1 << 29;

        /// <summary>What one unit of a version 2 codeword stands for.</summary>
        public const int CodewordStep = 64;

        public MatrixLayout(ModelCursor cursor, int rows, int columns)
        {
            if (columns > MaxColumns)
            {
                throw ModelCursor.Invalid("layer width");
            }

            Rows = rows;
            Columns = columns;
            BiasesAt = cursor.Position;
            for (int row = 0; row < rows; row++)
            {
                cursor.Int32("bias", -MaxBias, MaxBias);
            }

            WeightsAt = cursor.Skip(rows * columns);
        }

        /// <summary>Codewords, which have no biases in the file: those follow from them.</summary>
        public MatrixLayout(ModelCursor cursor, int columns)
        {
            Rows = Framing.CodeCount;
            Columns = columns;
            WeightsAt = cursor.Skip(Rows * columns);
        }

        public int Rows { get; }

        public int Columns { get; }

        /// <summary>0 for codewords.</summary>
        public int BiasesAt { get; }

        public int WeightsAt { get; }

        public int[] ReadBiases(byte[] modelBytes)
        {
            var biases = new int[Rows];
            for (int row = 0; row < Rows; row++)
            {
                biases[row] = BiasesAt == 0 ? CodewordBias(modelBytes, row) : ModelCursor.Int32At(modelBytes, BiasesAt + (row * 4));
            }

            return biases;
        }

        /// <summary>For codewords step × w, the nearest to x has the largest w·x − step × |w|² / 2.</summary>
        private int CodewordBias(byte[] modelBytes, int row)
        {
            int squares = 0;
            for (int at = WeightsAt + (row * Columns), end = at + Columns; at < end; at++)
            {
                squares += (sbyte)modelBytes[at] * (sbyte)modelBytes[at];
            }

            return -CodewordStep / 2 * squares;
        }
    }

    internal sealed class LayerLayout
    {
        public const int SeparableFlag = 1;
        public const int RectifiesFlag = 2;
        public const int AddsInputFlag = 4;
        public const int MaxChannels = 128;
        public const int MaxTaps = 16;
        public const int MaxDilation = 32;
        public const int MaxShift = 24;

        public LayerLayout(ModelCursor cursor, int inputs)
        {
            int flags = cursor.Byte("layer kind", 0, SeparableFlag | RectifiesFlag | AddsInputFlag);
            IsSeparable = (flags & SeparableFlag) != 0;
            Rectifies = (flags & RectifiesFlag) != 0;
            AddsInput = (flags & AddsInputFlag) != 0;
            Inputs = inputs;
            Taps = cursor.Byte("tap count", 1, MaxTaps);
            Dilation = cursor.Byte("dilation", 1, MaxDilation);
            Outputs = cursor.Byte("layer width", AddsInput ? inputs : 1, AddsInput ? inputs : MaxChannels);
            SpanFrames = ((Taps - 1) * Dilation) + 1;
            FiltersAt = cursor.Skip(IsSeparable ? inputs * Taps : 0);
            ShiftsAt = cursor.Bytes("shift", Outputs, MaxShift);
            Matrix = new MatrixLayout(cursor, Outputs, IsSeparable ? inputs : inputs * Taps);
        }

        /// <summary>Each channel is filtered over time alone, and the matrix then mixes the channels. Otherwise the matrix sees every tap.</summary>
        public bool IsSeparable { get; }

        public bool Rectifies { get; }

        public bool AddsInput { get; }

        public int Inputs { get; }

        public int Outputs { get; }

        public int Taps { get; }

        public int Dilation { get; }

        /// <summary>Frames from the oldest tap to the newest.</summary>
        public int SpanFrames { get; }

        /// <summary>A separable layer's Q7 taps, channel by channel.</summary>
        public int FiltersAt { get; }

        /// <summary>A byte for each output: how far right its sum is shifted.</summary>
        public int ShiftsAt { get; }

        public MatrixLayout Matrix { get; }

        public int Multiplies => (Matrix.Rows * Matrix.Columns) + (IsSeparable ? Inputs * Taps : 0);
    }

    /// <summary>One stream's 128 codewords, over a slice of the last layer's outputs.</summary>
    internal sealed class CodebookLayout
    {
        public CodebookLayout(ModelCursor cursor, int inputs)
        {
            FirstInput = cursor.Byte("codebook", 0, inputs - 1);
            Matrix = new MatrixLayout(cursor, Framing.CodeCount, cursor.Byte("codebook", 1, inputs - FirstInput));
        }

        public CodebookLayout(ModelCursor cursor, int firstInput, int size)
        {
            FirstInput = firstInput;
            Matrix = new MatrixLayout(cursor, size);
        }

        public int FirstInput { get; }

        public MatrixLayout Matrix { get; }
    }
}
