namespace EarRecognizer.Link
{
    /// <summary>One of the model's words.</summary>
    public sealed class WordInfo
    {
        public string Word { get; set; } = "";

        /// <summary>0 for the wake word.</summary>
        public int Code { get; set; }

        public bool IsMotion { get; set; }

        public static WordInfo Read(FieldReader reader) => new()
        {
            Word = reader.Text(),
            Code = reader.U8(),
            IsMotion = reader.Flag(),
        };

        public void Write(FieldWriter writer)
        {
            writer.Text(Word);
            writer.U8(Code);
            writer.Flag(IsMotion);
        }
    }
}
