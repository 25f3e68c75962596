namespace EarRecognizer.Core
{
    internal static class FixedLog
    {
        /// <summary>log2 of a positive value, within 0.005. It gives 0 for 0.</summary>
        public static int Log2Q8(int value)
        {
            if (value <= 0)
            {
                return 0;
            }

            // Find the leading one by halving; the eight bits under it index the table.
            int exponent = value >> 16 == 0 ? (value >> 8 == 0 ? 0 : 8) : (value >> 24 == 0 ? 16 : 24);
            int top = value >> exponent;
            exponent += top >> 4 == 0 ? (top >> 2 == 0 ? top >> 1 : 2 + (top >> 3)) : (top >> 6 == 0 ? 4 + (top >> 5) : 6 + (top >> 7));
            return (exponent << 8) + FeatureTables.Log2FractionQ8[(value << (30 - exponent) >> 22) & 0xFF];
        }
    }
}
