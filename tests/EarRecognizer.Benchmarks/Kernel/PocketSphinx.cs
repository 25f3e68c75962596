using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.TestSupport;
using static System.FormattableString;

namespace EarRecognizer.Benchmarks.Kernel;

/// <summary>Debian's PocketSphinx at its defaults, with a grammar, a dictionary of only its words, and audio that is already resampled.</summary>
internal sealed partial class PocketSphinx : IDisposable
{
    private const string Models = "/usr/share/pocketsphinx/model/en-us";
    private const int Rate = 16000;

    private readonly string _program = Find();
    private readonly TempFolder _folder = new();
    private readonly int _count;

    public PocketSphinx(string grammar, IEnumerable<string> recordings)
    {
        foreach (string path in recordings)
        {
            File.WriteAllBytes(_folder.PathOf(Invariant($"{_count++}.raw")), MemoryMarshal.AsBytes(Pcm.ToShorts(AudioFile.ReadFloats(path, Rate)).AsSpan()));
        }

        HashSet<string> words = [.. Word().Matches(grammar).Select(match => match.Value)];
        File.WriteAllLines(_folder.PathOf("clips"), Enumerable.Range(0, _count).Select(index => Invariant($"{index}")));
        File.WriteAllText(_folder.PathOf("grammar"), grammar);
        File.WriteAllLines(_folder.PathOf("dictionary"), Dictionary().Where(line => words.Contains(WordOf(line))));
    }

    public static HashSet<string> KnownWords() => [.. Dictionary().Select(WordOf)];

    public ProgramResult Run() => ExternalProgram.Run(
        _program,
        [
            "-hmm", $"{Models}/en-us", "-dict", _folder.PathOf("dictionary"), "-jsgf", _folder.PathOf("grammar"),
            "-adcin", "yes", "-cepdir", _folder.Root, "-cepext", ".raw", "-ctl", _folder.PathOf("clips"), "-hyp", _folder.PathOf("heard"),
            "-logfn", "/dev/null",
        ]);

    /// <summary>The words of each recording, from the last run.</summary>
    public string[] Heard()
    {
        Dictionary<string, string> heard = File.ReadLines(_folder.PathOf("heard")).Select(line => line.Split('(')).ToDictionary(parts => parts[1].Split(' ')[0], parts => parts[0].Trim());
        return [.. Enumerable.Range(0, _count).Select(index => heard.GetValueOrDefault(Invariant($"{index}"), ""))];
    }

    public void Dispose() => _folder.Dispose();

    private static string Find() => Tools.Find("pocketsphinx_batch", "pocketsphinx pocketsphinx-en-us");

    private static IEnumerable<string> Dictionary()
    {
        Find();
        return File.ReadLines($"{Models}/cmudict-en-us.dict");
    }

    private static string WordOf(string line) => line.Split(' ', '(')[0];

    [GeneratedRegex("[a-z']+")]
    private static partial Regex Word();
}
