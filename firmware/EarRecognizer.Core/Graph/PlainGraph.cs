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
            0, Never, 0, 0, 2, 6, 10, 11, // 0: calm
            0, Never, 50, 0, 4, 6, 10, 11, // 1: soon after another word
            12 * Bit, Never, 19, 1, 4, 6, 10, 11, // 2: in one breath with that
            2 * Bit, Never, 90, 0, 4, 9, 10, 11, // 3: talk fades
            12 * Bit, Never, 19, 3, 6, 9, 10, 11, // 4: in one breath with a second scrap of speech
            4 * Bit, Never, 30, 3, 6, 9, 10, 11, // 5: just after talk
            12 * Bit, Never, 19, 5, 6, 9, 10, 11, // 6: in one breath with talk
            3 * Bit, Never, 120, 3, 9, 9, 10, 11, // 7: long talk fades
            5 * Bit, Never, 220, 7, 9, 9, 10, 11, // 8: after talk that went on
            12 * Bit, Never, 19, 8, 9, 9, 10, 11, // 9: in one breath with that
            0, -6 * Bit, 32, 0, 2, 6, 10, 11, // 10: just after a command
            -2 * Bit, Never, 0, 0, 2, 6, 10, 11, // 11: after the wake word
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
