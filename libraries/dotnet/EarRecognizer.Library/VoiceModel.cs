using System.Reflection;
using EarRecognizer.Core;

namespace EarRecognizer;

/// <summary>The words that can be recognized, as in an .earmodel file. It never changes, so recognizers on any threads may share one.</summary>
public sealed class VoiceModel
{
    private VoiceModel(Model model)
    {
        Core = model;
        Words = model.Words.AsReadOnly();
    }

    /// <summary>Its words, with the wake word if it has one.</summary>
    public IReadOnlyList<string> Words { get; }

    /// <summary>The word that must come before commands, or null.</summary>
    public string? WakeWord => Core.WakeWord == Model.NoWord ? null : Words[Core.WakeWord];

    /// <summary>The code that stops a robot.</summary>
    public byte StopCode => Core.StopCode;

    internal Model Core { get; }

    /// <summary>One of the models in this package.</summary>
    /// <param name="name">"drive" (up, down, left, right, stop, go, yes), "drive-light", "camera" or "rover".</param>
    /// <exception cref="ArgumentException">There is none of this name.</exception>
    public static VoiceModel Shipped(string name = "drive")
    {
        Assembly library = typeof(VoiceModel).Assembly;
        using Stream stream = library.GetManifestResourceStream(name)
            ?? throw new ArgumentException($"There is no shipped model '{name}'. Give one of {string.Join(", ", library.GetManifestResourceNames())}.", nameof(name));
        return Load(stream);
    }

    /// <summary>Reads a file that `ear train` or the studio wrote.</summary>
    /// <exception cref="IOException">The file cannot be read.</exception>
    /// <exception cref="InvalidDataException">It is damaged, is no model, or needs a newer release.</exception>
    public static VoiceModel Load(string path)
    {
        using FileStream file = File.OpenRead(path);
        return Load(file);
    }

    /// <summary>Reads the rest of a stream, and leaves it open.</summary>
    /// <exception cref="InvalidDataException">It is damaged, is no model, or needs a newer release.</exception>
    public static VoiceModel Load(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        try
        {
            // One byte past the limit is enough to refuse a file of any size.
            byte[] bytes = new byte[Model.MaxComputerBytes + 1];
            return new VoiceModel(Model.Parse(bytes[..stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false)]));
        }
        catch (ModelFormatException error)
        {
            throw new InvalidDataException($"Cannot use the model: {error.Message}. Copy it again from its source, or make a new one with 'ear train'.", error);
        }
    }
}
