using EarRecognizer.Common;
using EarRecognizer.Core;

namespace EarRecognizer.Training.ModelFile;

/// <summary>Opens a model by its path or by the name of a shipped one.</summary>
internal static class ModelFiles
{
    public const string Extension = ".earmodel";

    /// <summary>The shipped models that have no grammar, and so can take more words.</summary>
    public static IReadOnlyList<string> PlainNames { get; } = ["drive", "drive-light", "camera"];

    public static IReadOnlyList<string> ShippedNames { get; } = [.. PlainNames, "rover"];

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

    /// <summary>As <see cref="Load"/>, for a board or its firmware.</summary>
    public static Model LoadForBoard(string? nameOrPath) => Load(nameOrPath) is var model && model.FitsBoard ? model
        : throw new UserException($"The model {nameOrPath} is too large for a board. Run it on a computer, with 'ear listen' or 'ear recognize', or train it with fewer phrases.");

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
