using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;

namespace EarRecognizer.Board.Tests.Support;

/// <summary>Models of made-up words, so that these tests do not depend on how well the shipped ones hear.</summary>
internal static class TestModels
{
    public const string Forward = "a";
    public const string Back = "i";
    public const string Horn = "e";
    public const string Stop = "u";

    /// <summary>How far apart words must be for the stock image to keep up with <see cref="Tones"/>.</summary>
    public const double StockWordSeconds = 4;

    /// <summary>Forward is 1, Back 2, Horn 20 and starts no motion, and Stop 5.</summary>
    public static Model Tones { get; } = Train("tones", [new(Forward, 1, true), new(Back, 2, true), new(Horn, 20, false), new(Stop, 5, false)], stopCode: 5);

    /// <summary>The same sounds with other codes: Forward is 31, Back 32 and Stop 35.</summary>
    public static Model Recoded { get; } = Train("yeni ş", [new(Forward, 31, true), new(Back, 32, true), new(Stop, 35, false)], stopCode: 35);

    /// <summary>Over 96 KB and too heavy for the stock image. Its tables are random.</summary>
    public static Model Large { get; } = BuildLarge();

    /// <summary>Each kind of model on each image that runs it.</summary>
    public static TheoryData<string, bool> KindsAndImages => new() { { "first", false }, { "first", true }, { "light", false }, { "light", true }, { "full", false } };

    public static Model OfKind(string kind) => kind switch { "first" => Tones, "light" => ToneModels.Light, _ => ToneModels.Full };

    private static Model Train(string name, CommandWord[] words, byte stopCode)
    {
        Take[] takes = [.. words.SelectMany(word => Enumerable.Range(100, 12).Select(take => new Take(new Clip("", word.Text, "tone"), ToneWords.Say(word.Text, take))))];
        return BasicRecipe.Train(new TrainingRequest(new Vocabulary(words, stopCode), takes) { Name = name }, IWorkLog.None);
    }

    private static Model BuildLarge()
    {
        const int words = 10;
        const int states = words * Framing.StateCount;
        var random = new Random(1);
        IntegerCodebook Codebook(int _) => new(0, new IntegerMatrix(random.GetItems<sbyte>([-1, 0, 1], Framing.CodeCount * Framing.FeatureCount), new int[Framing.CodeCount]));
        byte[] outputCosts = new byte[Model.MaxFirstVersionStreams * Framing.CodeCount * states];
        random.NextBytes(outputCosts);
        return new ModelBuilder(
            "large",
            "random",
            new Vocabulary([.. Enumerable.Range(20, words).Select(code => new CommandWord($"word {code}", (byte)code, true))], StopCode: 5),
            new QuantizerParts(2, 2, new short[Framing.FeatureCount], new short[Framing.FeatureCount], [], [.. Enumerable.Range(0, Model.MaxFirstVersionStreams).Select(Codebook)]),
            new TableHmms(0, new short[states], new short[states], outputCosts),
            new DecisionParts()).Build();
    }
}
