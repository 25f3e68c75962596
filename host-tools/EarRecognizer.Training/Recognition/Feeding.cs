using System.Runtime.InteropServices;
using EarRecognizer.Core;

namespace EarRecognizer.Training.Recognition;

/// <summary>How the host drives a <see cref="Recognizer"/>: it has time to score all that waits after every hop.</summary>
internal static class Feeding
{
    /// <summary>Takes samples as <see cref="Recognizer.Feed"/> does, but all of them, and tells of each frame and decision.</summary>
    public static void Play(this Recognizer recognizer, byte[] pcm, int offset, int count, int stride, Action<StepOutcome> stepped)
    {
        for (int done = 0; ; done += recognizer.Feed(pcm, offset + (done * stride), count - done, stride))
        {
            for (StepOutcome outcome; (outcome = recognizer.StepOneFrame()) != StepOutcome.Idle;)
            {
                stepped(outcome);
            }

            if (done == count)
            {
                return;
            }
        }
    }

    public static void Play(this Recognizer recognizer, ReadOnlySpan<short> samples, Action<StepOutcome> stepped) =>
        recognizer.Play(MemoryMarshal.AsBytes(samples).ToArray(), 0, samples.Length, sizeof(short), stepped);
}
