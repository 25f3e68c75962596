namespace EarRecognizer.Core
{
    /// <summary>Reads a path's labels, which are its words and its tags in the order that they came.</summary>
    internal static class Phrase
    {
        public static string[] Labels(Model model, int[] labels, int count)
        {
            var texts = new string[count];
            for (int i = 0; i < count; i++)
            {
                texts[i] = model.Graph.Labels[labels[i]];
            }

            return texts;
        }

        /// <param name="word">The text of a path that has no words of its own.</param>
        public static string Text(string[] labels, string word)
        {
            string text = string.Empty;
            foreach (string label in labels)
            {
                text = IsTag(label) ? text : text.Length == 0 ? label : text + " " + label;
            }

            return text.Length == 0 ? word : text;
        }

        public static string[] Tags(string[] labels)
        {
            int count = 0;
            var found = new string[labels.Length];
            foreach (string label in labels)
            {
                found[count] = label;
                count += IsTag(label) ? 1 : 0;
            }

            var tags = new string[count];
            System.Array.Copy(found, tags, count);
            return tags;
        }

        /// <summary>A grammar's words have no such sign.</summary>
        private static bool IsTag(string label) => label.IndexOf('=') > 0;
    }
}
