using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;

namespace EarRecognizer.Training.Recognition;

/// <summary>A word as the endpointer cut it, in samples of the recording, with the cepstra of its frames one after another.</summary>
internal sealed record CutWord(int Start, int End, short[] FeaturesQ6)
{
    public int Frames => FeaturesQ6.Length / Framing.FeatureCount;
}

/// <summary>Gives training exactly the frames that the firmware would score, from the firmware's own code.</summary>
internal sealed record WordCutter(int LeadHops, int TailHops)
{
    public List<CutWord> CutAll(short[] samples)
    {
        byte[] pcm = Transcriber.ToPcm(Padding.Pad(samples));
        var listener = new Listener(new ManagedKernel(), Recognizer.WordRingHops, firstHop: 0);
        var words = new List<CutWord>();
        for (int at = 0, count = pcm.Length / sizeof(short); at < count;)
        {
            at += listener.Feed(pcm, at * sizeof(short), count - at, sizeof(short), out bool soundEnded);
            Sound sound = listener.Endpointer.Sound;
            int start = (int)Math.Max(0, sound.StartHop * Framing.Hop), end = (int)((sound.LastLoudHop + 1) * Framing.Hop);
            if (soundEnded && !sound.IsNoise && Features(listener) is { Length: >= Framing.StateCount * Framing.FeatureCount } featuresQ6)
            {
                words.Add(new CutWord(start, end, featuresQ6));
            }
        }

        return words;
    }

    /// <summary>Parts a take into its word, which holds the sample <paramref name="peak"/>, and any other sounds.</summary>
    public (CutWord? Word, CutWord[] Strays) Split(short[] samples, int peak)
    {
        List<CutWord> sounds = CutAll(samples);
        CutWord? word = sounds.Find(sound => sound.Start - Framing.Hop <= peak && peak < sound.End);
        return (word, [.. sounds.Where(sound => sound != word)]);
    }

    private short[] Features(Listener listener)
    {
        long first = listener.Endpointer.Sound.StartHop - LeadHops;
        var featuresQ6 = new short[(Math.Min(listener.Endpointer.Sound.LastLoudHop + TailHops, listener.Hops - 1) + 1 - first) * Framing.FeatureCount];
        var frameQ6 = new short[Framing.FeatureCount];
        var mfcc = new Mfcc();
        for (int at = 0; at < featuresQ6.Length; at += Framing.FeatureCount)
        {
            mfcc.Compute(listener.Ring, listener.FramePositionOf(first++), frameQ6);
            frameQ6.CopyTo(featuresQ6, at);
        }

        return featuresQ6;
    }
}
