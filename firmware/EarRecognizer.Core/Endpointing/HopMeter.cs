namespace EarRecognizer.Core
{
    /// <summary>
    /// The endpointer's statistics: sums of magnitudes in two bands. Both are differences, so DC
    /// drops out exactly and mains hum nearly so, and neither keeps state between hops.
    /// </summary>
    internal static class HopMeter
    {
        /// <summary>Peaks near 900 Hz: vowels, and all that an in-ear microphone hears.</summary>
        public const int LowBand = 0;

        /// <summary>Rises to 4 kHz: the hiss of "s" and "f".</summary>
        public const int HighBand = 1;

        public const int BandCount = 2;

        /// <summary>
        /// With the samples in pairs, the high band sums |first − second|, and the low band sums
        /// |pair sum − the pair sum two pairs earlier| from the third pair on. Neither passes 2^23.
        /// </summary>
        public static void Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity)
        {
            // Two pairs a turn, with no branches and no calls, for the interpreter's sake. x × ((x >> 31) | 1) is |x|.
            int low = 0, high = 0, earlierSum = 0, lastSum = 0, counts = 0;
            for (int end = position + Framing.Hop; position != end; position += 4)
            {
                int a = ((pcm[offset + 1] << 24) >> 16) | pcm[offset];
                int b = ((pcm[(offset += stride) + 1] << 24) >> 16) | pcm[offset];
                int c = ((pcm[(offset += stride) + 1] << 24) >> 16) | pcm[offset];
                int d = ((pcm[(offset += stride) + 1] << 24) >> 16) | pcm[offset];
                offset += stride;
                ring[position] = (short)a;
                ring[position + 1] = (short)b;
                ring[position + 2] = (short)c;
                ring[position + 3] = (short)d;

                int first = earlierSum - (earlierSum = a + b), second = lastSum - (lastSum = c + d);
                low += ((first * ((first >> 31) | 1)) + (second * ((second >> 31) | 1))) & counts;
                counts = -1;
                high += ((a -= b) * ((a >> 31) | 1)) + ((c -= d) * ((c >> 31) | 1));
            }

            activity[LowBand] = low;
            activity[HighBand] = high;
        }
    }
}
