namespace EarRecognizer.Core
{
    /// <summary>
    /// A checked .earmodel file, as docs/model-format.md describes it. The large tables are read in
    /// place, so neither the bytes nor the arrays here may be changed.
    /// </summary>
    public sealed class Model
    {
        /// <summary>The newest version of the format. Every earlier one is read too.</summary>
        public const int FormatVersion = 3;

        /// <summary>Two such models and the board's settings fit the 256 KB drive.</summary>
        public const int MaxBytes = 104 * 1024;

        /// <summary>A model with a grammar may be this large, and have this many words, on a computer. See <see cref="FitsBoard"/>.</summary>
        public const int MaxComputerBytes = 1024 * 1024;

        /// <inheritdoc cref="MaxComputerBytes"/>
        public const int MaxComputerWords = 250;

        public const int MinWords = 2;
        public const int MaxWords = 32;
        public const int MaxOtherModels = 4;
        public const int MaxStreams = 16;

        /// <summary>The most words and tags of a grammar's phrase.</summary>
        public const int MaxLabels = 40;

        /// <summary>In place of a word's index, where there is no such word.</summary>
        public const int NoWord = -1;

        /// <summary>The first version whose file holds its <see cref="WordGraph"/>.</summary>
        internal const int GraphVersion = 3;

        /// <summary>The most states of all arcs together that a board has the memory and the time for.</summary>
        internal const int MaxBoardStates = 3000;

        internal const int Magic = 'E' | ('A' << 8) | ('R' << 16) | ('M' << 24);
        internal const int HeaderBytes = 12;
        internal const int CrcBytes = 4;
        internal const int MaxTextBytes = 96;
        internal const int MaxFirstVersionStreams = 8;
        internal const int MaxStreamSize = 4;
        internal const int MaxLayers = 12;

        /// <summary>What all layers together may remember: the sum of span × inputs.</summary>
        internal const int MaxHistoryValues = 6144;

        /// <summary>The largest magnitude of a scaled feature or a layer's output.</summary>
        internal const int MaxValue = (1 << 14) - 1;

        internal const int MaxSlopeQ16 = 1 << 24;
        internal const int MotionKind = 1;
        internal const int WakeKind = 2;
        internal const int ModeKind = 3;

        /// <summary>The CRC-32 of any bytes that end with the CRC-32 of the rest.</summary>
        private const int IntactCrc = 0x2144DF1C;

        private readonly int _stockModelAt;

        private Model(byte[] bytes)
        {
            Bytes = bytes;
            Version = ModelCursor.Int32At(bytes, 4);
            Crc = ModelCursor.Int32At(bytes, bytes.Length - CrcBytes);
            var cursor = new ModelCursor(bytes, HeaderBytes, bytes.Length - CrcBytes);
            Name = cursor.Text("name", 0);
            Recipe = cursor.Text("recipe", 0);

            StopCode = ReadCode(cursor);
            ThresholdQ15 = cursor.Int32("threshold", 0, Decider.CertainQ15);
            StopShareQ15 = cursor.Int32("stop threshold", 0, Decider.CertainQ15);
            LogOddsOffsetQ8 = cursor.Int32("calibration", -MaxSlopeQ16, MaxSlopeQ16);
            MarginSlopeQ16 = cursor.Int32("calibration", 0, MaxSlopeQ16);
            FrameMarginSlopeQ16 = cursor.Int32("calibration", 0, MaxSlopeQ16);

            WordCount = cursor.Byte("word count", MinWords, Version < GraphVersion ? MaxWords : MaxComputerWords);
            Words = new string[WordCount];
            Codes = new byte[WordCount];
            IsMotion = new bool[WordCount];
            WakeWord = ReadWords(cursor);

            Timing = new Timing(cursor, Version);
            FeatureMeansQ6 = cursor.Int16s("feature mean", Framing.FeatureCount, -MaxValue, MaxValue);
            FeatureGainsQ8 = cursor.Int16s("feature gain", Framing.FeatureCount, 0, short.MaxValue);
            Layers = ReadLayers(cursor, least: Timing.FramesPerPass - 1);
            int outputs = Layers.Length == 0 ? Framing.FeatureCount : Layers[Layers.Length - 1].Outputs;
            Codebooks = Version == 1 ? ReadCodebooks(cursor, outputs) : ReadCodewords(cursor, outputs, Timing.CodedFrames);
            Hmms = new HmmLayout(cursor, Version, WordCount, Codebooks);
            SpottedWords = FindSpottedWords();
            Graph = Version == 1 ? PlainGraph.OfFirstVersion(this) : Version == 2 ? PlainGraph.OfSecondVersion(this) : new WordGraph(cursor, WordCount, Hmms);
            if (Version > 1)
            {
                _stockModelAt = cursor.Skip(cursor.Int32("stock model", 0, MaxBytes));
            }

            if (!cursor.IsAtEnd)
            {
                throw ModelCursor.Invalid("length");
            }
        }

