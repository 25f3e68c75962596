using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Words;

namespace EarRecognizer.Training.Steering;

/// <summary>The model that a corpus starts from. The corpus keeps a copy of a file, which may move or be trained over.</summary>
internal sealed class Basis
{
    /// <summary>The underscore keeps it from being a word.</summary>
    private const string CopiesFolder = "_from";
    private const int LongestStem = 40;

    private readonly Ground _ground;

    /// <exception cref="UserException">The model has no trunk to build on, or has a grammar.</exception>
    private Basis(string name, Model model) => (Name, Model, _ground) = model.HasGrammar
        ? throw new UserException($"'{model.Name}' has a grammar, so only another grammar can build on it. Give one with --grammar, or start from 'drive'.")
        : (name, model, Ground.Of(model));

    /// <summary>As the record has it: a shipped model's name, or a path from the corpus.</summary>
    public string Name { get; }

    public Model Model { get; }

    public Vocabulary Vocabulary => Vocabulary.KeptFrom(Model);

    public static Basis Shipped(string name) => ModelFiles.ShippedNames.Contains(name)
        ? new Basis(name, ModelFiles.Shipped(name))
        : throw new UserException($"There is no shipped model '{name}'. Choose one of {string.Join(", ", ModelFiles.PlainNames)}.");

    /// <summary>The copy's name has the checksum, so that no copy replaces another.</summary>
    public static Basis OfFile(string fileName, Model model)
    {
        string checksum = $"-{model.Crc:x8}";
        string stem = string.Concat(Path.GetFileNameWithoutExtension(fileName).Replace(checksum, "", StringComparison.Ordinal)
            .Select(letter => char.IsLetterOrDigit(letter) ? letter : '-').Take(LongestStem));
        return new Basis($"{CopiesFolder}/{stem}{checksum}{ModelFiles.Extension}", model);
    }

    /// <summary>Finds it as <see cref="ModelFiles.Load"/> does.</summary>
    public static Basis Load(string nameOrPath) =>
        ModelFiles.ShippedNames.Contains(nameOrPath) && !File.Exists(nameOrPath) ? Shipped(nameOrPath) : OfFile(nameOrPath, ModelFiles.Load(nameOrPath));

    /// <summary>The one that a corpus's record names.</summary>
    public static Basis Recorded(string name, string folder)
    {
        try
        {
            return ModelFiles.ShippedNames.Contains(name) ? Shipped(name) : new Basis(name, ModelFiles.Load(Path.Combine(folder, name)));
        }
        catch (UserException error)
        {
            throw new UserException($"{CorpusRecord.PathIn(folder)} starts from a model that cannot be used. Choose another in the studio, or with --from. {error.Message}", error);
        }
    }

    /// <inheritdoc cref="Ground.HasTrained"/>
    public bool HasTrained(string word) => _ground.HasTrained(word);

    public void KeepIn(string folder)
    {
        if (Name.StartsWith(CopiesFolder + '/', StringComparison.Ordinal) && !File.Exists(Path.Combine(folder, Name)))
        {
            AtomicFile.WriteBytes(Path.Combine(folder, Name), Model.Bytes);
        }
    }
}
