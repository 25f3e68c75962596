using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recognition;
using EarRecognizer.VirtualBoard.Kernel;
using Xunit.Abstractions;
using static EarRecognizer.Firmware.Tests.Kernel.RandomModels;

namespace EarRecognizer.Firmware.Tests.Kernel;

/// <summary>Files of versions 2 and 3 with several bytes changed and the checksums mended, under the sanitizers.</summary>
[Collection(nameof(SanitizedKernel))]
public class TamperedModelTests(SanitizedKernel kernel, ITestOutputHelper output)
{
    [SkippableTheory]
    [InlineData(Kind.Full)]
    [InlineData(Kind.Light)]
    [InlineData(Kind.Graph)]
    internal void TheKernelAndTheCoreRefuseTheSameFilesAndAgreeOnTheRest(Kind tampered)
    {
        bool inCarriedModel = tampered == Kind.Light;
        Model[] Small(Kind kind) => [.. Enumerable.Range(1, 200).Select(seed => new RandomModels(seed).Next(kind, mostChannels: 5)).Where(model => model.Layers.Length > 0 && model.Bytes.Length < 6000).Take(20)];
        var (originals, carriers) = (Small(tampered), inCarriedModel ? Small(Kind.Full) : []);
        var (random, rounds, ran) = (new Random(1), Tampering.Rounds(usual: 200), 0);
        for (int round = 0; round < rounds; round++)
        {
            Model original = originals[round % 20];
            byte[] bytes = ModelBuilder.Seal(Tampering.Change(original.Bytes, Tampering.FieldsOf(original), random));
            byte[] file = inCarriedModel ? Carrying(carriers[round % 20], bytes) : bytes;
            Model? model = null;
            Exception? error = Record.Exception(() => model = inCarriedModel ? Model.Parse(file).ForStockImage() : Model.Parse(file));

            // The kernel passes over a carried model, whatever it holds.
            Assert.True(error is null or ModelFormatException, error?.ToString());
            Assert.Equal((error is null, error is null || inCarriedModel), (kernel.RecognizerWords(bytes) > 0, kernel.RecognizerWords(file) > 0));
            if (model is not null)
            {
                short[] sound = [.. HardSounds.Changing(12, round), .. new short[20 * Framing.Hop]];
                ExchangeTrace.Of(new CoreImageKernel(VectorMatrix.Factory), model, sound, round).AssertEquals(ExchangeTrace.Of(kernel, model, sound, round));
                ran++;
            }
        }

        output.WriteLine($"{ran} of {rounds} ran, and the rest were refused.");
        Assert.InRange(ran, rounds / 10, rounds * 9 / 10);
    }

    private static byte[] Carrying(Model outer, byte[] carried)
    {
        int oldBytes = outer.ForStockImage() == outer ? 0 : outer.ForStockImage().Bytes.Length;
        return ModelBuilder.Seal([.. outer.Bytes[..^(sizeof(int) + oldBytes + Model.CrcBytes)], .. BitConverter.GetBytes(carried.Length), .. carried, .. new byte[Model.CrcBytes]]);
    }
}