        /// <summary>The whole file.</summary>
        public byte[] Bytes { get; }

        /// <summary>The version of the format that this file has.</summary>
        public int Version { get; }

        /// <summary>The checksum that ends the file; it tells models apart.</summary>
        public int Crc { get; }

        public string Name { get; }

        public string Recipe { get; }

        public int WordCount { get; }

        /// <summary>What the model can be told. With a grammar, each stands for all the phrases that do the same.</summary>
        public string[] Words { get; }

        /// <summary>The names of a grammar's modes. The first holds at the start. A model without a grammar has one, with no name.</summary>
        public string[] Modes => Graph.ModeNames;

        /// <summary>A grammar's words, and its tags as name=value, which <see cref="Decision.Labels"/> count.</summary>
        public string[] Labels => Graph.Labels;

        /// <summary>For each word and then for a stop, what a robot that takes text is sent. Empty where the model does not say.</summary>
        public string[] RobotTexts => Graph.RobotTexts;

        public bool HasGrammar => Graph.ModeNames[0].Length > 0;

        /// <summary>False for a grammar that is so large that only a computer runs it.</summary>
        public bool FitsBoard => Bytes.Length <= MaxBytes && WordCount <= MaxWords && Graph.StatesOf(Hmms) <= MaxBoardStates;

        /// <summary>Each word's robot code. The wake word has <see cref="RobotCodes.None"/>, and so has a word that only changes the mode.</summary>
        public byte[] Codes { get; }

        /// <summary>Whether each word starts a motion, which the motion timeout then ends.</summary>
        public bool[] IsMotion { get; }

        /// <summary>The code that halts the robot, whether or not a word has it.</summary>
        public byte StopCode { get; }

        /// <summary>The least confidence that is accepted, unless a setting says otherwise.</summary>
        public int ThresholdQ15 { get; }

        /// <summary>The index of the word that must come before a command, or <see cref="NoWord"/>.</summary>
        public int WakeWord { get; }

        /// <summary>The words and then the "other" models. From version 2 on those are two: anything else, and silence.</summary>
        public int HmmCount => Hmms.Count;

        /// <summary>It scores all the audio, which takes the C kernel. Any other model scores only the sounds that the endpointer finds.</summary>
        public bool ScoresEveryFrame => Version > 1 && !IsLight;

        /// <summary>It hears every second hop, which spares the interpreter.</summary>
        public bool IsLight => Timing.HopsPerFrame > 1;

        public int StreamCount => Codebooks.Length;

        /// <summary>What the quantizer costs for each 15 ms that it scores.</summary>
        public int Multiplies
        {
            get
            {
                int multiplies = 0;
                foreach (LayerLayout layer in Layers)
                {
                    multiplies += layer.Multiplies;
                }

                foreach (CodebookLayout codebook in Codebooks)
                {
                    multiplies += codebook.Matrix.Rows * codebook.Matrix.Columns * Timing.CodedFrames;
                }

                return multiplies / (Timing.FramesPerPass * Timing.HopsPerFrame);
            }
        }

        internal int StopShareQ15 { get; }

        internal int LogOddsOffsetQ8 { get; }

        internal int MarginSlopeQ16 { get; }

        internal int FrameMarginSlopeQ16 { get; }

        internal Timing Timing { get; }

        internal short[] FeatureMeansQ6 { get; }

        internal short[] FeatureGainsQ8 { get; }

        internal LayerLayout[] Layers { get; }

        internal CodebookLayout[] Codebooks { get; }

        internal HmmLayout Hmms { get; }

        internal WordGraph Graph { get; }

        internal int[] SpottedWords { get; }

        /// <summary>The costs that a word must beat. Silence is no rival: its cost only tells whether an utterance is open.</summary>
        internal int RivalCount => Version == 1 ? HmmCount : WordCount + 1;

        /// <exception cref="ModelFormatException">The bytes are damaged, or not a model of a known version.</exception>
        public static Model Parse(byte[] bytes) => ParseWithCrc(bytes, Crc32.Of(bytes, 0, bytes.Length));

