using EarRecognizer.Core;
using NWaves.FeatureExtractors;
using NWaves.FeatureExtractors.Options;
using NWaves.Windows;

namespace EarRecognizer.Recognition.Tests;

public class MfccTests
{
    [Theory]
    [InlineData(60)]
    [InlineData(1500)]
    [InlineData(30000)]
    [InlineData(300000)]
    public void CepstraMatchNWavesFromVeryQuietToClipped(double amplitude)
    {
        short[] samples = Signals.Vowel(0.5, amplitude, glide: 1.3).Plus(Signals.Noise(0.5, Math.Max(3, amplitude / 100))).Pcm();
        var extractor = new MfccExtractor(new MfccOptions
        {
            SamplingRate = Framing.SampleRate,
            FeatureCount = Framing.FeatureCount,
            FrameSize = Framing.FrameLength,
            HopSize = Framing.Hop,
            FilterBank = [.. FloatFrontEnd.MelFilters.Select(filter => filter.Select(weight => (float)weight).ToArray())],
            SpectrumType = SpectrumType.Magnitude,
            NonLinearity = NonLinearityType.LogE,
            DctType = "2N",
            Window = WindowType.Hamming,
        });
        const int frameStart = (3 * Framing.Hop) - Framing.FrameLength;
        List<float[]> expected = extractor.ComputeFrom([.. Enumerable.Range(frameStart, samples.Length - frameStart).Select(i => (float)(samples[i] - samples[i - 1]))]);

        var mfcc = new Mfcc();
        var featuresQ6 = new short[Framing.FeatureCount];
        Assert.True(expected.Count > 25);
        for (int frame = 0; frame < expected.Count; frame++)
        {
            mfcc.Compute(samples, frame * Framing.Hop, featuresQ6);
            for (int i = 0; i < featuresQ6.Length; i++)
            {
                // A tenth of a bit is 0.6 dB; the cepstra of speech spread over several bits.
                Assert.Equal(expected[frame][i] / Math.Log(2), featuresQ6[i] / 64.0, 0.1);
            }
        }
    }

    [Theory]
    [InlineData(60)]
    [InlineData(1500)]
    [InlineData(300000)]
    public void ShortCepstraMatchTheirDefinition(double amplitude)
    {
        short[] samples = Signals.Vowel(0.5, amplitude, glide: 1.3).Plus(Signals.Noise(0.5, Math.Max(10, amplitude / 100))).Pcm();
        var (mfcc, featuresQ6) = (new Mfcc(isShort: true), new short[Framing.FeatureCount]);
        for (int position = 0; position < 30 * Framing.Hop; position += Framing.Hop)
        {
            mfcc.Compute(samples, position, featuresQ6);
            Assert.All(FloatFrontEnd.Cepstra(samples, position, isShort: true), (expected, i) => Assert.Equal(expected, featuresQ6[i] / 64.0, 0.15));
        }
    }

    /// <summary>The stock image does not even keep the hops that a light model passes over.</summary>
    [Fact]
    public void AShortFrameReadsNothingBeforeItsLastHop()
    {
        short[] samples = Signals.Noise(0.045, 2000).Pcm(), whole = new short[Framing.FeatureCount], alone = new short[Framing.FeatureCount];
        new Mfcc(isShort: true).Compute(samples, 0, whole);
        new Mfcc(isShort: true).Compute([.. new short[2 * Framing.Hop], .. samples[^Framing.Hop..]], 0, alone);
        Assert.Equal(whole, alone);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(4, false)]
    [InlineData(37, false)]
    [InlineData(1, true)]
    [InlineData(2, true)]
    [InlineData(37, true)]
    public void FullScaleSquareWavesDoNotOverflow(int halfPeriod, bool isShort)
    {
        short[] samples = [.. Enumerable.Range(0, 360).Select(i => i / halfPeriod % 2 == 0 ? short.MaxValue : short.MinValue)];
        double[] expected = FloatFrontEnd.Magnitudes(samples, 0, isShort);

        var spectrum = new Spectrum(isShort);
        double scale = Math.Pow(2, spectrum.Compute(samples, 0) - Spectrum.WindowedBits);

        for (int bin = 1; bin < Framing.FrameLength / 2; bin++)
        {
            Assert.Equal(expected[bin], spectrum.Magnitudes[bin] * scale, (0.013 * expected[bin]) + (expected.Max() / 500));
        }
    }

    [Fact]
    public void ADcOffsetChangesNothing()
    {
        short[] samples = Signals.Vowel(0.05, 2000).Pcm();
        short[] plain = new short[Framing.FeatureCount], offset = new short[Framing.FeatureCount];

        new Mfcc().Compute(samples, 0, plain);
        new Mfcc().Compute([.. samples.Select(sample => (short)(sample + 9000))], 0, offset);

        Assert.Equal(plain, offset);
    }

    [Fact]
    public void TheLogarithmHoldsItsBoundOverTheWholeRange()
    {
        for (double value = 1; value < int.MaxValue; value = Math.Ceiling(value * 1.003))
        {
            Assert.Equal(Math.Log2(value), FixedLog.Log2Q8((int)value) / 256.0, 0.005);
        }
    }
}
