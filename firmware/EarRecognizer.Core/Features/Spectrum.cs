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

        /// <summary>For each of the 16 angles of a radix-4 stage, <see cref="Twiddles"/>.</summary>
        private readonly long[][] _twiddlesQ15 = new long[16][];

        // The window at each point's two samples.
        private readonly int[] _evenWindowQ15;
        private readonly int[] _oddWindowQ15;

        public Spectrum(bool isShort)
        {
            _halvings = isShort ? 1 : 0;
            _windowedQ7 = new long[FullPoints >> _halvings];
            _points = new long[FullPoints >> _halvings];
            for (int k = 0; k < _twiddlesQ15.Length; k++)
            {
                _twiddlesQ15[k] = Twiddles(k * (Framing.FrameLength / 4) / _twiddlesQ15.Length);
            }

            // The short form takes every second value from the window's middle.
            _evenWindowQ15 = new int[(isShort ? Framing.Hop : Framing.FrameLength) / 2];
            _oddWindowQ15 = new int[_evenWindowQ15.Length];
            for (int point = 0, step = 1 << _halvings, at = FullPoints - (_evenWindowQ15.Length * step); point < _evenWindowQ15.Length; point++, at += 2 * step)
            {
                _evenWindowQ15[point] = FeatureTables.HammingQ15[at];
                _oddWindowQ15[point] = FeatureTables.HammingQ15[at + step];
            }
        }

        /// <summary>Bins 1 to 127, in units of 2^(shift − <see cref="WindowedBits"/>).</summary>
        public int[] Magnitudes { get; } = new int[FullPoints];

        /// <summary>Transforms the frame that ends three hops after <paramref name="position"/>, and returns the shift.</summary>
        public int Compute(short[] samples, int position)
        {
            int sumQ7 = Window(samples, position + FrameEnd);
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
        /// To turn z by an angle is z cos + (−i z) sin, which is z × (cos − sin × 2^32) + im × sin. These are those two
        /// factors for once, twice and three times the angle.
        /// </summary>
        private static long[] Twiddles(int angle)
        {
            var factorsQ15 = new long[6];
            for (int times = 1; times <= 3; times++)
            {
                long sinQ15 = factorsQ15[(2 * times) - 1] = FeatureTables.SineQ15[times * angle];
                factorsQ15[(2 * times) - 2] = FeatureTables.CosineQ15[times * angle] - (sinQ15 << 32);
            }

            return factorsQ15;
        }

        /// <summary>
        /// The first difference is the pre-emphasis, and removes DC exactly. 17 bits × Q15 just fits. It goes from the
        /// frame's end back, as counting down is cheaper. The short form reads nothing before its hop, so its first difference is 0.
        /// </summary>
        private int Window(short[] samples, int end)
        {
            int evenQ7, oddQ7, point = _evenWindowQ15.Length, even, later = samples[--end], sumQ7 = 0;
            int[] evenWindowQ15 = _evenWindowQ15, oddWindowQ15 = _oddWindowQ15;
            long[] windowedQ7 = _windowedQ7;
            while (--point != 0)
            {
                oddQ7 = ((later - (even = samples[end - 1])) * oddWindowQ15[point]) >> (15 - WindowedBits);
                evenQ7 = ((even - (later = samples[end -= 2])) * evenWindowQ15[point]) >> (15 - WindowedBits);
                windowedQ7[point] = evenQ7 + ((long)oddQ7 << 32);
                sumQ7 += (evenQ7 * ((evenQ7 >> 31) | 1)) + (oddQ7 * ((oddQ7 >> 31) | 1));
            }

            oddQ7 = ((later - (even = samples[end - 1])) * oddWindowQ15[0]) >> (15 - WindowedBits);
            evenQ7 = ((even - samples[end - 2 + _halvings]) * evenWindowQ15[0]) >> (15 - WindowedBits);
            windowedQ7[0] = evenQ7 + ((long)oddQ7 << 32);
            return sumQ7 + (evenQ7 < 0 ? -evenQ7 : evenQ7) + (oddQ7 < 0 ? -oddQ7 : oddQ7);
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

        /// <summary>Joins each four DFTs of <paramref name="size"/> points into one.</summary>
        private void Radix4Stage(int size)
        {
            long[] z = _points;
            long[][] twiddlesQ15 = _twiddlesQ15;
            for (int k = 0, points = z.Length, spread = twiddlesQ15.Length / size; k < size; k++)
            {
                long[] t = twiddlesQ15[k * spread];
                for (int atA = k, atD; atA < points; atA = atD + size)
                {
                    int atB = atA + size, atC = atB + size;
                    long a = z[atA], b = z[atB], c = z[atC], d = z[atD = atC + size];

                    // A turn by no angle changes nothing, even in rounding.
                    if (k != 0)
                    {
                        b = ((((b * t[0]) + (((b + LowSignBit) >> 32) * t[1]) + RoundingQ15) >> 15) & KeptBits) - ShiftedOffset;
                        c = ((((c * t[2]) + (((c + LowSignBit) >> 32) * t[3]) + RoundingQ15) >> 15) & KeptBits) - ShiftedOffset;
                        d = ((((d * t[4]) + (((d + LowSignBit) >> 32) * t[5]) + RoundingQ15) >> 15) & KeptBits) - ShiftedOffset;
                    }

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
            int large, small, swap, lead;
            long[] z = _points;
            int[] cosQ15 = FeatureTables.CosineQ15;
            int[] sinQ15 = FeatureTables.SineQ15;
            int[] magnitudes = Magnitudes;
            for (int points = z.Length, k = points >> 1, halvings = _halvings; k != 0; k--)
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

                // The same steps for the mirrored bin and for this one: a loop over them would cost a fifth more.
                swap = (small = (small = evenIm - turnedIm) * ((small >> 31) | 1)) - (large = (large = evenRe - turnedRe) * ((large >> 31) | 1));
                lead = ((large += swap &= ~(swap >> 31)) * 20) - ((small -= swap) * 51);
                magnitudes[FullPoints - bin] = ((large * 108) + (small * 71) + (lead & ~(lead >> 31))) >> 7;

                swap = (small = (small = evenIm + turnedIm) * ((small >> 31) | 1)) - (large = (large = evenRe + turnedRe) * ((large >> 31) | 1));
                lead = ((large += swap &= ~(swap >> 31)) * 20) - ((small -= swap) * 51);
                magnitudes[bin] = ((large * 108) + (small * 71) + (lead & ~(lead >> 31))) >> 7;
            }
        }
    }
}
