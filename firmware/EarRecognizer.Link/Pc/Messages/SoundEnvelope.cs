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
            byte[] buffer = writer.Buffer;
            int at = writer.Position;
            buffer[at] = (byte)hop;
            buffer[at + 1] = (byte)(hop >> 8);
            buffer[at + 2] = (byte)(hop >> 16);
            buffer[at + 3] = (byte)(hop >> 24);
            buffer[at + 4] = (byte)left;
            buffer[at + 5] = (byte)(left >> 8);
            buffer[at + 6] = (byte)(left >> 16);
            buffer[at + 7] = (byte)(left >> 24);
            buffer[at + 8] = (byte)right;
            buffer[at + 9] = (byte)(right >> 8);
            buffer[at + 10] = (byte)(right >> 16);
            buffer[at + 11] = (byte)(right >> 24);
            buffer[at + 12] = inWord ? (byte)1 : (byte)0;
            buffer[at + 13] = (byte)leds;
            writer.Position = at + 14;
        }

        public void Write(FieldWriter writer) =>
            Write(writer, Hop, (LeftLeast & 0xFFFF) | (LeftMost << 16), (RightLeast & 0xFFFF) | (RightMost << 16), InWord, Leds);
    }
}
