namespace EarRecognizer.Core
{
    /// <summary>All that may be said to a model, as nodes and arcs. docs/model-format.md describes it.</summary>
    /// <remarks>
    /// The first nodes are the model's words, and then its "other" models: a path that has reached one means that word.
    /// Every path begins at <see cref="Root"/> or at the start of the present mode.
    /// </remarks>
    internal sealed class WordGraph
    {
        public const int MaxModes = 16;
        public const int MaxContexts = 16;
        public const int MaxNodes = 8192;
        public const int MaxArcs = 16384;
        public const int MaxLabels = 8192;

        /// <summary>The states of all arcs together.</summary>
        public const int MaxStates = 1 << 16;

        public const int MaxWaitHops = 200;

        /// <summary>As a word's next mode.</summary>
        public const int SameMode = byte.MaxValue;

        internal Arc[] Arcs;

        /// <summary>What a path pays for each step of speech that it waits in a node.</summary>
        internal int[] SkipsQ8;

        /// <summary>How much longer than the model's pause an utterance stays open, while the cheapest path is in this node.</summary>
        internal int[] WaitHops;

        internal int Root;
        internal int[] ModeStarts;
        internal string[] ModeNames;
        internal Context[] Contexts;

        /// <summary>For each word, the mode after it.</summary>
        internal byte[] NextModes;

        /// <summary>For each word and then for a stop, what the text protocol sends; or nothing for the usual line.</summary>
        internal string[] RobotTexts;

        /// <summary>Words, and tags as name=value.</summary>
        internal string[] Labels = new string[0];

        /// <summary>The most labels of a path. With 0, paths have a cost and nothing else.</summary>
        internal int TrailLength;

        /// <summary>A path that differs only in its amount or tags counts as this much cheaper, as a rival.</summary>
        internal int RivalMarginQ8;

        /// <summary>A path whose lead is under this enters no further word.</summary>
        internal int LeastLeadQ8;

        /// <summary>One mode, and no arcs yet.</summary>
        public WordGraph(int words, int nodes, int start, short[] contexts)
        {
            Arcs = new Arc[0];
            SkipsQ8 = new int[nodes];
            WaitHops = new int[nodes];
            ModeStarts = new[] { start };
            ModeNames = new[] { string.Empty };
            Contexts = Context.Table(contexts);
            NextModes = new byte[words];
            RobotTexts = new string[words + 1];
            for (int word = 0; word <= words; word++)
            {
                RobotTexts[word] = string.Empty;
            }
        }

        public WordGraph(ModelCursor cursor, int words, HmmLayout hmms)
        {
            int nodes = cursor.Int16("node count", hmms.Count, MaxNodes);
            SkipsQ8 = Widened(cursor.Int16s("skip cost", nodes, 0, short.MaxValue));
            WaitHops = Widened(cursor.Int16s("wait", nodes, 0, MaxWaitHops));
            Root = cursor.Int16("root", 0, nodes - 1);
            ModeStarts = Widened(cursor.Int16s("mode", cursor.Byte("mode count", 1, MaxModes), 0, nodes - 1));
            ModeNames = cursor.Texts("mode", ModeStarts.Length);
            NextModes = new byte[words];
            for (int word = 0; word < words; word++)
            {
                int mode = cursor.Byte("mode", 0, SameMode);
                NextModes[word] = mode < ModeStarts.Length || mode == SameMode ? (byte)mode : throw ModelCursor.Invalid("mode");
            }

            RobotTexts = cursor.Texts("text for the robot", words + 1);
            Contexts = Context.Table(cursor.Int16s("context", cursor.Byte("context count", 1, MaxContexts) * Context.Fields, short.MinValue, short.MaxValue));
            TrailLength = cursor.Byte("trail length", 0, Model.MaxLabels);
            RivalMarginQ8 = cursor.Int16("rival margin", 0, short.MaxValue) << Arc.CostShift;
            LeastLeadQ8 = cursor.Int16("least lead", short.MinValue, 0) << Arc.CostShift;
            Labels = cursor.Texts("label", cursor.Int16("label count", 0, MaxLabels));
            Arcs = new Arc[cursor.Int16("arc count", 1, MaxArcs)];
            for (int arc = 0; arc < Arcs.Length; arc++)
            {
                Arcs[arc] = new Arc(cursor, nodes, hmms.Backgrounds.Length, Labels.Length);
            }

            if (StatesOf(hmms) > MaxStates)
            {
                throw ModelCursor.Invalid("number of states");
            }
        }

        public int StatesOf(HmmLayout hmms)
        {
            int states = 0;
            foreach (Arc arc in Arcs)
            {
                states += arc.Hmm == Arc.None ? 0 : hmms.FirstStates[arc.Hmm + 1] - hmms.FirstStates[arc.Hmm];
            }

            return states;
        }

        private static int[] Widened(short[] values)
        {
            var wide = new int[values.Length];
            for (int i = 0; i < wide.Length; i++)
            {
                wide[i] = values[i];
            }

            return wide;
        }
    }
}
