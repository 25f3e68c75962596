using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using static EarRecognizer.Firmware.Tests.Kernel.RandomModels;
using static EarRecognizer.Native.Exchange;

namespace EarRecognizer.Firmware.Tests.Kernel;

/// <summary>The kernel trusts no length and no model. The sanitizers would end it at the first stray access.</summary>
[Collection(nameof(SanitizedKernel))]
public class BadInputTests(SanitizedKernel kernel)
{
    private const int Ok = 0;
    private const int BadLength = -1;
    private const int BadModel = -2;
    private const int NotLoaded = -3;
    private const int BadFrame = -4;
    private const int BadSetting = -5;
    private const int MaxFrames = 4096;
    private const int FrameSamples = Framing.HopsPerFrame * Framing.Hop;

    private static readonly Model Small = SmallModel(Kind.FirstVersion);

    [SkippableTheory]
    [InlineData(240, 0, 2, 120, 0, 2, Ok)]
    [InlineData(481, 3, 4, 127, 7, 2, Ok)]
    [InlineData(239, 0, 2, 120, 0, 2, BadLength)]
    [InlineData(480, 3, 4, 120, 0, 2, BadLength)]
    [InlineData(240, -1, 2, 120, 0, 2, BadLength)]
    [InlineData(240, int.MaxValue, 2, 120, 0, 2, BadLength)]
    [InlineData(240, 0, 1, 120, 0, 2, BadLength)]
    [InlineData(240, 238, -2, 120, 0, 2, BadLength)]
    [InlineData(240, 0, 36092163, 120, 0, 2, BadLength)] // 119 strides wrap 32 bits to 101 bytes.
    [InlineData(240, 0, 2, 119, 0, 2, BadLength)]
    [InlineData(240, 0, 2, 120, 1, 2, BadLength)]
    [InlineData(240, 0, 2, 120, -1, 2, BadLength)]
    [InlineData(240, 0, 2, 120, int.MaxValue, 2, BadLength)]
    [InlineData(240, 0, 2, 120, 0, 1, BadLength)]
    [InlineData(0, 0, 2, 0, 0, 0, BadLength)]
    public void ListenChecksEveryLength(int pcmBytes, int offset, int stride, int ringSamples, int position, int bands, int status)
    {
        var ring = new short[ringSamples];
        Assert.Equal(status, kernel.Listen([.. Enumerable.Repeat((byte)1, pcmBytes)], offset, stride, ring, position, new int[bands]));
        Assert.Equal(status == Ok ? Framing.Hop : 0, ring.Count(sample => sample != 0));
    }

    [SkippableTheory]
    [InlineData(FrameSamples + 5, 5, 0, 0, 0, Ok)]
    [InlineData(FrameSamples + 5, 6, 0, 0, 0, BadLength)]
    [InlineData(FrameSamples, -1, 0, 0, 0, BadLength)]
    [InlineData(FrameSamples, int.MaxValue, 0, 0, 0, BadLength)]
    [InlineData(FrameSamples, 0, -1, 0, 0, BadLength)]
    [InlineData(FrameSamples, 0, 0, -1, 0, BadLength)]
    [InlineData(FrameSamples, 0, 0, 1, 0, BadLength)]
    [InlineData(FrameSamples, 0, 0, 0, -1, BadLength)]
    [InlineData(FrameSamples, 0, 0, 0, 1, BadLength)]
    public void ScoreChecksEveryLength(int ringSamples, int position, int extraFeatures, int extraCodes, int extraCosts, int status)
    {
        int[] workspace = Loaded(Small.Bytes);
        int[] before = [.. workspace];
        Assert.Equal(status, kernel.Score(
            Small.Bytes, workspace, new short[ringSamples], position, 0,
            new short[Framing.FeatureCount + extraFeatures], new byte[Small.StreamCount + extraCodes], new int[Small.HmmCount + extraCosts]));
        Assert.Equal(status != Ok, before.SequenceEqual(workspace));
    }

    [SkippableFact]
    public void AWorkspaceServesOnlyItsOwnModel()
    {
        int[] workspace = Loaded(Small.Bytes);
        byte[] twin = [.. Small.Bytes];
        twin[^5]++;

        Assert.Equal(BadLength, kernel.Load(Small.Bytes, new int[workspace.Length - 1]));
        Assert.Equal(NotLoaded, Score(Small.Bytes, new int[workspace.Length]));
        Assert.Equal(NotLoaded, Score(Small.Bytes, workspace[..^1]));
        Assert.Equal(NotLoaded, Score(Small.Bytes, workspace[..3]));
        Assert.Equal(NotLoaded, Score(Small.Bytes[1..], workspace));
        Assert.Equal(NotLoaded, Score([], new int[workspace.Length]));
        Assert.Equal(NotLoaded, Score(ModelBuilder.Seal(twin), workspace));
        Assert.Equal(Ok, Score(Small.Bytes, workspace));
    }

