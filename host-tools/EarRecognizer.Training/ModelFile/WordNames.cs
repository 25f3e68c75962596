using EarRecognizer.Audio;

namespace EarRecognizer.Training.ModelFile;

internal static class WordNames
{
    /// <summary>A folder named "Stop" holds the word "stop", as it would on Windows and macOS.</summary>
    public static StringComparer Comparer => AnyCase.Comparer;

    public static int IndexIn(string[] words, string word) => Array.FindIndex(words, known => Comparer.Equals(known, word));
}
