using EarRecognizer.Audio;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recognition;
using EarRecognizer.VirtualBoard.Demo;
using EarRecognizer.VirtualBoard.Kernel;
using static EarRecognizer.Firmware.Tests.Kernel.RandomModels;
using static EarRecognizer.Native.Exchange;

namespace EarRecognizer.Firmware.Tests.Kernel;

/// <summary>The whole recognizer in C equals <see cref="Recognizer"/> in every decision, level and cost.</summary>
[Collection(nameof(SanitizedKernel))]
public class RecognizerTests(SanitizedKernel sanitized)
{
    private static readonly CoreImageKernel Core = new(VectorMatrix.Factory);

    [SkippableTheory]
    [MemberData(nameof(DifferentialTests.Shipped), MemberType = typeof(DifferentialTests))]
    public void OnTheDemosSpeech(string model) =>
        Assert.InRange(AssertSame(sanitized, ModelFiles.Load(model), DemoSpeech.Samples(), seed: 1, meddles: false).Count, DemoSpeech.Script.Count - 1, int.MaxValue);

    [SkippableTheory]
    [MemberData(nameof(DifferentialTests.Shipped), MemberType = typeof(DifferentialTests))]
    public void OnRealRecordings(string model)
    {
        short[] clips = [.. Corpus.Scan(Needs.Recordings("commands/dev")).Where((_, i) => i % 20 == 0).SelectMany(clip => AudioFile.Read(clip.Path))];
        Assert.NotEmpty(AssertSame(sanitized, ModelFiles.Load(model), clips, seed: 2));
    }

    [SkippableTheory]
    [MemberData(nameof(Kinds), MemberType = typeof(RandomModels))]
    internal void OnExtremeSoundsAndRandomModels(Kind kind)
    {
        short[] extremes = [.. HardSounds.All().SelectMany(sound => sound)];
        for (int seed = 0; seed < 16; seed++)
        {
            AssertSame(sanitized, new RandomModels(seed).Next(kind), seed < 3 ? extremes : HardSounds.Scene(8, seed), seed);
        }
    }

    [SkippableTheory]
    [MemberData(nameof(Kinds), MemberType = typeof(RandomModels))]
    internal void InEveryKindOfDecision(Kind kind)
    {
        HashSet<(bool IsAccepted, bool IsWhole, int Code)> met = [];
        HashSet<int> filled = [];
        foreach (int seed in Enumerable.Range(100, Tampering.Rounds(usual: 120)))
        {
            List<int[]> decisions = AssertSame(BuiltKernel.Optimized, new RandomModels(seed).Next(kind, mostChannels: 8), HardSounds.Scene(30, seed), seed, mostSamples: 1 << (7 + (seed % 4)));
            met.UnionWith(decisions.Select(decision => (decision[AtIsAccepted] == 1, decision[AtIsWhole] == 1, Math.Min(decision[AtCode], 20))));
            filled.UnionWith(((int[])[AtAmount, AtMode, AtTakesBack, AtLabels + 2]).Where(at => decisions.Exists(decision => decision[at] > 0)));
        }

        // A command, a stop, a rejection and a word with a hole; and the wake word, and a word that lacked it.
        Assert.Superset(new HashSet<(bool, bool, int)>([(true, true, 20), (true, true, 5), (false, true, 9), (false, false, 9)]), met);
        Assert.Equal(kind != Kind.FirstVersion, met.IsSupersetOf([(true, true, 0), (false, true, 0)]));
        Assert.Superset(kind == Kind.Graph ? new HashSet<int>([AtAmount, AtMode, AtTakesBack, AtLabels + 2]) : [], filled);
    }

    /// <summary>The glue has one buffer of fast memory, and the model that was started last has it.</summary>
    [SkippableFact]
    public void AModelThatHasLostItsFastMemoryGivesTheSameResults() => Assert.Equal(
        Heard(Core, _ => { }),
        Heard(sanitized, _ => Assert.Equal(0, sanitized.Start(new RandomModels(3).Next(Kind.Full).Bytes, new int[Model.MaxBytes]))));

    /// <summary>What lies in fast memory is not read from the workspace, so there it may be spoilt.</summary>
    [SkippableTheory]
    [InlineData("", true)]
    [InlineData("no PSRAM", false)]
    [InlineData("little left", false)]
    [InlineData("some left", true)]
    [InlineData("in pieces", true)]
    [InlineData("in crumbs", false)]
    public void TheGlueTakesInternalRamOnlyWhereItCanBeSpared(string heap, bool isTaken)
    {
        using SanitizedKernel chip = sanitized.WithHeap(heap);
        int[] expected = Heard(Core, _ => { });
        Assert.Equal(expected, Heard(chip, _ => { }));
        Assert.Equal(isTaken, expected.SequenceEqual(Heard(chip, workspace => Array.Clear(workspace, 4000, 8000))));
    }

    /// <summary>The report from within a sound, with the first release's `drive`.</summary>
    private static int[] Heard(IImageKernel kernel, Action<int[]> afterStart)
    {
        byte[] model = File.ReadAllBytes(Repository.PathOf("tests/fixtures/v1/drive.earmodel")), pcm = Transcriber.ToPcm(HardSounds.Changing(MostHops, 1));
        int[] workspace = new int[kernel.RecognizerWords(model)], exchange = new int[AtDecisions + DecisionWords];
        kernel.Start(model, workspace);
        afterStart(workspace);
        kernel.Exchange(model, workspace, pcm, 0, 2, pcm.Length / 2, exchange);
        kernel.Exchange(model, workspace, pcm, 0, 2, pcm.Length / 2, exchange);
        return exchange;
    }

    private static List<int[]> AssertSame(IImageKernel kernel, Model model, short[] sound, int seed, bool meddles = true, int mostSamples = MostHops * Framing.Hop)
    {
        int room = 1 + (seed % 3);
        ExchangeTrace expected = ExchangeTrace.Of(Core, model, sound, seed, meddles, mostSamples, room);
        expected.AssertEquals(ExchangeTrace.Of(kernel, model, sound, seed, meddles, mostSamples, room));
        return expected.Decisions;
    }
}
