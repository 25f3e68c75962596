namespace EarRecognizer.Core
{
    /// <summary>What a frame's codes cost in each state of each HMM.</summary>
    internal sealed class OutputCosts
    {
        /// <summary>Version 1 stores output costs in eighths of a bit.</summary>
        public const int TableShift = 5;

        /// <summary>No row gives a cost beyond ± this, 256 bits.</summary>
        public const int MaxRowCostQ8 = 1 << 16;

        private readonly byte[] _bytes;
        private readonly HmmLayout _hmms;
        private readonly CodebookLayout[] _codebooks;
        private readonly IMatrix? _stateRows;
        private readonly IMatrix? _backgroundRows;
        private readonly short[] _codewords;
        private readonly int[] _backgroundCostsQ8;

        public OutputCosts(Model model, IMatrixFactory matrices)
        {
            _bytes = model.Bytes;
            _hmms = model.Hmms;
            _codebooks = model.Codebooks;
            _stateRows = _hmms.StateRows == null ? null : matrices.Create(_bytes, _hmms.StateRows.Matrix);
            _backgroundRows = _hmms.UsesBackground ? matrices.Create(_bytes, _hmms.BackgroundRows!.Matrix) : null;
            _codewords = new short[_codebooks.Length * _codebooks[0].Matrix.Columns];
            _backgroundCostsQ8 = new int[_hmms.BackgroundEnds[_hmms.BackgroundEnds.Length - 1]];
            StatesQ8 = new int[_hmms.StayCostsQ8.Length + 1];
            BackgroundsQ8 = new int[_hmms.BackgroundEnds.Length];
        }

        /// <summary>Each state's cost, and then that of speech, which is negative where speech is likelier than none.</summary>
        public int[] StatesQ8 { get; }

        /// <summary>0, and then the cost of each background's cheapest row.</summary>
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
                    codewords[column++] = (sbyte)bytes[at];
                }
            }

            Multiply(_stateRows, _hmms.StateRows!, StatesQ8);
            if (_backgroundRows != null)
            {
                Multiply(_backgroundRows, _hmms.BackgroundRows!, _backgroundCostsQ8);
                FindCheapestBackgrounds();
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

        private void FindCheapestBackgrounds()
        {
            int[] costsQ8 = _backgroundCostsQ8, ends = _hmms.BackgroundEnds;
            for (int group = 1, row = 0; group < ends.Length; group++)
            {
                int cheapestQ8 = MaxRowCostQ8;
                for (int end = ends[group]; row < end; row++)
                {
                    cheapestQ8 = costsQ8[row] < cheapestQ8 ? costsQ8[row] : cheapestQ8;
                }

                BackgroundsQ8[group] = cheapestQ8;
            }
        }

        /// <summary>Two streams a pass, as a pass costs the interpreter more than its additions.</summary>
        private void SumTables(byte[] codes)
        {
            byte[] table = _bytes;
            int[] costsQ8 = StatesQ8;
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
