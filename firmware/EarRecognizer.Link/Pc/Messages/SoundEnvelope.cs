namespace EarRecognizer.Link
{
    /// <summary>The extremes of one hop in both I2S slots.</summary>
    public sealed class SoundEnvelope
    {
        public int Hop { get; set; }

        public int LeftLeast { get; set; }

        public int LeftMost { get; set; }

        public int RightLeast { get; set; }

        public int RightMost { get; set; }

        public bool InWord { get; set; }

        /// <summary>As <see cref="BoardStatus.Leds"/>.</summary>
        public int Leds { get; set; }

        public static SoundEnvelope Read(FieldReader reader) => new()
        {
            Hop = reader.I32(),
            LeftLeast = reader.I16(),
            LeftMost = reader.I16(),
            RightLeast = reader.I16(),
            RightMost = reader.I16(),
            InWord = reader.Flag(),
            Leds = reader.U8(),
        };

        /// <summary>Spares a board the properties, each of which costs it a call.</summary>
        /// <param name="left">The least sample in the low half, and the most in the high.</param>
        /// <param name="right">Likewise.</param>
        public static void Write(FieldWriter writer, int hop, int left, int right, bool inWord, int leds)
        {
            writer.I32(hop);
            writer.I32(left);
            writer.I32(right);
            writer.U16((inWord ? 1 : 0) | (leds << 8));
        }

        public void Write(FieldWriter writer) =>
            Write(writer, Hop, (LeftLeast & 0xFFFF) | (LeftMost << 16), (RightLeast & 0xFFFF) | (RightMost << 16), InWord, Leds);
    }
}
