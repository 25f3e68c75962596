namespace EarRecognizer.Core
{
    /// <summary>What a frame's codes cost in each state of each HMM.</summary>
    internal sealed class OutputCosts
    {
        /// <summary>Version 1 stores output costs in eighths of a bit.</summary>
        public const int TableShift = 5;

        /// <summary>No row gives a cost beyond ± this, 2,048 bits.</summary>
        public const int MaxRowCostQ8 = 1 << 19;

        /// <summary>Takes the square of <see cref="MatrixLayout.CodewordStep"/> out again.</summary>
        private const int EnergyShift = 12;

        private readonly byte[] _bytes;
        private readonly HmmLayout _hmms;
        private readonly CodebookLayout[] _codebooks;
        private readonly IMatrix? _stateRows;
        private readonly IMatrix?[] _backgroundRows;
        private readonly short[] _codewords;
        private readonly int[][] _backgroundCostsQ8;

        public OutputCosts(Model model, IMatrixFactory matrices)
        {
            _bytes = model.Bytes;
            _hmms = model.Hmms;
            _codebooks = model.Codebooks;
            _stateRows = _hmms.StateRows == null ? null : matrices.Create(_bytes, _hmms.StateRows.Matrix);
            _codewords = new short[_codebooks.Length * _codebooks[0].Matrix.Columns];
            _backgroundRows = new IMatrix[_hmms.BackgroundLayouts.Length];
            _backgroundCostsQ8 = new int[_backgroundRows.Length][];
            for (int index = 0; index < _backgroundRows.Length; index++)
            {
                BackgroundLayout background = _hmms.BackgroundLayouts[index];
                _backgroundRows[index] = background.IsUsed ? matrices.Create(_bytes, background.Rows.Matrix) : null;
                _backgroundCostsQ8[index] = new int[background.Rows.Matrix.Rows];
            }

            RowsQ8 = new int[_hmms.RowCount + 1];
            BackgroundsQ8 = new int[_backgroundRows.Length + 1];
        }

        /// <summary>The cost of each row of the states, and then that of speech, which is negative where speech is likelier than none.</summary>
        public int[] RowsQ8 { get; }

        /// <summary>0, and then the cost of each background that is in use.</summary>
        public int[] BackgroundsQ8 { get; }

        public void Look(byte[] codes)
        {
            if (_stateRows == null)
            {
                SumTables(codes);
                return;
            }

            byte[] bytes = _bytes;
            short[] codewords = _codewords;
            for (int stream = 0, column = 0, size = codewords.Length / codes.Length; stream < codes.Length; stream++)
            {
                for (int at = _codebooks[stream].Matrix.WeightsAt + (codes[stream] * size), end = at + size; at < end; at++)
                {
                    codewords[column++] = (short)((sbyte)bytes[at] * MatrixLayout.CodewordStep);
                }
            }

            Multiply(_stateRows, _hmms.StateRows!, RowsQ8);
            for (int index = 0; index < _backgroundRows.Length; index++)
            {
                if (_backgroundRows[index] is IMatrix rows)
                {
                    BackgroundsQ8[index + 1] = BackgroundCostQ8(rows, _hmms.BackgroundLayouts[index], _backgroundCostsQ8[index]);
                }
            }
        }

        private void Multiply(IMatrix matrix, RowsLayout layout, int[] costsQ8)
        {
            byte[] bytes = _bytes;
            matrix.Multiply(_codewords, 0, costsQ8);
            for (int row = costsQ8.Length, shiftsAt = layout.ShiftsAt; row-- != 0;)
            {
                int costQ8 = costsQ8[row] >> bytes[shiftsAt + row];
                costsQ8[row] = costQ8 > MaxRowCostQ8 ? MaxRowCostQ8 : costQ8 < -MaxRowCostQ8 ? -MaxRowCostQ8 : costQ8;
            }
        }

        private int BackgroundCostQ8(IMatrix rows, BackgroundLayout background, int[] costsQ8)
        {
            Multiply(rows, background.Rows, costsQ8);
            int cheapestQ8 = MaxRowCostQ8, energy = 0;
            foreach (int rowQ8 in costsQ8)
            {
                cheapestQ8 = rowQ8 < cheapestQ8 ? rowQ8 : cheapestQ8;
            }

            foreach (short value in _codewords)
            {
                energy += (value * value) >> EnergyShift;
            }

            int costQ8 = cheapestQ8 - (((energy < BackgroundLayout.MaxEnergy ? energy : BackgroundLayout.MaxEnergy) * background.EnergyWeightQ16) >> 8);
            return costQ8 < -MaxRowCostQ8 ? -MaxRowCostQ8 : costQ8;
        }

        /// <summary>Two streams a pass, as a pass costs the interpreter more than its additions.</summary>
        private void SumTables(byte[] codes)
        {
            byte[] table = _bytes;
            int[] costsQ8 = RowsQ8;
            int states = costsQ8.Length - 1;
            System.Array.Clear(costsQ8, 0, states);
            for (int stream = 0; stream < codes.Length; stream += 2)
            {
                int row = RowOf(codes, stream, states), nextRow = stream + 1 < codes.Length ? RowOf(codes, stream + 1, states) : 0;
                for (int state = 0; state < states; state++)
                {
                    costsQ8[state] += (table[row + state] + (nextRow == 0 ? 0 : table[nextRow + state])) << TableShift;
                }
            }
        }

        private int RowOf(byte[] codes, int stream, int states) => _hmms.OutputCostsAt + (((stream * Framing.CodeCount) + codes[stream]) * states);
    }
}
