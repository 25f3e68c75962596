using EarRecognizer.Audio;
using EarRecognizer.Core;
using EarRecognizer.Native;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.VirtualBoard.Demo;
using static EarRecognizer.Firmware.Tests.Kernel.RandomModels;

namespace EarRecognizer.Firmware.Tests.Kernel;

/// <summary>The C kernel, through its glue, equals the C# core in every value of every call.</summary>
[Collection(nameof(SanitizedKernel))]
public class DifferentialTests(SanitizedKernel sanitized)
{
    public static TheoryData<string> Shipped => ["drive", "drive-light", "rover", Repository.PathOf("tests/fixtures/v1/drive.earmodel")];

    [SkippableTheory]
    [MemberData(nameof(Shipped))]
    public void OnTheDemosSpeech(string model) => AssertSame(ModelFiles.Load(model), [.. DemoSpeech.Samples().Chunk(100 * Framing.Hop).Take(5)], stride: 4);

    [SkippableTheory]
    [MemberData(nameof(Shipped))]
    public void OnRealRecordings(string model) => AssertSame(
        ModelFiles.Load(model), [.. Corpus.Scan(Needs.Recordings("commands/dev")).Where((_, i) => i % 100 == 0).Select(clip => AudioFile.Read(clip.Path))]);

    [SkippableTheory]
    [InlineData(Kind.FirstVersion)]
    [InlineData(Kind.Light)]
    internal void OnExtremeSounds(Kind kind) => AssertSame(new RandomModels(1).Next(kind, mostChannels: 8), [.. HardSounds.All()]);

    [SkippableTheory]
    [MemberData(nameof(Kinds), MemberType = typeof(RandomModels))]
    internal void OnRandomModels(Kind kind)
    {
        for (int seed = 0; seed < 24; seed++)
        {
            // Two words too short for the later states, around one that wraps the layers' histories.
            short[][] words = [HardSounds.Changing(5, seed), HardSounds.Changing(seed % 5 == 0 ? 90 : 24, seed + 100), HardSounds.Changing(4, seed + 200)];
            AssertSame(new RandomModels(seed).Next(kind), words, stride: 2 + (seed % 7));
        }
    }

    [SkippableTheory]
    [InlineData(sbyte.MinValue, MatrixLayout.MaxBias, Model.MaxValue)]
    [InlineData(sbyte.MinValue, -MatrixLayout.MaxBias, -Model.MaxValue)]
    [InlineData(sbyte.MaxValue, MatrixLayout.MaxBias, -Model.MaxValue)]
    [InlineData(sbyte.MaxValue, -MatrixLayout.MaxBias, Model.MaxValue)]
    public void OnModelsAtTheFormatsLimits(sbyte weight, int bias, short meanQ6) =>
        AssertSame(RandomModels.AtTheLimits(weight, bias, meanQ6), [HardSounds.Changing(20, 1)]);

    [SkippableTheory]
    [MemberData(nameof(Kinds), MemberType = typeof(RandomModels))]
    internal void AsAnOptimizedLibraryForTheVirtualBoard(Kind kind)
    {
        KernelInterop.Installed = BuiltKernel.Optimized;
        short[][] sounds = [HardSounds.Changing(80, 1), .. HardSounds.All().Where((_, i) => i % 8 == 0)];
        for (int seed = 100; seed < 130; seed++)
        {
            Model model = new RandomModels(seed).Next(kind);
            Assert.Equal(KernelTrace.Of(new ManagedKernel(), model, sounds), KernelTrace.Of(NativeKernel.TryCreate()!, model, sounds));
        }
    }

    private void AssertSame(Model model, short[][] sounds, int stride = 2) =>
        Assert.Equal(KernelTrace.Of(new ManagedKernel(), model, sounds, stride), KernelTrace.Of(sanitized.Bind(), model, sounds, stride));
}
