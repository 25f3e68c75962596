namespace EarRecognizer.Core
{
    /// <summary>Cepstra of one frame: spectrum magnitudes, 24 mel filters, log2, orthonormal DCT.</summary>
    internal sealed class Mfcc
    {
        public const int FilterCount = 24;

        private const int HalfFilters = FilterCount / 2;
        private const int WeightBits = 10;

        /// <summary>Undoes the borrow that a negative low half takes from the high half.</summary>
        private const long LowSignBit = 1L << 31;

        private readonly Spectrum _spectrum;
        private readonly int _binStep;
        private readonly int[] _logsQ8 = new int[FilterCount];

        /// <summary>The DCT's rows r and r + 2 in one long, as in <see cref="PackedMatrix"/>, for r = 0, 1, 4, 5 and so on.</summary>
        private readonly long[][] _dctPairsQ15 = new long[Framing.FeatureCount / 2][];

        /// <param name="isShort">See <see cref="Spectrum"/>.</param>
        public Mfcc(bool isShort = false)
        {
            _spectrum = new Spectrum(isShort);
            _binStep = isShort ? 2 : 1;
            for (int pair = 0; pair < _dctPairsQ15.Length; pair++)
            {
                long[] weights = _dctPairsQ15[pair] = new long[HalfFilters];
                for (int i = 0, at = ((2 * pair) - (pair & 1)) * HalfFilters; i < HalfFilters; i++, at++)
                {
                    weights[i] = FeatureTables.HalfDctQ15[at] + ((long)FeatureTables.HalfDctQ15[at + (2 * HalfFilters)] << 32);
                }
            }
        }

        public void Compute(short[] samples, int position, short[] featuresQ6)
        {
            int shift = _spectrum.Compute(samples, position);
            FilterAndLog((shift - Spectrum.WindowedBits - WeightBits) * 256);
            CosineTransform(firstRow: 0, sign: 1, featuresQ6);
            CosineTransform(firstRow: 1, sign: -1, featuresQ6);
        }

        /// <summary>
        /// Between two edges one triangle rises as the one before falls, so a bin takes one multiply.
        /// 12 bins × 2^16 × Q10 fits. Logs stop at 0, about the rounding noise of 16-bit audio.
        /// </summary>
        private void FilterAndLog(int scaleQ8)
        {
            int[] magnitudes = _spectrum.Magnitudes;
            short[] riseQ10 = FeatureTables.MelRiseQ10;
            byte[] edges = FeatureTables.MelEdgeBins;
            int lastRisingQ10 = 0;
            for (int slope = 0, bin = edges[0], step = _binStep; slope <= FilterCount; slope++)
            {
                int risingQ10 = 0;
                int total = 0;
                for (int end = edges[slope + 1]; bin < end; bin += step)
                {
                    int magnitude = magnitudes[bin];
                    total += magnitude;
                    risingQ10 += magnitude * riseQ10[bin];
                }

                if (slope > 0)
                {
                    int logQ8 = FixedLog.Log2Q8(lastRisingQ10 + ((total << WeightBits) - risingQ10)) + scaleQ8;
                    _logsQ8[slope - 1] = logQ8 > 0 ? logQ8 : 0;
                }

                lastRisingQ10 = risingQ10;
            }
        }

        /// <summary>
        /// Every second cepstrum. Even rows are symmetric (sign 1) and odd rows antisymmetric (sign −1),
        /// so the table holds half of each. Logs are under 2^13.
        /// </summary>
        private void CosineTransform(int firstRow, int sign, short[] featuresQ6)
        {
            int[] x = _logsQ8;
            long x0 = x[0] + (sign * x[23]), x1 = x[1] + (sign * x[22]), x2 = x[2] + (sign * x[21]), x3 = x[3] + (sign * x[20]);
            long x4 = x[4] + (sign * x[19]), x5 = x[5] + (sign * x[18]), x6 = x[6] + (sign * x[17]), x7 = x[7] + (sign * x[16]);
            long x8 = x[8] + (sign * x[15]), x9 = x[9] + (sign * x[14]), x10 = x[10] + (sign * x[13]), x11 = x[11] + (sign * x[12]);
            for (int row = firstRow; row < Framing.FeatureCount; row += 4)
            {
                long[] w = _dctPairsQ15[(row + firstRow) >> 1];
                long sumsQ23 = (w[0] * x0) + (w[1] * x1) + (w[2] * x2) + (w[3] * x3) + (w[4] * x4) + (w[5] * x5)
                    + (w[6] * x6) + (w[7] * x7) + (w[8] * x8) + (w[9] * x9) + (w[10] * x10) + (w[11] * x11) + (1L << 48) + (1L << 16);
                featuresQ6[row] = (short)((int)sumsQ23 >> 17);
                featuresQ6[row + 2] = (short)((sumsQ23 + LowSignBit) >> 49);
            }
        }
    }
}
