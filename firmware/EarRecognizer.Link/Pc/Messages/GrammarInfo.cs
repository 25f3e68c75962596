using EarRecognizer.Core;

namespace EarRecognizer.Link
{
    /// <summary>The texts that a <see cref="WordResult"/> names by number. It follows the last <see cref="WordInfo"/>, unless the model has no grammar.</summary>
    public sealed class GrammarInfo
    {
        private GrammarInfo(string[] modes, string[] labels, int wakeWord)
        {
            Modes = modes;
            Labels = labels;
            WakeWord = wakeWord;
        }

        public string[] Modes { get; }

        public string[] Labels { get; }

        /// <summary>Or <see cref="Model.NoWord"/>. Any other word without a code only changes the mode.</summary>
        public int WakeWord { get; }

        public static int BytesFor(Model model) => model.HasGrammar ? BytesFor(model.Modes) + BytesFor(model.Labels) + 2 : 0;

        /// <summary>Null where there is none.</summary>
        public static GrammarInfo? Read(FieldReader reader) => reader.Remaining == 0 ? null : new GrammarInfo(ReadTexts(reader), ReadTexts(reader), reader.I16());

        public static void Write(FieldWriter writer, Model model)
        {
            if (model.HasGrammar)
            {
                WriteTexts(writer, model.Modes);
                WriteTexts(writer, model.Labels);
                writer.U16(model.WakeWord);
            }
        }

        private static int BytesFor(string[] texts)
        {
            int bytes = 2;
            foreach (string text in texts)
            {
                bytes += 1 + (2 * text.Length);
            }

            return bytes;
        }

        private static string[] ReadTexts(FieldReader reader)
        {
            var texts = new string[reader.U16()];
            for (int i = 0; i < texts.Length; i++)
            {
                texts[i] = reader.Text();
            }

            return texts;
        }

        private static void WriteTexts(FieldWriter writer, string[] texts)
        {
            writer.U16(texts.Length);
            foreach (string text in texts)
            {
                writer.Text(text);
            }
        }
    }
}
