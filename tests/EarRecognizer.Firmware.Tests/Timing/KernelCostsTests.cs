using EarRecognizer.Benchmarks.Kernel;
using EarRecognizer.Core;
using EarRecognizer.Firmware.Tests.Kernel;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.VirtualBoard.Demo;
using EarRecognizer.VirtualBoard.Kernel;
using EarRecognizer.VirtualBoard.Timing;

namespace EarRecognizer.Firmware.Tests.Timing;

public class KernelCostsTests
{
    [SkippableFact]
    public void TheBoardChargesAtLeastWhatTheKernelRunsOnXtensa()
    {
        Needs.Tool("xtensa-lx106-elf-gcc");
        Needs.Tool("qemu-xtensa");
        using var xtensa = new EmulatedKernel(Processor.Xtensa);
        short[] word = DemoSpeech.Samples()[(Framing.SampleRate / 2)..Framing.SampleRate];
        Model[] models = [ModelFiles.Shipped("drive"), ModelFiles.Shipped("drive-light"), ModelFiles.Shipped("rover"), .. Enum.GetValues<RandomModels.Kind>().Select(kind => new RandomModels(5).Next(kind, mostChannels: 40))];
        Assert.All(models, model =>
        {
            CountedRun run = xtensa.Run(model, word);

            // The search among a random model's wider codewords is charged at its worst.
            double mostRatio = !model.ScoresEveryFrame ? 2 : model.Name == "random" ? 1.5 : 1.25;
            Assert.InRange(run.Reads.Sum(read => read.Modelled.Instructions) / run.Reads.Sum(read => read.Instructions.Sum()), 1, mostRatio);

            // The front end's constant tables are in flash too.
            Assert.InRange(run.Reads.Where(read => read.Frames > 0).Min(read => read.Modelled.FlashBytes) + KernelCosts.Deciding.FlashBytes, run.CodeBytes.Sum() + 3000, long.MaxValue);
        });
    }

    /// <summary>Arm has a product of its own, which no test on a PC runs. Running it checks it against the C# core.</summary>
    [SkippableFact]
    public void ACortexM4GivesTheSameResultsInUnderTwoInstructionsAMultiply()
    {
        Needs.Tool("arm-none-eabi-gcc");
        Needs.Tool("qemu-arm");
        using var arm = new EmulatedKernel(Processor.CortexM4);
        short[] word = DemoSpeech.Samples()[(Framing.SampleRate / 2)..(3 * Framing.SampleRate / 4)];
        Model drive = ModelFiles.Shipped("drive");
        Array.ForEach(Enum.GetValues<RandomModels.Kind>(), kind => arm.Run(new RandomModels(4).Next(kind, mostChannels: 40), word));

        CountedRead last = arm.Run(drive, word).Reads[^1];

        Assert.InRange(last.Instructions.Max() / (double)drive.Layers.Sum(layer => layer.Matrix.Rows * layer.Matrix.Columns), 1, 2);
    }

    [Fact]
    public void InternalRamSparesTheMissesOfTheTablesThatFitIt()
    {
        Model model = ModelFiles.Load(Repository.PathOf("tests/fixtures/v1/drive.earmodel"));
        long spared = new KernelCosts(model, fastBytes: 0).Frame(0).Nanoseconds - new KernelCosts(model, fastBytes: 48 * 1024).Frame(0).Nanoseconds;

        // Its first layer has 80 rows of 48 weights and a bias, and six of its blocks of 80 by 80 then fit, with 48 rows of the next.
        Assert.Equal(Esp32Rates.Psram((80 * (48 + 4)) + (((6 * 80) + 48) * (80 + 4))), spared, tolerance: 1.0);
    }

    [Fact]
    public void AfterTheMatricesItHoldsEachLayersFiltersThatFitWhole()
    {
        // Twelve bytes of header, the layers of 80 columns, and the 64 padded rows of the states.
        const int matrices = 12 + (((9 * 80) + 64) * (80 + 4)) + (64 * (32 + 4)), filters = 5 * 80 * sizeof(short);
        Model model = ModelFiles.Load(Repository.PathOf("tests/fixtures/v2/drive.earmodel"));
        long Missed(int fastBytes) => new KernelCosts(model, fastBytes).Frame(0).PsramBytes;

        Assert.Equal(Missed(matrices), Missed(matrices + filters - 1));
        Assert.Equal(3 * filters, Missed(matrices) - Missed(matrices + (3 * filters)));
    }
}
