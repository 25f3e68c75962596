using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Recipes;

internal enum Recipe
{
    Basic,
    Personal,
    Crowd,
}

/// <param name="Takes">Recordings by word. Those of words outside the vocabulary are other words or running speech, to be rejected.</param>
internal sealed record TrainingRequest(Vocabulary Vocabulary, IReadOnlyList<Take> Takes)
{
    /// <summary>Null picks personal or crowd from the data.</summary>
    public Recipe? Recipe { get; init; }

    /// <summary>Null names the model after its recipe.</summary>
    public string? Name { get; init; }

    public int Seed { get; init; } = 1;

    /// <summary>Each has its folder's name for its word.</summary>
    public IReadOnlyList<Take> Noises { get; init; } = [];

    /// <summary>Impulse responses of rooms.</summary>
    public IReadOnlyList<short[]> Rooms { get; init; } = [];

    /// <summary>Sentences with their text, to be rejected.</summary>
    public IReadOnlyList<Transcript> Talk { get; init; } = [];

    /// <summary>The model to build on. Null for the shipped trunk alone.</summary>
    public Model? Basis { get; init; }

    /// <summary>The model whose network goes on being trained. Unlike a <see cref="Basis"/>, it hands on no words by itself.</summary>
    public Model? Start { get; init; }

    /// <summary>The model whose trunk the words go on.</summary>
    public Model Ground => Basis ?? (Start is { IsLight: false } ? Start : Trunk.Shipped);

    public bool KeepsWords => Basis is not null && Vocabulary.KeptFrom(Basis).Words.Count > 0;

    /// <summary>Whether it asks for nothing that needs a trunk.</summary>
    public bool FitsBasic => Basis is null && TypedWords.Count == 0 && Sends.Count == 0 && !Vocabulary.Words.Any(word => word.IsWake);

    /// <summary>Where a long training keeps its state.</summary>
    public Checkpoint? Checkpoint { get; init; }

    /// <summary>Words of the vocabulary to learn from their spelling.</summary>
    public IReadOnlyList<string> TypedWords { get; init; } = [];

    public string Language { get; init; } = "en";

    /// <summary>What words send a robot that takes text, beyond what they send in the <see cref="Basis"/>.</summary>
    public IReadOnlyDictionary<string, string> Sends { get; init; } = new Dictionary<string, string>();

    /// <summary>Makes a crowd model small enough for the stock image.</summary>
    public bool Light { get; init; }

    /// <summary>Passes of the crowd recipe over its data; null for its own choice.</summary>
    public int? Epochs { get; init; }

    public string[] Words => [.. Vocabulary.Words.Select(word => word.Text)];

    public TrainingRequest StartingFrom(Model start) =>
        Basis is not null || Recipe is not (null or Recipes.Recipe.Crowd) ? throw new UsageException("--start trains a network further, so it goes with neither --from nor another recipe than crowd. Leave one of them out.")
        : start.IsLight != Light ? throw new UsageException($"'{start.Name}' is {(start.IsLight ? "" : "not ")}a light model. A light network starts only from a light one, with --light, and a full one from a full one.")
        : start.Recipe is not (Trunk.RecipeName or "crowd") ? throw new UsageException($"'{start.Name}' is a {start.Recipe} model. Give --start a trunk or a crowd model.")
        : this with { Start = start, Recipe = Recipes.Recipe.Crowd };

    public bool IsTyped(string word) => TypedWords.Contains(word, WordNames.Comparer);

    public IEnumerable<Take> TakesOf(string word) => Takes.Where(take => WordNames.Comparer.Equals(take.Clip.Word, word));

    /// <summary>Differs between two requests that would train different networks.</summary>
    public int Fingerprint() => StableHash.Of(string.Join(
        '|',
        (object?[])[
            .. Words, Vocabulary.StopWord, .. TypedWords, Seed, Language, Light, Epochs, ContentOf(Basis), ContentOf(Start),
            .. Takes.Select(take => $"{take.Clip.Word} {take.Samples.Length}"),
            .. Talk.Select(sentence => $"{string.Join(' ', sentence.Words)} {sentence.Take.Samples.Length}"),
            .. Noises.Select(noise => noise.Samples).Concat(Rooms).Select(sound => (object)sound.Length),
        ]));

    public ModelBuilder Assemble(Recipe recipe, QuantizerParts quantizer, HmmParts hmms) => new(Name ?? NameOf(recipe), NameOf(recipe), Vocabulary, quantizer, hmms, new DecisionParts());

    public ModelBuilder Assemble(Recipe recipe, Trunk trunk, Vocabulary words, IReadOnlyList<WordHmm> hmms) => trunk.With(Name ?? NameOf(recipe), NameOf(recipe), words, hmms);

    private static int ContentOf(Model? model) => model is null ? 0 : Crc32.Of(model.Bytes, 0, model.Bytes.Length - Model.CrcBytes);

    private static string NameOf(Recipe recipe) => recipe.ToString().ToLowerInvariant();
}

/// <param name="Advice">What the user may want to mend: doubtful takes, and words that are too alike.</param>
internal sealed record TrainingResult(Model Model, IReadOnlyList<string> Advice);
