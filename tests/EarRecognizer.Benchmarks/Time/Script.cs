using EarRecognizer.Audio.Simulation;
using EarRecognizer.Board.Tests.Field;
using EarRecognizer.VirtualBoard.Demo;
using static EarRecognizer.Board.Tests.Field.Sounds;

namespace EarRecognizer.Benchmarks.Time;

/// <summary>A word, with its start and end in seconds.</summary>
internal sealed record Said(string Word, double Start, double End);

/// <summary>What a board hears from its first sample on, and where the words lie in it.</summary>
internal sealed record Script(IEnumerable<float> Sound, IReadOnlyList<Said> Words)
{
    private const double LeadSeconds = 1;

    public static Script Silence { get; } = new(Trial.InQuietRoom(new Random(1)).Sound.Take(Rate).ToArray().Cycle(), []);

    /// <summary>The demo's words, far enough apart for the slowest model to answer each.</summary>
    public static Script OfDemo()
    {
        short[] samples = DemoSpeech.Samples();
        int[] cuts = [.. DemoSpeech.Script.Select(said => SampleAt(said.Start - 0.2)), samples.Length];
        return Spaced(DemoSpeech.Script.Select((said, i) => SpokenWord.From(said.Word, samples[cuts[i]..cuts[i + 1]])), seconds: 14);
    }

    /// <summary>One word starts this long after the start of the last.</summary>
    public static Script Spaced(IEnumerable<SpokenWord> words, double seconds) =>
        words.Index().Aggregate(Silence, (script, each) => script.Say(each.Item, LeadSeconds + (each.Index * seconds)));

    /// <summary>Talk at the words' level, and a word after a short pause.</summary>
    public static Script AfterTalk(float[] talk, SpokenWord word)
    {
        IEnumerable<float> sound = Silence.Sound.With(SampleAt(LeadSeconds), talk.Times(SpokenWord.Level / Math.Sqrt(Levels.Power(talk))));
        return (Silence with { Sound = sound }).Say(word, LeadSeconds + ((double)talk.Length / Rate) + 0.5);
    }

    private Script Say(SpokenWord word, double at) =>
        new(Sound.With(SampleAt(at) - word.Start, word.Sound), [.. Words, new Said(word.Text, at, at + ((double)word.Length / Rate))]);
}

file static class Endless
{
    public static IEnumerable<float> Cycle(this float[] samples) => Enumerable.Repeat(samples, int.MaxValue).SelectMany(again => again);
}
