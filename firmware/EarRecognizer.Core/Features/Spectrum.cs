namespace EarRecognizer.Core
{
    /// <summary>
    /// The magnitudes of a frame's 256-point spectrum, from a 128-point complex FFT with Q15 twiddles.
    /// The short form takes only the frame's last hop, and gives every second bin for half the work.
    /// </summary>
    /// <remarks>
    /// No value inside an FFT exceeds the sum of its input's magnitudes. The frame is scaled once so
    /// that this sum is under 2^16; then every product fits 32 bits, no stage needs to scale, and a
    /// whisper keeps as many bits as a shout.
    /// <para>
    /// In the interpreter an operation costs the same on a long as on an int, so a complex number is one
    /// long: z = re + im × 2^32. Sums and real multiples then act on both parts at once, and −i z is
    /// <c>((z + LowSignBit) >> 32) − (z &lt;&lt; 32)</c>. To shift both parts, LowSignBit is added to make the
    /// low one positive, the bits that fall out of the high one are masked off, and the offset is taken
    /// back. These steps are written out because a call costs more than they do.
    /// </para>
    /// </remarks>
    internal sealed class Spectrum
    {
        /// <summary>Fraction bits of the windowed samples.</summary>
        public const int WindowedBits = 7;

        private const int FullPoints = Framing.FrameLength / 2;
        private const int FrameEnd = Framing.HopsPerFrame * Framing.Hop;

        /// <summary>Under 2^16 by more than all roundings can add.</summary>
        private const int SumLimit = 64000;

        private const int HalfQ15 = 1 << 14;
        private const long BothParts = (1L << 32) + 1;
        private const long LowSignBit = 1L << 31;

        // The three steps of rounding both parts of a Q15 product.
        private const long RoundingQ15 = (HalfQ15 * BothParts) + LowSignBit;
        private const long KeptBits = ~(0x7FFFL << 17);
        private const long ShiftedOffset = LowSignBit >> 15;

        /// <summary>The even samples are the real parts, and the odd the imaginary.</summary>
        private readonly long[] _windowedQ7;
        private readonly long[] _points;
        private readonly int _halvings;

        public Spectrum(bool isShort)
        {
            _halvings = isShort ? 1 : 0;
            _windowedQ7 = new long[FullPoints >> _halvings];
            _points = new long[FullPoints >> _halvings];
        }

        /// <summary>Bins 1 to 127, in units of 2^(shift − <see cref="WindowedBits"/>).</summary>
        public int[] Magnitudes { get; } = new int[FullPoints];

        /// <summary>Transforms the frame that ends three hops after <paramref name="position"/>, and returns the shift.</summary>
        public int Compute(short[] samples, int position)
        {
            int length = _halvings == 0 ? Framing.FrameLength : Framing.Hop;
            int sumQ7 = Window(samples, position + FrameEnd - length, length);
            int shift = 0;
            while (sumQ7 >> shift > SumLimit)
            {
                shift++;
            }

            FirstStage(shift);
            Radix4Stage(4);
            Radix4Stage(16);
            if (_halvings == 0)
            {
                Radix2Stage();
            }

            SplitIntoMagnitudes();
            return shift;
        }

        /// <summary>
        /// The first difference is the pre-emphasis, and removes DC exactly. 17 bits × Q15 just fits. The short form
        /// takes every second value from the window's middle, and reads nothing before its hop.
        /// </summary>
        private int Window(short[] samples, int start, int length)
        {
            short[] windowQ15 = FeatureTables.HammingQ15;
            long[] windowedQ7 = _windowedQ7;
            int step = 1 << _halvings;
            int previous = samples[start - 1 + _halvings];
            int sumQ7 = 0;
            for (int end = start + length, point = 0, at = (Framing.FrameLength - (length * step)) >> 1; start != end; start += 2, at += step + step)
            {
                int even = samples[start];
                int evenQ7 = ((even - previous) * windowQ15[at]) >> (15 - WindowedBits);
                int oddQ7 = (((previous = samples[start + 1]) - even) * windowQ15[at + step]) >> (15 - WindowedBits);
                windowedQ7[point++] = evenQ7 + ((long)oddQ7 << 32);
                sumQ7 += (evenQ7 * ((evenQ7 >> 31) | 1)) + (oddQ7 * ((oddQ7 >> 31) | 1));
            }

            return sumQ7;
        }

        /// <summary>Four-point DFTs need no multiplies, so they run before the frame is scaled down.</summary>
        private void FirstStage(int shift)
        {
            long[] x = _windowedQ7;
            long[] z = _points;
            long rounding = (((1 << shift) >> 1) * BothParts) + LowSignBit;
            long keptBits = ~(((1L << shift) - 1) << (32 - shift));
            long shiftedOffset = LowSignBit >> shift;
            byte[] order = FeatureTables.FirstStageOrder;
            int quarter = z.Length >> 2, orderShift = 1 + _halvings;
            for (int i = 0, points = z.Length; i != points; i += 4)
            {
                int from = order[i >> 2] >> orderShift;
                long a = x[from] + rounding, b = x[from += quarter], c = x[from += quarter], d = x[from + quarter];
                long odd = b - d;
                long oddTurned = ((odd + LowSignBit) >> 32) - (odd << 32);
                z[i] = (((a + c + b + d) >> shift) & keptBits) - shiftedOffset;
                z[i + 1] = (((a - c + oddTurned) >> shift) & keptBits) - shiftedOffset;
                z[i + 2] = (((a + c - b - d) >> shift) & keptBits) - shiftedOffset;
                z[i + 3] = (((a - c - oddTurned) >> shift) & keptBits) - shiftedOffset;
            }
        }

        /// <summary>Joins each four DFTs of <paramref name="size"/> points into one. A twiddle is z cos + (−i z) sin.</summary>
        private void Radix4Stage(int size)
        {
            long[] z = _points;
            int[] cosQ15 = FeatureTables.CosineQ15;
            int[] sinQ15 = FeatureTables.SineQ15;
            for (int k = 0, points = z.Length; k < size; k++)
            {
                int angle = k * (Framing.FrameLength / 4) / size;
                long cos1 = cosQ15[angle], sin1 = sinQ15[angle];
                long cos2 = cosQ15[2 * angle], sin2 = sinQ15[2 * angle];
                long cos3 = cosQ15[3 * angle], sin3 = sinQ15[3 * angle];
                for (int atA = k; atA < points; atA += 4 * size)
                {
                    int atB = atA + size, atC = atB + size, atD = atC + size;
                    long a = z[atA], b = z[atB], c = z[atC], d = z[atD];
                    b = ((((b * cos1) + ((((b + LowSignBit) >> 32) - (b << 32)) * sin1) + RoundingQ15) >> 15) & KeptBits) - ShiftedOffset;
                    c = ((((c * cos2) + ((((c + LowSignBit) >> 32) - (c << 32)) * sin2) + RoundingQ15) >> 15) & KeptBits) - ShiftedOffset;
                    d = ((((d * cos3) + ((((d + LowSignBit) >> 32) - (d << 32)) * sin3) + RoundingQ15) >> 15) & KeptBits) - ShiftedOffset;
                    long odd = b - d;
                    long oddTurned = ((odd + LowSignBit) >> 32) - (odd << 32);
                    z[atA] = a + c + b + d;
                    z[atB] = a - c + oddTurned;
                    z[atC] = a + c - b - d;
                    z[atD] = a - c - oddTurned;
                }
            }
        }

        private void Radix2Stage()
        {
            long[] z = _points;
            int[] cosQ15 = FeatureTables.CosineQ15;
            int[] sinQ15 = FeatureTables.SineQ15;
            for (int k = 0; k != FullPoints / 2; k++)
            {
                long a = z[k], b = z[k + (FullPoints / 2)];
                b = ((((b * cosQ15[2 * k]) + ((((b + LowSignBit) >> 32) - (b << 32)) * sinQ15[2 * k]) + RoundingQ15) >> 15) & KeptBits) - ShiftedOffset;
                z[k] = a + b;
                z[k + (FullPoints / 2)] = a - b;
            }
        }

        /// <summary>
        /// Parts the spectra of the even and the odd samples, and joins them into the frame's. A magnitude is the larger
        /// of two straight lines, 128 large + 20 small and 108 large + 71 small, which stay within 1.3% of √(a² + b²).
        /// It is written without branches, which are dear in the interpreter and which a PC cannot predict here.
        /// </summary>
        private void SplitIntoMagnitudes()
        {
            long[] z = _points;
            int[] cosQ15 = FeatureTables.CosineQ15;
            int[] sinQ15 = FeatureTables.SineQ15;
            int[] magnitudes = Magnitudes;
            for (int k = 1, points = z.Length, halvings = _halvings; k + k <= points; k++)
            {
                long point = z[k], mirrored = z[points - k];
                int bin = k << halvings;
                int evenRe = (int)(point + mirrored) >> 1;
                int evenIm = (int)((point - mirrored + LowSignBit) >> 33);
                int oddRe = (int)((point + LowSignBit) >> 32) - evenIm;
                int oddIm = evenRe - (int)point;
                int cos = cosQ15[bin], sin = sinQ15[bin];
                int turnedRe = ((oddRe * cos) + (oddIm * sin) + HalfQ15) >> 15;
                int turnedIm = ((oddIm * cos) - (oddRe * sin) + HalfQ15) >> 15;
                for (int sign = -1; sign < 2; sign += 2)
                {
                    int large = evenRe + (sign * turnedRe), small = evenIm + (sign * turnedIm);
                    int swap = (small *= (small >> 31) | 1) - (large *= (large >> 31) | 1);
                    swap &= ~(swap >> 31);
                    int lead = ((large += swap) * 20) - ((small -= swap) * 51);
                    magnitudes[(sign * bin) & (FullPoints - 1)] = ((large * 108) + (small * 71) + (lead & ~(lead >> 31))) >> 7;
                }
            }
        }
    }
}
