namespace EarRecognizer.Core
{
    /// <summary>When a model's frames are taken and scored, and when its utterances end. It has fields, which cost the interpreter less than properties.</summary>
    internal sealed class Timing
    {
        public const int MaxLeadHops = 16;
        public const int MaxTailHops = 32;

        /// <summary>Scored before a sound's start, to keep a soft onset.</summary>
        internal readonly int LeadHops;

        /// <summary>Scored after its end.</summary>
        internal readonly int TailHops;

        /// <summary>2 for a light model.</summary>
        internal readonly int HopsPerFrame = 1;

        /// <summary>The layers run once for this many frames.</summary>
        internal readonly int FramesPerPass = 1;

        /// <summary>How many of those get codes, and so advance the HMMs.</summary>
        internal readonly int CodedFrames = 1;

        /// <summary>The model goes on saying "speech" for this long after the last of it.</summary>
        internal readonly int HangoverHops;

        /// <summary>So many coded frames without speech then end the utterance. 0 where the model cannot tell speech.</summary>
        internal readonly int PauseSteps;

        public Timing(ModelCursor cursor, int version)
        {
            LeadHops = cursor.Byte("lead-in", 0, MaxLeadHops);
            TailHops = cursor.Byte("tail", 0, version == 1 ? Endpointer.PauseHops : MaxTailHops);
            if (version > 1)
            {
                HopsPerFrame = cursor.Byte("frame rate", 1, (LeadHops & 1) == 0 ? 2 : 1);
                FramesPerPass = cursor.Byte("frames a pass", 1, 2);
                CodedFrames = cursor.Byte("coded frames", 1, FramesPerPass);
                HangoverHops = cursor.Byte("hangover", 0, MaxTailHops);
                PauseSteps = cursor.Byte("pause", 1, MaxTailHops);
            }
        }

        /// <summary>Hops from one advance of the HMMs to the next.</summary>
        public int HopsPerStep => HopsPerFrame * FramesPerPass / CodedFrames;
    }
}
