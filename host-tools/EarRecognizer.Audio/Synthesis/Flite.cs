using System.Collections.Concurrent;
using System.Text;
using EarRecognizer.Common;
using static System.FormattableString;

namespace EarRecognizer.Audio.Synthesis;

/// <summary>English voices that were built from recordings of real people.</summary>
internal sealed class Flite : ISpeechEngine
{
    // The only woman, slt, gets more turns; kal and kal16 are one man.
    private static readonly string[] Turns = ["slt", "awb", "rms", "kal16", "slt", "awb", "rms", "slt", "kal"];
    private static readonly string[] Endings = [".", ".", "!", ",", "?"];
    private static readonly ConcurrentDictionary<string, string[]> Installed = new();

    private readonly string _program;
    private readonly string[] _voices;

    public Flite(string program)
    {
        _program = program;
        string[] installed = Installed.GetOrAdd(program, _ => ExternalProgram.Run(program, ["-lv"]).Output.Split());
        _voices = [.. Turns.Where(installed.Contains).DefaultIfEmpty("kal")];
    }

    public SpeechJob Plan(string words, int turn, Random random)
    {
        string voice = _voices[turn % _voices.Length];
        double stretch = 0.8 + (0.65 * random.NextDouble());
        double pitch = 0.8 + (0.55 * random.NextDouble());
        int readRate = AudioFile.SampleRate + (200 * random.Next(-4, 4));
        string sentence = Ascii(words) + Endings[random.Next(Endings.Length)];
        return new SpeechJob(
            $"flite-{voice}",
            _program,
            ["-voice", voice, "--setf", Invariant($"duration_stretch={stretch:F3}"), "--setf", Invariant($"f0_shift={pitch:F3}"), "-t", sentence, "-o"],
            "",
            readRate);
    }

    public byte[][] Pronounce(IReadOnlyList<string> words) =>
        [.. words.Select(word => Phones.FromNames(ExternalProgram.Run(_program, ["-ps", "-t", Ascii(word), "-o", "none"]).Output.Split()))];

    /// <summary>Flite reads ASCII only, so "café" becomes "cafe".</summary>
    private static string Ascii(string words) => string.Concat(words.Normalize(NormalizationForm.FormD).Where(char.IsAscii));
}
