using System.Runtime.InteropServices;
using EarRecognizer.Core;
using EarRecognizer.Training.Recognition;
using static EarRecognizer.Recognition.Tests.Signals;

namespace EarRecognizer.Recognition.Tests;

public class RecognizerTests
{
    private const int Words = 4;

    // The third word rises out of a murmur, which makes the endpointer start it afresh.
    private static readonly byte[] Pcm = Transcriber.ToPcm(((double[])
    [
        .. Silence(0.6), .. Vowel(0.4, 3000, glide: 1.4), .. Silence(0.5), .. Vowel(0.2, 500, 300, 2200), .. Silence(0.12), .. Noise(0.1, 200), .. Silence(0.5),
        .. Vowel(0.5, 200), .. Vowel(0.3, 9000, 700, 1100), .. Silence(0.5), .. Vowel(0.3, 80000), .. Silence(0.5),
    ]).Plus(Noise(5, 10)).Pcm());

    /// <summary>Words of <see cref="ToneModels"/>: a command, the stop word, no word, and a command.</summary>
    private static readonly byte[] Tones = Scene(0.6, "a", 0.7, "u", 0.7, "aia", 2.5, "i", 0.7);

    public static TheoryData<string> Models => ["drive", "crowd", "personal", "full tones", "light tones"];

    [Theory]
    [MemberData(nameof(Models))]
    public void ChunkSizeModeCounterAndVectorUnitChangeNothing(string name)
    {
        Model model = Named(name);
        List<string> expected = Hear(new Recognizer(model, new ManagedKernel(), live: true, Recognizer.LiveRingHops), () => Framing.Hop);
        Assert.Equal(Words, expected.Count);

        var random = new Random(1);
        foreach (Func<int> chunk in (Func<int>[])[() => 1, () => 119, () => 100_000, () => random.Next(1, 400)])
        {
            Assert.Equal(expected, Hear(new Recognizer(model, new ManagedKernel(VectorMatrix.Factory), live: true, Recognizer.LiveRingHops), chunk));
            Assert.Equal(expected, Hear(new Recognizer(model, new ManagedKernel(VectorMatrix.Factory), live: false, Recognizer.WordRingHops, firstHop: uint.MaxValue - 100L), chunk));
        }
    }

    [Theory]
    [InlineData("crowd")]
    [InlineData("full tones")]
    [InlineData("light tones")]
    public void WordsWaitInTheRingUntilThereIsTime(string name)
    {
        Model model = Named(name);
        List<string> expected = Hear(new Recognizer(model, new ManagedKernel(), live: true, Recognizer.LiveRingHops), () => Framing.Hop);
        Assert.Equal(expected, Hear(new Recognizer(model, new ManagedKernel(), live: false, ringHops: 600), () => Framing.Hop, stepsOnlyAtEnd: true));
    }

    [Theory]
    [InlineData("full tones")]
    [InlineData("light tones")]
    public void ACommandMustStandAloneAndStopIsHeardAnywhere(string name)
    {
        int[] Codes(byte[] pcm) => [.. Transcriber.Transcribe(Named(name), [.. MemoryMarshal.Cast<byte, short>(pcm)]).Select(word => (int)word.Code)];

        Assert.Equal([1, 5, 9, 2], Codes(Tones));
        Assert.All((string[])["au", "ua", "aui"], breath => Assert.Equal([5], Codes(Scene(0.6, breath, 0.7))));
    }

    [Fact]
    public void AWordWhoseAudioWasOverwrittenIsRejected()
    {
        var recognizer = new Recognizer(TinyModels.With().Build(), new ManagedKernel(), live: false, Recognizer.WordRingHops);

        List<string> heard = Hear(recognizer, () => Framing.Hop, stepsOnlyAtEnd: true);

        Assert.StartsWith("code 9 whole False", heard[0]);
        Assert.StartsWith("code 1 whole True", heard[^1]);
    }

    [Fact]
    public void OnlyTheWordWithAHoleInItIsRejected()
    {
        var recognizer = new Recognizer(TinyModels.With().Build(), new ManagedKernel(), live: true, Recognizer.LiveRingHops);

        List<string> heard = Hear(recognizer, () =>
        {
            if (recognizer.Listener.Hops == 52)
            {
                recognizer.MarkGap();
            }

            return Framing.Hop;
        });

        Assert.Equal(["code 9", "code 1", "code 1", "code 1"], heard.Select(word => word[..6]));
    }

    [Theory]
    [InlineData("crowd", true)]
    [InlineData("crowd", false)]
    [InlineData("full tones", true)]
    [InlineData("light tones", true)]
    public void NothingIsAllocatedWhileListening(string name, bool live)
    {
        var recognizer = new Recognizer(Named(name), new ManagedKernel(), live, Recognizer.WordRingHops);
        byte[] pcm = SoundFor(recognizer.Model);
        Hear(recognizer, () => 77);
        int decided = 0;

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int at = 0; at < pcm.Length / 2;)
        {
            at += recognizer.Feed(pcm, 2 * at, Math.Min(77, (pcm.Length / 2) - at), 2);
            for (StepOutcome outcome; (outcome = recognizer.Step()) != StepOutcome.Idle;)
            {
                decided += outcome == StepOutcome.Decided ? 1 : 0;
            }
        }

        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        Assert.Equal((true, 0), (decided >= Words, allocated));
    }

    private static Model Named(string name) => name switch { "full tones" => ToneModels.Full, "light tones" => ToneModels.Light, _ => TinyModels.FirstRelease(name) };

    private static byte[] SoundFor(Model model) => model.Version == 1 ? Pcm : Tones;

    /// <summary>Seconds of pause and tone words, in a quiet room.</summary>
    private static byte[] Scene(params object[] parts)
    {
        double[] sound = [.. parts.SelectMany(part => part is string word ? ToneWords.Say(word, 1).Select(sample => (double)sample) : Silence((double)part))];
        return Transcriber.ToPcm(sound.Plus(Noise((double)sound.Length / Framing.SampleRate, 10)).Pcm());
    }

    private static List<string> Hear(Recognizer recognizer, Func<int> chunk, bool stepsOnlyAtEnd = false)
    {
        var heard = new List<string>();
        byte[] pcm = SoundFor(recognizer.Model);
        long firstHop = recognizer.Listener.Hops;
        for (int at = 0, count = pcm.Length / 2; at < count;)
        {
            at += recognizer.Feed(pcm, 2 * at, Math.Min(chunk(), count - at), 2);
            for (StepOutcome outcome; (!stepsOnlyAtEnd || at == count) && (outcome = recognizer.Step()) != StepOutcome.Idle;)
            {
                if (outcome == StepOutcome.Decided && recognizer.Decision is var word)
                {
                    heard.Add($"code {word.Code} whole {word.IsWhole} at {word.StartHop - firstHop}-{word.EndHop - firstHop}: {word.ConfidenceQ15} {string.Join(' ', recognizer.CostsQ8)}");
                }
            }
        }

        return heard;
    }
}
