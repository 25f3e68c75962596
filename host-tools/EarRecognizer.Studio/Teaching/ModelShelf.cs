using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Steering;

namespace EarRecognizer.Studio.Teaching;

/// <param name="Crc">Tells whether the board holds this very model.</param>
internal sealed record ModelView(string Name, int Crc, bool FitsBoard);

/// <summary>The models that the page offers: the shipped ones, and the last that was trained in this corpus.</summary>
internal sealed class ModelShelf
{
    public const string FileName = "my-words" + ModelFiles.Extension;

    private static readonly (string Name, Model Model)[] Shipped = [.. ModelFiles.ShippedNames
        .Where(name => typeof(ModelFiles).Assembly.GetManifestResourceInfo(name + ModelFiles.Extension) is not null)
        .Select(name => (name, ModelFiles.Shipped(name)))];

    private readonly string _path;

    /// <summary>It says what the taught model was made from, which the model does not.</summary>
    private readonly string _stampPath;
    private string? _stamp;

    public ModelShelf(string folder)
    {
        _path = Path.Combine(folder, FileName);
        _stampPath = Path.Combine(folder, ".my-words.sources");
        try
        {
            Taught = ModelFiles.Load(_path);
            _stamp = File.Exists(_stampPath) && TextFile.Read(_stampPath) is var stamp && stamp.StartsWith(StampOf(Taught, ""), StringComparison.Ordinal) ? stamp : null;
        }
        catch (UserException)
        {
            // There is none that can be used, so the page asks for a training.
        }
    }

    public Model? Taught { get; private set; }

    public IReadOnlyList<ModelView> Views => [.. All.Select(offered => new ModelView(offered.Name, offered.Model.Crc, offered.Model.FitsBoard))];

    private IEnumerable<(string Name, Model Model)> All => Taught is { } taught ? Shipped.Append((Lesson.ModelName, taught)) : Shipped;

    /// <summary>A grammar's model may be for a computer only.</summary>
    public static Model ForBoard(Model model) => model.FitsBoard ? model
        : throw new UserException($"The model '{model.Name}' is too large for a board, the studio's virtual one included. Use fewer phrases, or run its file with 'ear listen --model'.");

    public Model Find(string name) => All.FirstOrDefault(offered => offered.Name == name).Model
        ?? throw new UserException($"There is no model '{name}'. Choose one of {string.Join(", ", All.Select(offered => offered.Name))}.");

    public Model? WithCrc(int crc) => All.FirstOrDefault(offered => offered.Model.Crc == crc).Model;

    /// <summary>Whether the taught model was made from anything else than this. One that the studio did not stamp is taken to be from takes alone.</summary>
    public bool IsOutdated(Syllabus syllabus) => Taught is { } taught
        && (syllabus.Grammar is not null || taught.HasGrammar ? _stamp != StampOf(taught, syllabus.Sources)
            : !Vocabularies.Of(taught).SteersLike(syllabus.Vocabulary) || (_stamp is null ? syllabus.Record.NeedsNoTakes : _stamp != StampOf(taught, syllabus.Sources)));

    /// <param name="sources">The <see cref="Syllabus.Sources"/> from before the training, during which a take may change.</param>
    public void Keep(Model taught, string sources)
    {
        AtomicFile.WriteBytes(_path, taught.Bytes);
        (Taught, _stamp) = (taught, StampOf(taught, sources));
        AtomicFile.WriteText(_stampPath, _stamp);
    }

    private static string StampOf(Model model, string sources) => $"{model.Crc:x8} {sources}";
}
