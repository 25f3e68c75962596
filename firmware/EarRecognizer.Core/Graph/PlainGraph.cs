namespace EarRecognizer.Core
{
    /// <summary>The graph of a model whose file has none: each word by itself.</summary>
    internal static class PlainGraph
    {
        private const short Never = Context.Never;
        private const short Bit = 256;

        /// <summary>A command seldom comes in the middle of talk, but a rejected word may be said again.</summary>
        public static short[] UsualContexts() => new short[]
        {
            // Doubt, take back, hold; and the context after silence, a word, talk, a command and the wake word.
            0, Never, 0, 0, 1, 5, 6, 7, // 0: calm
            12 * Bit, Never, 19, 0, 1, 5, 6, 7, // 1: in one breath with another word
            4 * Bit, Never, 70, 0, 3, 5, 6, 7, // 2: talk may go on
            12 * Bit, Never, 19, 2, 3, 5, 6, 7, // 3: in one breath with that
            4 * Bit, Never, 230, 0, 3, 5, 6, 7, // 4: after talk
            12 * Bit, Never, 19, 4, 3, 5, 6, 7, // 5: in one breath with talk
            0, -6 * Bit, 32, 0, 1, 5, 6, 7, // 6: just after a command
            -2 * Bit, Never, 0, 0, 1, 5, 6, 7, // 7: after the wake word
        };

        /// <summary>Every HMM spans the whole sound, and nothing before that sound matters.</summary>
        public static WordGraph OfFirstVersion(Model model)
        {
            int hmms = model.HmmCount;
            var graph = new WordGraph(model.WordCount, nodes: hmms + 1, start: hmms, new short[] { 0, Never, 0, 0, 0, 0, 0, 0 }) { Root = hmms, Arcs = new Arc[hmms] };
            for (int hmm = 0; hmm < hmms; hmm++)
            {
                graph.Arcs[hmm] = new Arc(hmms, hmm) { Hmm = hmm };
                graph.SkipsQ8[hmm] = graph.SkipsQ8[hmms] = Search.UnreachedQ8;
            }

            return graph;
        }

        /// <summary>A command pays for the speech before it, the wake word half of that, and the stop word nothing.</summary>
        public static WordGraph OfSecondVersion(Model model)
        {
            int words = model.WordCount, wake = model.WakeWord, other = words, start = words + 1, root = words + 2, beforeWake = words + 3;
            bool wakes = wake != Model.NoWord;
            var graph = new WordGraph(words, wakes ? words + 4 : words + 3, start, UsualContexts()) { Root = root, Arcs = new Arc[wakes ? words + 4 : words + 1] };
            for (int word = 0; word < words; word++)
            {
                bool isSpotted = model.IsSpotted(word);
                graph.Arcs[word] = new Arc(word == wake ? beforeWake : isSpotted ? root : start, word) { Hmm = word, GainsInQuiet = isSpotted && model.Hmms.Backgrounds[word] == 0 };
                graph.SkipsQ8[word] = graph.SkipsQ8[start] = model.Hmms.SkipCostQ8;
            }

            graph.Arcs[words] = new Arc(root, other);
            if (wakes)
            {
                graph.SkipsQ8[beforeWake] = model.Hmms.SkipCostQ8 >> 1;
                graph.Arcs[words + 1] = new Arc(start, beforeWake);
                graph.Arcs[words + 2] = new Arc(wake, start);
                graph.Arcs[words + 3] = new Arc(wake, other);
            }

            return graph;
        }
    }
}
