using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Studio.Teaching;

/// <param name="Crc">Tells whether the board holds this very model.</param>
internal sealed record ModelView(string Name, int Crc);

/// <summary>The models that the page offers: the shipped ones, and the last that was trained in this corpus.</summary>
internal sealed class ModelShelf
{
    public const string FileName = "my-words" + ModelFiles.Extension;

    private static readonly (string Name, Model Model)[] Shipped = [.. ModelFiles.ShippedNames
        .Where(name => typeof(ModelFiles).Assembly.GetManifestResourceInfo(name + ModelFiles.Extension) is not null)
        .Select(name => (name, ModelFiles.Shipped(name)))];

    private readonly string _path;

    public ModelShelf(string folder)
    {
        _path = Path.Combine(folder, FileName);
        try
        {
            Taught = ModelFiles.Load(_path);
        }
        catch (UserException)
        {
            // There is none that can be used, so the page asks for a training.
        }
    }

    public Model? Taught { get; private set; }

    public IReadOnlyList<ModelView> Views => [.. All.Select(offered => new ModelView(offered.Name, offered.Model.Crc))];

    private IEnumerable<(string Name, Model Model)> All => Taught is { } taught ? Shipped.Append((Lesson.ModelName, taught)) : Shipped;

    public Model Find(string name) => All.FirstOrDefault(offered => offered.Name == name).Model
        ?? throw new UserException($"There is no model '{name}'. Choose one of {string.Join(", ", All.Select(offered => offered.Name))}.");

    public void Keep(Model taught)
    {
        AtomicFile.WriteBytes(_path, taught.Bytes);
        Taught = taught;
    }
}