    [SkippableFact]
    public void FramesComeInOrderAndAWordHasAnEnd()
    {
        int[] workspace = Loaded(Small.Bytes);
        Assert.Equal(BadFrame, Score(Small.Bytes, workspace, 1));
        Assert.Equal(Ok, Score(Small.Bytes, workspace, 0));
        Assert.Equal(BadFrame, Score(Small.Bytes, workspace, -1));
        Assert.Equal(BadFrame, Score(Small.Bytes, workspace, 2));
        Assert.All(Enumerable.Range(1, MaxFrames - 1), frame => Assert.Equal(Ok, Score(Small.Bytes, workspace, frame)));
        Assert.Equal(BadFrame, Score(Small.Bytes, workspace, MaxFrames));
    }

    [SkippableFact]
    public void AVersion2ModelScoresOnWithoutEnd()
    {
        Model model = SmallModel(Kind.Full);
        var workspace = new int[BuiltKernel.Optimized.WorkspaceWords(model.Bytes)];
        BuiltKernel.Optimized.Load(model.Bytes, workspace);
        Assert.All(Enumerable.Range(0, MaxFrames + 2), frame => Assert.Equal(Ok, BuiltKernel.Optimized.Score(
            model.Bytes, workspace, new short[FrameSamples], 0, frame, new short[Framing.FeatureCount], new byte[model.StreamCount], new int[model.HmmCount])));
    }

    [SkippableTheory]
    [InlineData(480, 2, 4, 120, 0, 0, 0, Ok)]
    [InlineData(0, 0, 2, 0, 0, Decider.CertainQ15, int.MaxValue, Ok)]
    [InlineData(479, 2, 4, 120, 0, 0, 0, BadLength)]
    [InlineData(480, 1, 4, 120, 0, 0, 0, BadLength)]
    [InlineData(480, -2, 4, 120, 0, 0, 0, BadLength)]
    [InlineData(480, int.MaxValue - 1, 4, 120, 0, 0, 0, BadLength)]
    [InlineData(480, 0, 3, 120, 0, 0, 0, BadLength)]
    [InlineData(480, 0, 0, 120, 0, 0, 0, BadLength)]
    [InlineData(480, 0, 1 << 30, 5, 0, 0, 0, BadLength)]
    [InlineData(480, 0, 2, -1, 0, 0, 0, BadLength)]
    [InlineData(4000, 0, 2, (MostHops * Framing.Hop) + 1, 0, 0, 0, BadLength)]
    [InlineData(480, 0, 4, 120, -1, 0, 0, BadLength)]
    [InlineData(480, 0, 4, 120, 0, -1, 0, BadSetting)]
    [InlineData(480, 0, 4, 120, 0, Decider.CertainQ15 + 1, 0, BadSetting)]
    [InlineData(480, 0, 4, 120, 0, 0, -1, BadSetting)]
    public void ExchangeChecksEveryArgument(int pcmBytes, int offset, int stride, int count, int extraWords, int thresholdQ15, int wakeWindowHops, int status)
    {
        int[] workspace = Started(Small.Bytes), before = [.. workspace], exchange = new int[AtDecisions + DecisionWords + extraWords];
        (exchange[AtThresholdQ15], exchange[AtWakeWindowHops]) = (thresholdQ15, wakeWindowHops);
        Assert.Equal(status, kernel.Exchange(Small.Bytes, workspace, new byte[pcmBytes], offset, stride, count, exchange));
        Assert.Equal(status != Ok, before.SequenceEqual(workspace));
    }

    [SkippableFact]
    public void ARecognizerRunsOnlyInAWorkspaceThatWasStartedWithItsModel()
    {
        int Exchange(byte[] model, int[] workspace) => kernel.Exchange(model, workspace, new byte[2], 0, 2, 1, new int[AtDecisions + DecisionWords]);
        int[] workspace = Started(Small.Bytes), onlyLoaded = [.. workspace];
        kernel.Load(Small.Bytes, onlyLoaded);

        Assert.Equal(BadLength, kernel.Start(Small.Bytes, workspace[1..]));
        Assert.Equal(BadModel, kernel.Start(Small.Bytes[1..], workspace));
        Assert.Equal(NotLoaded, Exchange(Small.Bytes, onlyLoaded));
        Assert.Equal(NotLoaded, Exchange(Small.Bytes, workspace[..^1]));
        Assert.Equal(NotLoaded, Exchange(SmallModel(Kind.Light).Bytes, workspace));
        Assert.Equal(Ok, Exchange(Small.Bytes, workspace));
    }

