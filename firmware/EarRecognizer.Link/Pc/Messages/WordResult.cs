using EarRecognizer.Core;

namespace EarRecognizer.Link
{
    /// <summary>What one utterance was taken for.</summary>
    public sealed class WordResult
    {
        /// <summary>Counts up, so that a lost result can be asked for.</summary>
        public int Number { get; set; }

        public int StartHop { get; set; }

        /// <summary>The hop after the last one with speech.</summary>
        public int EndHop { get; set; }

        public int Frames { get; set; }

        /// <summary>The likeliest word's index, accepted or not.</summary>
        public int BestWord { get; set; }

        public int Code { get; set; }

        public bool IsAccepted { get; set; }

        /// <summary>The accepted word is the wake word, which tells the robot nothing.</summary>
        public bool IsWake => IsAccepted && Code == RobotCodes.None;

        /// <summary>False where some of the word's audio was lost.</summary>
        public bool IsWhole { get; set; }

        /// <summary>Whether the code went to the robot.</summary>
        public bool WasSent { get; set; }

        public int ConfidenceQ15 { get; set; }

        public int MarginQ8 { get; set; }

        /// <summary>In bits, for each word and then each "other" model. Lowest is likeliest.</summary>
        public int[] CostsQ8 { get; set; } = new int[0];

        public static WordResult Read(FieldReader reader) => new()
        {
            Number = reader.U16(),
            StartHop = reader.I32(),
            EndHop = reader.I32(),
            Frames = reader.U16(),
            BestWord = reader.U8(),
            Code = reader.U8(),
            IsAccepted = reader.Flag(),
            IsWhole = reader.Flag(),
            WasSent = reader.Flag(),
            ConfidenceQ15 = reader.U16(),
            MarginQ8 = reader.I32(),
            CostsQ8 = reader.I32s(),
        };

        /// <summary>Takes the recognizer's latest decision. <see cref="CostsQ8"/> is then its own array, not a copy.</summary>
        public void Describe(Recognizer recognizer)
        {
            Decision decision = recognizer.Decision;
            StartHop = (int)decision.StartHop;
            EndHop = (int)decision.EndHop;
            Frames = decision.Frames;
            BestWord = decision.BestWord;
            Code = decision.Code;
            IsAccepted = decision.IsAccepted;
            IsWhole = decision.IsWhole;
            ConfidenceQ15 = decision.ConfidenceQ15;
            MarginQ8 = decision.MarginQ8;
            CostsQ8 = recognizer.CostsQ8;
        }

        public void Write(FieldWriter writer)
        {
            writer.U16(Number);
            writer.I32(StartHop);
            writer.I32(EndHop);
            writer.U16(Frames);
            writer.U8(BestWord);
            writer.U8(Code);
            writer.Flag(IsAccepted);
            writer.Flag(IsWhole);
            writer.Flag(WasSent);
            writer.U16(ConfidenceQ15);
            writer.I32(MarginQ8);
            writer.I32s(CostsQ8);
        }
    }
}
