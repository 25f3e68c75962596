namespace EarRecognizer.Core
{
    /// <summary>
    /// All the work that is done for each sample or weight. <see cref="ManagedKernel"/> is the
    /// reference, and the C kernel equals it bit for bit.
    /// </summary>
    public interface ISignalKernel
    {
        /// <summary>Scores with this model from now on.</summary>
        void Load(Model model);

        /// <summary>
        /// Copies one hop of 16-bit little-endian samples, <paramref name="stride"/> bytes apart, to
        /// <paramref name="ring"/> at <paramref name="position"/>, and writes its low-band and
        /// high-band activity to <paramref name="activity"/>.
        /// </summary>
        void Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity);

        /// <summary>
        /// Takes the three hops at <paramref name="position"/> through MFCC, quantizer and HMMs.
        /// <paramref name="frameIndex"/> counts up from 0, which starts the scoring afresh.
        /// </summary>
        /// <param name="featuresQ6">Gets the frame's cepstra.</param>
        /// <param name="codes">Gets the frame's code in each stream.</param>
        /// <param name="costsQ8">Gets each HMM's cost, as <see cref="Recognizer.CostsQ8"/>. A light model may leave the codes and costs as they are in every second frame.
        /// For a model of version 3, <see cref="Recognizer"/> passes a longer array. Hand it on whole.</param>
        void Score(short[] ring, int position, int frameIndex, short[] featuresQ6, byte[] codes, int[] costsQ8);
    }
}
