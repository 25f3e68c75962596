namespace EarRecognizer.Link
{
    /// <summary>One frame of a word, as it is scored.</summary>
    public sealed class ScoredFrame
    {
        /// <summary>0 begins a word. A frame is left out when the link is too slow for it.</summary>
        public int Index { get; set; }

        public short[] FeaturesQ6 { get; set; } = new short[0];

        /// <summary>As <see cref="WordResult.CostsQ8"/>, so far.</summary>
        public int[] CostsQ8 { get; set; } = new int[0];

        public static ScoredFrame Read(FieldReader reader) => new()
        {
            Index = reader.U16(),
            FeaturesQ6 = reader.I16s(),
            CostsQ8 = reader.I32s(),
        };

        /// <summary>Spares a board the properties, each of which costs it a call.</summary>
        public static void Write(FieldWriter writer, int index, short[] featuresQ6, int[] costsQ8)
        {
            writer.U16(index);
            writer.I16s(featuresQ6);
            writer.I32s(costsQ8);
        }

        public void Write(FieldWriter writer) => Write(writer, Index, FeaturesQ6, CostsQ8);
    }
}