        /// <summary>For a platform that has a faster way to the checksum.</summary>
        /// <param name="crc">The <see cref="Crc32"/> of all the bytes.</param>
        /// <exception cref="ModelFormatException">The bytes are damaged, or not a model of a known version.</exception>
        public static Model ParseWithCrc(byte[] bytes, int crc)
        {
            if (bytes.Length < HeaderBytes + CrcBytes || ModelCursor.Int32At(bytes, 0) != Magic)
            {
                throw new ModelFormatException("it is not an EarRecognizer model");
            }

            int version = ModelCursor.Int32At(bytes, 4);
            if (version < 1 || version > FormatVersion)
            {
                throw new ModelFormatException("it has format version " + version + ", which needs a newer release");
            }

            int mostBytes = version < GraphVersion ? MaxBytes : MaxComputerBytes;
            if (bytes.Length > mostBytes)
            {
                throw new ModelFormatException("it is larger than the limit of " + mostBytes + " bytes");
            }

            int length = ModelCursor.Int32At(bytes, 8);
            if (length != bytes.Length)
            {
                throw new ModelFormatException(length > bytes.Length ? "it is cut short" : "it has bytes after its end");
            }

            if (crc != IntactCrc)
            {
                throw new ModelFormatException("it is damaged: the checksum does not match");
            }

            return new Model(bytes);
        }

        /// <summary>The light model of the same words that the file carries for an image without the C kernel, or else this one.</summary>
        /// <exception cref="ModelFormatException">That model is damaged.</exception>
        public Model ForStockImage()
        {
            int length = Version == 1 ? 0 : Bytes.Length - CrcBytes - _stockModelAt;
            if (length == 0)
            {
                return this;
            }

            var bytes = new byte[length];
            System.Array.Copy(Bytes, _stockModelAt, bytes, 0, length);
            return Parse(bytes);
        }

        /// <summary>Whether a word is heard wherever it is said, and need not stand alone.</summary>
        internal bool IsSpotted(int word) => Version > 1 && (Codes[word] == StopCode || word == WakeWord);

        private static byte ReadCode(ModelCursor cursor) => CheckCode(cursor.Byte("robot code", 0, byte.MaxValue));

        private static byte CheckCode(int code) => RobotCodes.IsFreeForWord(code) ? (byte)code : throw ModelCursor.Invalid("robot code");

        private static LayerLayout[] ReadLayers(ModelCursor cursor, int least)
        {
            var layers = new LayerLayout[cursor.Byte("layer count", least, MaxLayers)];
            int inputs = Framing.FeatureCount;
            int historyValues = 0;
            for (int i = 0; i < layers.Length; i++)
            {
                layers[i] = new LayerLayout(cursor, inputs);
                historyValues += layers[i].SpanFrames * inputs;
                inputs = layers[i].Outputs;
            }

            return historyValues <= MaxHistoryValues ? layers : throw ModelCursor.Invalid("layer history");
        }

        private static CodebookLayout[] ReadCodebooks(ModelCursor cursor, int inputs)
        {
            var codebooks = new CodebookLayout[cursor.Byte("stream count", 1, MaxFirstVersionStreams)];
            for (int i = 0; i < codebooks.Length; i++)
            {
                codebooks[i] = new CodebookLayout(cursor, inputs);
            }

            return codebooks;
        }

        /// <summary>The streams share out each frame's values evenly.</summary>
        private static CodebookLayout[] ReadCodewords(ModelCursor cursor, int outputs, int frames)
        {
            var codebooks = new CodebookLayout[cursor.Byte("stream count", 1, MaxStreams)];
            int size = cursor.Byte("stream size", 1, MaxStreamSize);
            for (int i = 0; i < codebooks.Length; i++)
            {
                codebooks[i] = new CodebookLayout(cursor, i * size, size);
            }

            return codebooks.Length * size * frames == outputs ? codebooks : throw ModelCursor.Invalid("stream size");
        }

        private int[] FindSpottedWords()
        {
            int count = 0;
            var spotted = new int[WordCount];
            for (int word = 0; word < WordCount; word++)
            {
                spotted[count] = word;
                count += IsSpotted(word) ? 1 : 0;
            }

            var words = new int[count];
            System.Array.Copy(spotted, words, count);
            return words;
        }

        /// <summary>Returns the wake word.</summary>
        private int ReadWords(ModelCursor cursor)
        {
            int wakeWord = NoWord;
            for (int word = 0; word < WordCount; word++)
            {
                int code = cursor.Byte("robot code", 0, byte.MaxValue);
                int kind = cursor.Byte("word kind", 0, code != RobotCodes.None || Version == 1 ? MotionKind : Version < GraphVersion ? WakeKind : ModeKind);
                Codes[word] = kind < WakeKind ? CheckCode(code) : kind == ModeKind || wakeWord == NoWord ? RobotCodes.None : throw ModelCursor.Invalid("word kind");
                IsMotion[word] = kind == MotionKind;
                Words[word] = cursor.Text("word", 1);
                wakeWord = kind == WakeKind ? word : wakeWord;
            }

            return wakeWord;
        }
    }
}
