namespace EarRecognizer.Link
{
    /// <summary>The firmware and its model. A <see cref="WordInfo"/> follows for each word.</summary>
    public sealed class BoardInfo
    {
        public string FirmwareVersion { get; set; } = "";

        /// <summary>False on the stock image, which runs only light models, in the interpreter.</summary>
        public bool HasKernel { get; set; }

        public int ModelFormatVersion { get; set; }

        public int MaxModelBytes { get; set; }

        /// <summary>The heaviest model that this image takes.</summary>
        public int MaxMultiplies { get; set; }

        /// <summary>The latest unexpected exception since power-on, or empty.</summary>
        public string LastError { get; set; } = "";

        /// <summary>Why a stored model is not in use, or empty.</summary>
        public string StorageWarning { get; set; } = "";

        public string ModelName { get; set; } = "";

        public bool ModelIsBuiltIn { get; set; }

        /// <summary>The last four bytes of the model's file.</summary>
        public int ModelCrc { get; set; }

        public int ModelBytes { get; set; }

        public int ModelMultiplies { get; set; }

        public int ModelThresholdQ15 { get; set; }

        public int StopCode { get; set; }

        public int WordCount { get; set; }

        public static BoardInfo Read(FieldReader reader) => new()
        {
            FirmwareVersion = reader.Text(),
            HasKernel = reader.Flag(),
            ModelFormatVersion = reader.U8(),
            MaxModelBytes = reader.I32(),
            MaxMultiplies = reader.I32(),
            LastError = reader.Text(),
            StorageWarning = reader.Text(),
            ModelName = reader.Text(),
            ModelIsBuiltIn = reader.Flag(),
            ModelCrc = reader.I32(),
            ModelBytes = reader.I32(),
            ModelMultiplies = reader.I32(),
            ModelThresholdQ15 = reader.U16(),
            StopCode = reader.U8(),
            WordCount = reader.U8(),
        };

        public void Write(FieldWriter writer)
        {
            writer.Text(FirmwareVersion);
            writer.Flag(HasKernel);
            writer.U8(ModelFormatVersion);
            writer.I32(MaxModelBytes);
            writer.I32(MaxMultiplies);
            writer.Text(LastError);
            writer.Text(StorageWarning);
            writer.Text(ModelName);
            writer.Flag(ModelIsBuiltIn);
            writer.I32(ModelCrc);
            writer.I32(ModelBytes);
            writer.I32(ModelMultiplies);
            writer.U16(ModelThresholdQ15);
            writer.U8(StopCode);
            writer.U8(WordCount);
        }
    }
}