    [SkippableFact]
    public void TheGlueRefusesANullArray()
    {
        Assert.Throws<ArgumentException>(() => kernel.WorkspaceWords(null!));
        Assert.Throws<ArgumentException>(() => kernel.Load(Small.Bytes, null!));
        Assert.Throws<ArgumentException>(() => kernel.Listen(new byte[240], 0, 2, null!, 0, new int[2]));
        Assert.Throws<ArgumentException>(() => Score(null!, Loaded(Small.Bytes)));
    }

    [SkippableFact]
    public void NativeKernelTurnsAStatusIntoAnException()
    {
        ISignalKernel native = kernel.Bind();
        Assert.Throws<InvalidOperationException>(() => native.Score([], 0, 0, [], [], []));
        native.Load(Small);
        Assert.Throws<ArgumentException>(() => native.Score([], 0, 0, [], [], []));
        Assert.Throws<ArgumentException>(() => native.Listen([], 0, 2, [], 0, []));
    }

    [SkippableFact]
    public void ADamagedOrCutModelIsRefused()
    {
        int[] workspace = Loaded(Small.Bytes);
        int[] before = [.. workspace];
        for (int at = 0; at < Small.Bytes.Length; at += at < 300 ? 1 : 61)
        {
            byte[] flipped = [.. Small.Bytes];
            flipped[at] ^= (byte)(1 << (at % 8));
            Assert.Equal(BadModel, kernel.Load(flipped, workspace));
            Assert.Equal(BadModel, kernel.Load(at < 16 ? Small.Bytes[..at] : ModelBuilder.Seal(Small.Bytes[..at]), workspace));
        }

        Assert.Equal(BadModel, kernel.Load(ModelBuilder.Seal([.. Small.Bytes, 0]), workspace));
        Assert.Equal(before, workspace);
    }

    /// <summary>Each byte is changed in turn, and the checksum mended.</summary>
    [SkippableTheory]
    [InlineData(Kind.FirstVersion)]
    [InlineData(Kind.Full)]
    internal void OnHostileModelsTheKernelAndTheCoreAgree(Kind kind)
    {
        byte[] edges = [0, 1, 2, 3, 8, 9, 13, 17, 24, 25, 32, 33, 64, 65, 127, 128, 129, 192, 224, 255];
        Model small = SmallModel(kind);
        var random = new Random(1);
        short[] sound = HardSounds.Changing(10, 1);
        var (accepted, refused) = (0, 0);
        for (int at = 0; at < (kind == Kind.Full ? small.Bytes.Length : small.Hmms.OutputCostsAt); at++)
        {
            // The fields at the start are many and small.
            foreach (byte edge in random.GetItems(edges, at < 100 ? 8 : 1))
            {
                byte[] bytes = [.. small.Bytes];
                bytes[at] = edge;
                bool kernelAccepts = kernel.RecognizerWords(ModelBuilder.Seal(bytes)) > 0;
                Exception? error = Record.Exception(() => Model.Parse(bytes));
                Assert.True(kernelAccepts == error is null, $"They disagree on byte {at} = {edge}. {error?.Message}");
                refused += kernelAccepts ? 0 : 1;
                if (kernelAccepts && accepted++ % 8 == 0)
                {
                    Model model = Model.Parse(bytes);
                    ExchangeTrace.Of(new VirtualBoard.Kernel.CoreImageKernel(), model, sound, seed: 1).AssertEquals(ExchangeTrace.Of(kernel, model, sound, seed: 1));
                }
            }
        }

        Assert.True(accepted > 100 && refused > 100, $"{accepted} accepted and {refused} refused.");
    }

    private static Model SmallModel(Kind kind) => Enumerable.Range(1, 1000).Select(seed => new RandomModels(seed).Next(kind, mostChannels: 5))
        .First(model => model.Layers.Length >= 3 && model.Bytes.Length < (kind == Kind.Full ? 3000 : 7000) && (kind != Kind.Full || model.Hmms.BackgroundLayouts.Any(background => background.IsUsed)));

    private int[] Started(byte[] model)
    {
        var workspace = new int[kernel.RecognizerWords(model)];
        Assert.Equal(Ok, kernel.Start(model, workspace));
        return workspace;
    }

    private int[] Loaded(byte[] model)
    {
        var workspace = new int[kernel.WorkspaceWords(model)];
        Assert.Equal(Ok, kernel.Load(model, workspace));
        return workspace;
    }

    private int Score(byte[] model, int[] workspace, int frameIndex = 0) =>
        kernel.Score(model, workspace, new short[FrameSamples], 0, frameIndex, new short[Framing.FeatureCount], new byte[Small.StreamCount], new int[Small.HmmCount]);
}
