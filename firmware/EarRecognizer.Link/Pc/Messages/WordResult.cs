using EarRecognizer.Core;

namespace EarRecognizer.Link
{
    /// <summary>What one utterance was taken for.</summary>
    public sealed class WordResult
    {
        private const int TakesBackFlag = 1;
        private const int ChangesModeFlag = 2;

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
        public bool IsWake => IsAccepted && Code == RobotCodes.None && !OnlyChangesMode;

        /// <summary>False where some of the word's audio was lost.</summary>
        public bool IsWhole { get; set; }

        /// <summary>Whether the code went to the robot.</summary>
        public bool WasSent { get; set; }

        public int ConfidenceQ15 { get; set; }

        public int MarginQ8 { get; set; }

        /// <summary>In bits, for each word and then each "other" model. Lowest is likeliest.</summary>
        public int[] CostsQ8 { get; set; } = new int[0];

        /// <summary>The number that was said with the word, or <see cref="Decision.NoAmount"/>.</summary>
        public int Amount { get; set; } = Decision.NoAmount;

        /// <summary>The grammar's mode from now on.</summary>
        public int Mode { get; set; }

        /// <summary>The word has no code, and is not the wake word.</summary>
        public bool OnlyChangesMode { get; set; }

        /// <inheritdoc cref="Decision.TakesBack"/>
        public bool TakesBack { get; set; }

        /// <summary>The numbers of the grammar's words and tags that were heard. <see cref="GrammarInfo"/> has their texts.</summary>
        public int[] Labels { get; set; } = new int[0];

        /// <summary>Reads as far as the costs. In a replay's parcel the next result follows there.</summary>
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

        /// <summary>Reads a result that has a message to itself. That of an earlier release ends after the costs.</summary>
        public static WordResult ReadWithPhrase(FieldReader reader)
        {
            WordResult result = Read(reader);
            if (reader.Remaining > 0)
            {
                int flags = reader.U8();
                result.TakesBack = (flags & TakesBackFlag) != 0;
                result.OnlyChangesMode = (flags & ChangesModeFlag) != 0;
                result.Amount = reader.I16();
                result.Mode = reader.U8();
                result.Labels = new int[reader.U8()];
                for (int i = 0; i < result.Labels.Length; i++)
                {
                    result.Labels[i] = reader.U16();
                }
            }

            return result;
        }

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
            Amount = decision.Amount;
            Mode = decision.Mode;
            TakesBack = decision.TakesBack;
            TakeLabels(recognizer.Model, decision.Labels, 0, decision.LabelCount);
        }

        /// <summary>Call it once <see cref="BestWord"/> is set. It allocates only for a grammar, and only when the number of labels changes.</summary>
        public void TakeLabels(Model model, int[] labels, int offset, int count)
        {
            OnlyChangesMode = model.Codes[BestWord] == RobotCodes.None && BestWord != model.WakeWord;
            Labels = Labels.Length == count ? Labels : new int[count];
            System.Array.Copy(labels, offset, Labels, 0, count);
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

        public void WriteWithPhrase(FieldWriter writer)
        {
            Write(writer);
            writer.U8((TakesBack ? TakesBackFlag : 0) | (OnlyChangesMode ? ChangesModeFlag : 0));
            writer.U16(Amount);
            writer.U8(Mode);
            writer.U8(Labels.Length);
            foreach (int label in Labels)
            {
                writer.U16(label);
            }
        }
    }
}
