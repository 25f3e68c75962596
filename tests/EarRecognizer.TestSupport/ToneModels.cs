using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.TestSupport;

/// <summary>
/// Version 2 models of <see cref="ToneWords"/>, so that tests of the board do not depend on how well the shipped ones
/// hear. They are built, not trained: a vowel is the nearest mean of the cepstra, and speech is whatever is loud.
/// "a" is 1, "i" is 2, "e" is 20 and starts no motion, and "u" is the stop word, 5.
/// </summary>
internal static class ToneModels
{
    public const string WakeWord = "o";

    private const int Features = Framing.FeatureCount;
    private const int Channels = 32;
    private const int MeanLoudnessQ6 = 2800;

    private static readonly short[] GainsQ8 = [3 << 8, .. Enumerable.Repeat((short)(7 << 8), Features - 1)];
    private static readonly CommandWord[] Commands = [new("a", 1, true), new("i", 2, true), new("e", 20, false), new("u", 5, false)];

    /// <summary>It scores every frame.</summary>
    public static Model Full { get; } = Builder(isLight: false, Commands).Build();

    /// <summary>It has layers of zeros, so that it costs the interpreter as much as `drive-light`.</summary>
    public static Model Light { get; } = Builder(isLight: true, Commands).Build();

    /// <summary>A full model with a wake word, which carries a light one for the stock image.</summary>
    public static Model Waking { get; } = BuildWaking([.. Commands, new(WakeWord, RobotCodes.None, false)]);

    private static Model BuildWaking(CommandWord[] words) => (Builder(isLight: false, words) with { StockModel = Builder(isLight: true, words).Build() }).Build();

    private static ModelBuilder Builder(bool isLight, CommandWord[] words)
    {
        float[][] vowels = [.. words.Select(word => MeanOf(ToneWords.Say(word.Text, 100)[300..^300], isLight))];
        float[][] rooms = [.. new[] { 1, 12, 100 }.Select(peak => MeanOf(new Random(1).GetItems([(short)-peak, default, (short)peak], 4000), isLight))];

        // How much nearer a frame is to a mean than to the first vowel's, which keeps the scores within a row's range.
        Row Likeness(float[] mean, float bonus) =>
            new([.. mean.Zip(vowels[0], (own, first) => 0.26f * (own - first))], bonus + (0.13f * mean.Zip(vowels[0], (own, first) => (first * first) - (own * own)).Sum()));
        int states = isLight ? 2 : 4;
        WordHmm[] hmms = [.. vowels.Select(mean => new WordHmm([.. Enumerable.Repeat(Likeness(mean, isLight ? 0.9f : 0.4f), states)], new float[states], new float[states], Background: 1))];
        var speech = new Row([1, .. new float[Features - 1]], -(rooms[^1][0] + vowels.Min(mean => mean[0])) / 2);
        return new ModelBuilder(
            isLight ? "light tones" : "full tones",
            "built",
            new Vocabulary(words, StopCode: 5),
            Quantizer(isLight),
            new RowHmms(hmms, speech, [new Background([.. vowels.Concat(rooms).Select(mean => Likeness(mean, 0))])], SkipCost: 0.05f, SpeechEvidence: 1),
            new DecisionParts(Decider.CertainQ15 / 2, LogOddsOffsetQ8: -3 << 8, MarginSlopeQ16: 1 << 16, FrameMarginSlopeQ16: 0));
    }

    /// <summary>It passes each cepstrum on to a stream of its own, as late as a trained network would answer.</summary>
    private static QuantizerParts Quantizer(bool isLight)
    {
        static IntegerLayer Picking(int inputs, int taps, int outputs) => new(taps, 1, false, false, null, [.. Enumerable.Repeat((byte)6, outputs)], new IntegerMatrix(
            [.. Enumerable.Range(0, outputs).SelectMany(row => Enumerable.Range(0, inputs * taps).Select(column => (sbyte)(column == (inputs * (taps - 1)) + row ? 64 : 0)))],
            new int[outputs]));
        var idle = new IntegerLayer(3, 1, true, true, new sbyte[3 * Channels], new byte[Channels], new IntegerMatrix(new sbyte[Channels * Channels], new int[Channels]));
        var steps = new IntegerMatrix([.. Enumerable.Range(0, Framing.CodeCount).Select(code => (sbyte)((2 * code) - sbyte.MaxValue))], new int[Framing.CodeCount]);
        return new QuantizerParts(
            LeadHops: isLight ? 8 : 0,
            TailHops: isLight ? 12 : 0,
            [MeanLoudnessQ6, .. new short[Features - 1]],
            GainsQ8,
            isLight ? [Picking(Features, 2, Channels), idle, idle, idle, Picking(Channels, 1, Features)] : [Picking(Features, 5, Features)],
            [.. Enumerable.Range(0, Features).Select(stream => new IntegerCodebook(stream, steps))],
            isLight ? new Pace(2, 2, 1, HangoverHops: 2, PauseSteps: 2) : new Pace(1, 1, 1, HangoverHops: 4, PauseSteps: 7));
    }

    /// <summary>In the units of a <see cref="Row"/>.</summary>
    private static float[] MeanOf(short[] sound, bool isLight)
    {
        var mfcc = new Mfcc(isLight);
        short[][] frames = [.. Enumerable.Range(0, (sound.Length / Framing.Hop) - Framing.HopsPerFrame).Select(_ => new short[Features])];
        for (int frame = 0; frame < frames.Length; frame++)
        {
            mfcc.Compute(sound, frame * Framing.Hop, frames[frame]);
        }

        return [.. Enumerable.Range(0, Features).Select(i => (float)(frames.Average(frame => frame[i]) - (i == 0 ? MeanLoudnessQ6 : 0)) * GainsQ8[i] / 256 / Row.Unit)];
    }
}
