using EarRecognizer.App.Devices;
using EarRecognizer.Link;

namespace EarRecognizer.App.Listening
{
    /// <summary>The board's recognizer, in C or in C#, which takes its audio from the I2S bus.</summary>
    internal abstract class BoardEar : Ear
    {
        /// <summary>False where <see cref="NextWord"/> would do nothing, which spares the loop the call.</summary>
        internal bool MayHaveNews = true;

        private int _frameUs;

        public abstract int LevelQ8 { get; }

        public abstract int FloorQ8 { get; }

        public abstract long ConstantHops { get; }

        /// <summary>The recent mean time to score one frame.</summary>
        public int FrameUs
        {
            get => _frameUs;
            set => _frameUs = value;
        }

        public abstract void Mark(bool isAttending, bool hearsOwnSound);

        public abstract void MarkGap();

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
