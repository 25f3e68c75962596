using EarRecognizer.App.Devices;
using EarRecognizer.Link;

namespace EarRecognizer.App.Listening
{
    /// <summary>A running recognizer, in C or in C#. The members are <see cref="Core.Recognizer"/>'s, for one read of audio at a time.</summary>
    internal abstract class Ear
    {
        /// <summary>Whether <see cref="PeakQ8"/> is wanted, which takes the interpreter time.</summary>
        internal bool FollowsPeak;

        private int _frameUs;

        public abstract bool HearsVoice { get; }

        public abstract bool IsAwake { get; }

        public abstract bool InSound { get; }

        public abstract int LevelQ8 { get; }

        /// <summary>The highest level in the last read.</summary>
        public abstract int PeakQ8 { get; }

        public abstract int FloorQ8 { get; }

        public abstract long ConstantHops { get; }

        /// <summary>The recent mean time to score one frame.</summary>
        public int FrameUs
        {
            get => _frameUs;
            set => _frameUs = value;
        }

        public abstract void Configure(int thresholdQ15, int wakeWindowHops);

        public abstract void Mark(bool isAttending, bool hearsOwnSound);

        public abstract void MarkGap();

        public abstract void EndWord();

        public abstract void DiscardWords();

        /// <summary>Takes in the last read.</summary>
        /// <param name="offset">Where the microphone's first sample lies in it.</param>
        public abstract void Hear(AudioInput input, int offset);

        /// <summary>Gives the next decision, if there is one or scoring finds one while less audio than <paramref name="backlogUs"/> waits.</summary>
        public abstract bool NextWord(AudioInput input, int backlogUs, WordResult word);

        /// <summary>The least sample of one of the last read's hops in the low half, and the most in the high.</summary>
        public abstract int ExtremesOf(AudioInput input, int offset, int hop);

        protected void TimeFrame(int microseconds) => _frameUs += (microseconds - _frameUs) >> 3;
    }
}
