using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Templates;
using EarRecognizer.Templates.Comparing;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Cli.Methods;

/// <summary>Recognizes recordings of any number of words with one method. The firmware's endpointer tells the words apart.</summary>
internal sealed class TemplateListener
{
    /// <summary>Seconds around a word, in which the method's own endpointer finds its edges.</summary>
    private const double Margin = 0.3;

    private readonly int _rate;
    private readonly WordMatcher _match;

    public TemplateListener(IMethod method, string corpus, IWorkLog log)
    {
        IReadOnlyList<Example> examples = Examples.Read(Corpus.Scan(corpus, log), corpus, log);
        _match = Examples.Shortfall(method, examples) is { } shortfall ? throw new UserException(shortfall) : method.Train(examples);
        _rate = method.SampleRate;
    }

    public IEnumerable<(double Start, double End, WordMatch Match)> Hear(string file)
    {
        (double Start, double End)[] words = [.. new WordCutter(0, 0).CutAll(AudioFile.Read(file))
            .Select(word => (Math.Max(0, word.Start) / (double)AudioFile.SampleRate, Math.Max(0, word.End) / (double)AudioFile.SampleRate))];
        float[] samples = AudioFile.ReadFloats(file, _rate);
        int SampleAt(double seconds) => Math.Clamp((int)(seconds * _rate), 0, samples.Length);
        return words.AsParallel().AsOrdered().Select((word, index) =>
        {
            double from = Math.Max(word.Start - Margin, index > 0 ? (words[index - 1].End + word.Start) / 2 : 0);
            double to = Math.Min(word.End + Margin, index < words.Length - 1 ? (word.End + words[index + 1].Start) / 2 : double.MaxValue);
            return (word.Start, word.End, _match(new Recording(_ => samples[SampleAt(from)..SampleAt(to)])));
        });
    }
}
