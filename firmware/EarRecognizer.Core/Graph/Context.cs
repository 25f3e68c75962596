namespace EarRecognizer.Core
{
    /// <summary>What was said before an utterance, as far as that matters to it. The model has a table of these, and the first holds at the start.</summary>
    internal sealed class Context
    {
        public const int Fields = 8;

        /// <summary>As <see cref="TakeBackQ8"/>, it is never reached.</summary>
        public const int Never = short.MaxValue;

        /// <summary>Taken from the log-odds of any word but the stop word.</summary>
        internal readonly int DoubtQ8;

        /// <summary>A rejected word with these log-odds may be a correction, and takes back the command before it.</summary>
        internal readonly int TakeBackQ8;

        /// <summary>After so long a silence, <see cref="AfterSilence"/> holds. 0 for ever.</summary>
        internal readonly int HoldHops;

        // The context that follows each kind of thing. A stop counts as a word.
        internal readonly int AfterSilence;
        internal readonly int AfterWord;
        internal readonly int AfterTalk;
        internal readonly int AfterCommand;
        internal readonly int AfterWake;

        public Context(short[] fields, int index)
        {
            int at = index * Fields;
            DoubtQ8 = fields[at];
            TakeBackQ8 = fields[at + 1];
            HoldHops = fields[at + 2];
            AfterSilence = fields[at + 3];
            AfterWord = fields[at + 4];
            AfterTalk = fields[at + 5];
            AfterCommand = fields[at + 6];
            AfterWake = fields[at + 7];
        }

        /// <summary>Silence leads only to an earlier context, so that any length of it is soon reckoned.</summary>
        public static Context[] Table(short[] fields)
        {
            var contexts = new Context[fields.Length / Fields];
            for (int index = 0; index < contexts.Length; index++)
            {
                Context context = contexts[index] = new Context(fields, index);
                bool isValid = context.HoldHops == 0 || (context.HoldHops > 0 && context.AfterSilence < index);
                for (int field = 3; field < Fields; field++)
                {
                    isValid &= fields[(index * Fields) + field] >= 0 && fields[(index * Fields) + field] < contexts.Length;
                }

                if (!isValid)
                {
                    throw ModelCursor.Invalid("context");
                }
            }

            return contexts;
        }
    }
}
