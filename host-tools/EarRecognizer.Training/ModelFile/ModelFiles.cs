using EarRecognizer.Common;
using EarRecognizer.Core;

namespace EarRecognizer.Training.ModelFile;

/// <summary>Opens a model by its path or by the name of a shipped one.</summary>
internal static class ModelFiles
{
    public const string Extension = ".earmodel";

    public static IReadOnlyList<string> ShippedNames { get; } = ["drive", "drive-light", "camera"];

    /// <param name="nameOrPath">Null for the default model. A file wins over a shipped model of the same name.</param>
    public static Model Load(string? nameOrPath)
    {
        if (nameOrPath is null || (ShippedNames.Contains(nameOrPath) && !File.Exists(nameOrPath)))
        {
            return Shipped(nameOrPath ?? ShippedNames[0]);
        }

        if (!File.Exists(nameOrPath))
        {
            PathText.Check(nameOrPath, "read");
            throw new UserException($"There is no model file '{nameOrPath}'. Give the path of an {Extension} file, or one of {string.Join(", ", ShippedNames)}.");
        }

        using FileStream file = File.OpenRead(nameOrPath);
        return Read(file, nameOrPath);
    }

    /// <param name="name">For the message, if it is no model.</param>
    public static Model Read(Stream file, string name)
    {
        try
        {
            return Read(file);
        }
        catch (ModelFormatException error)
        {
            throw new UserException($"Cannot use the model {name}: {error.Message}. Copy it again from its source, or make a new one with 'ear train'.", error);
        }
    }

    public static Model Shipped(string name)
    {
        using Stream stream = typeof(ModelFiles).Assembly.GetManifestResourceStream(name + Extension)!;
        return Read(stream);
    }

    /// <summary>The text of the grammar that 'rover' is made from.</summary>
    public static string RoverGrammar()
    {
        using var reader = new StreamReader(typeof(ModelFiles).Assembly.GetManifestResourceStream("rover.jsgf")!);
        return reader.ReadToEnd();
    }

    /// <summary>One byte past the limit is enough to refuse a file of any size.</summary>
    private static Model Read(Stream stream)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>(stream.CanSeek ? (int)Math.Min(stream.Length, Model.MaxComputerBytes) + 1 : Model.MaxComputerBytes + 1);
        return Model.Parse(bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)]);
    }
}
