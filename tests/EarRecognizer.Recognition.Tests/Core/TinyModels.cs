using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Recognition.Tests;

internal static class TinyModels
{
    /// <summary>A model that release 1.0 wrote.</summary>
    public static Model FirstRelease(string name) => ModelFiles.Load(Repository.PathOf($"tests/fixtures/v1/{name}.earmodel"));

    /// <summary>Version 1: the words "go" and "stop" and one other model, over codebooks that decide nothing.</summary>
    public static ModelBuilder With(TableHmms? hmms = null, int streams = 1)
    {
        const int states = 3 * Framing.StateCount;
        var codebook = new IntegerCodebook(0, new IntegerMatrix(new sbyte[Framing.CodeCount], new int[Framing.CodeCount]));
        return new ModelBuilder(
            "küçük",
            "basic",
            new VocabularyPlan(["go", "stop"]).Resolve(),
            new QuantizerParts(4, 4, new short[Framing.FeatureCount], new short[Framing.FeatureCount], [], [.. Enumerable.Repeat(codebook, streams)]),
            hmms ?? new TableHmms(1, new short[states], new short[states], new byte[streams * Framing.CodeCount * states]),
            new DecisionParts());
    }
}
