namespace EarRecognizer.Core
{
    /// <summary>A model's HMMs: their states, their transitions, and where their output costs lie.</summary>
    /// <remarks>
    /// Version 1 stores a table of output costs. Version 2 stores one row of weights for each state, whose product
    /// with the frame's codewords is the same table in a fiftieth of the bytes.
    /// </remarks>
    internal sealed class HmmLayout
    {
        public const int MaxStatesPerWord = 64;
        public const int MaxBackgrounds = 3;
        public const int MaxHmms = 4096;
        public const int MaxRows = 8192;

        public HmmLayout(ModelCursor cursor, int version, int words, CodebookLayout[] codebooks)
        {
            int hmms = version == 1 ? words + cursor.Byte("count of other models", 0, Model.MaxOtherModels)
                : version < Model.GraphVersion ? words : cursor.Int16("count of HMMs", 1, MaxHmms);
            Count = version == 1 ? hmms : words + 2;
            FirstStates = new int[hmms + 1];
            Backgrounds = new int[hmms];
            BackgroundLayouts = new BackgroundLayout[version == 1 ? 0 : cursor.Byte("count of backgrounds", 0, MaxBackgrounds)];
            for (int hmm = 0; hmm < hmms; hmm++)
            {
                FirstStates[hmm + 1] = FirstStates[hmm] + (version == 1 ? Framing.StateCount : cursor.Byte("state count", 1, MaxStatesPerWord));
                Backgrounds[hmm] = version == 1 ? 0 : cursor.Byte("background", 0, BackgroundLayouts.Length);
            }

            int states = FirstStates[hmms], leastQ8 = version == 1 ? 0 : short.MinValue;
            SkipCostQ8 = version == 2 ? cursor.Int32("skip cost", 1, short.MaxValue) : 0;
            SpeechEvidenceQ8 = version == 1 ? 0 : cursor.Int32("speech evidence", 1, short.MaxValue);
            EnterCostsQ8 = cursor.Int16s("transition", states, leastQ8, short.MaxValue);
            StayCostsQ8 = cursor.Int16s("transition", states, leastQ8, short.MaxValue);
            RowCount = version < Model.GraphVersion ? states : cursor.Int16("count of rows", 1, MaxRows);
            Rows = version < Model.GraphVersion ? InOrder(states) : cursor.Int16s("row", states, 0, RowCount - 1);
            if (version == 1)
            {
                OutputCostsAt = cursor.Skip(codebooks.Length * Framing.CodeCount * states);
                return;
            }

            int columns = codebooks.Length * codebooks[0].Matrix.Columns;
            StateRows = new RowsLayout(cursor, RowCount + 1, columns);
            for (int index = 0; index < BackgroundLayouts.Length; index++)
            {
                BackgroundLayouts[index] = new BackgroundLayout(cursor, columns);
            }

            foreach (int background in Backgrounds)
            {
                if (background != 0)
                {
                    BackgroundLayouts[background - 1].IsUsed = true;
                }
            }
        }

        /// <summary>How many costs the search gives.</summary>
        public int Count { get; }

        /// <summary>Each HMM's first state, and then the number of states.</summary>
        public int[] FirstStates { get; }

        /// <summary>For each HMM, the background that its states are measured against, counted from 1; or 0.</summary>
        public int[] Backgrounds { get; }

        public BackgroundLayout[] BackgroundLayouts { get; }

        /// <summary>Version 2: what a word pays for each coded frame of the utterance that lies before or after it.</summary>
        public int SkipCostQ8 { get; }

        /// <summary>How much evidence for speech opens an utterance, and how much against it makes a pause.</summary>
        public int SpeechEvidenceQ8 { get; }

        /// <summary>For each state, the cost of coming from the one before, or of starting in an HMM's first.</summary>
        public short[] EnterCostsQ8 { get; }

        public short[] StayCostsQ8 { get; }

        /// <summary>Version 1: a byte for each stream, code and state, in that order.</summary>
        public int OutputCostsAt { get; }

        public int RowCount { get; }

        /// <summary>Each state's row. From version 3 on, states that sound alike share one.</summary>
        public short[] Rows { get; }

        /// <summary>From version 2 on: the states' rows, and then one for speech.</summary>
        public RowsLayout? StateRows { get; }

        private static short[] InOrder(int count)
        {
            var rows = new short[count];
            for (short row = 0; row < count; row++)
            {
                rows[row] = row;
            }

            return rows;
        }
    }

    /// <summary>What a word is measured against: the cost of the cheapest of some rows, less a share of the frame's energy.</summary>
    internal sealed class BackgroundLayout
    {
        public const int MaxRows = 128;
        public const int MaxEnergyWeightQ16 = 1023;

        /// <summary>The energy is the sum of the squares of the codewords' bytes, up to this.</summary>
        public const int MaxEnergy = 1 << 20;

        public BackgroundLayout(ModelCursor cursor, int columns)
        {
            int rows = cursor.Byte("background", 1, MaxRows);
            EnergyWeightQ16 = cursor.Int32("energy weight", 0, MaxEnergyWeightQ16);
            Rows = new RowsLayout(cursor, rows, columns);
        }

        /// <summary>Bits for each unit of energy. With it, a state's row measures the distance from a point.</summary>
        public int EnergyWeightQ16 { get; }

        public RowsLayout Rows { get; }

        /// <summary>A model keeps backgrounds that none of its words use, for words that are added later. They take no time.</summary>
        public bool IsUsed { get; set; }
    }

    /// <summary>A shift for each row, and a matrix over the frame's codewords.</summary>
    internal sealed class RowsLayout
    {
        public RowsLayout(ModelCursor cursor, int rows, int columns)
        {
            ShiftsAt = cursor.Bytes("shift", rows, LayerLayout.MaxShift);
            Matrix = new MatrixLayout(cursor, rows, columns);
        }

        public int ShiftsAt { get; }

        public MatrixLayout Matrix { get; }
    }
}
