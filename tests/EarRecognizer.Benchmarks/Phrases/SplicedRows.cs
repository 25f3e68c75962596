using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Benchmarks.Recognition;
using EarRecognizer.Board.Tests.Field;
using EarRecognizer.Training;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.Recipes;

namespace EarRecognizer.Benchmarks.Phrases;

/// <summary>Phrases that are spliced from one speaker's single words.</summary>
/// <param name="tunes">Takes the speakers that training holds out, in place of those that are reported on.</param>
internal sealed class SplicedRows(DataFolder data, bool tunes)
{
    private const int Attempts = 400;
    private const int TunedDigitTakes = 5;

    private static readonly string[] Motions = ["up", "down", "left", "right", "go"];
    private static readonly string[] Digits = "zero one two three four five six seven eight nine".Split(' ');

    private readonly (string Speaker, SpokenWord Word)[] _said =
    [
        .. ((string[])["commands", "words"]).SelectMany(corpus => tunes ? data.Words($"{corpus}/train", TrainingSources.IsOfHeldSpeaker) : data.Words($"{corpus}/dev"))
            .Select(take => (take.Clip.Speaker, Spoken(take))),
    ];

    public Row WordAndDigit()
    {
        (SpokenWord Word, SpokenWord Digit)[] pairs = Pairs(word => word is "left" or "right" or "go", word => Array.IndexOf(Digits, word) > 0);
        return new("a word and one, five or eight", Make((random, _) => WithAmount(random.Pick(pairs), random)), Row.Exactly, Row.AnythingElse);
    }

    /// <summary>No speaker of the commands has said the other digits.</summary>
    public Row WordAndStrangersDigit()
    {
        SpokenWord[] words = Of("left", "right", "go");
        SpokenWord[] digits = [.. data.Words("digits", clip => clip.Word != "zero").Where(take => DataFolder.NumberOf(take) < TunedDigitTakes == tunes).Select(Spoken)];
        return new("a word and another speaker's digit", Make((random, _) => WithAmount((random.Pick(words), random.Pick(digits)), random)), Row.Exactly, Row.AnythingElse);
    }

    public Row BareWord() => new("a word with no amount", Each(Of("left", "right", "go"), (word, random) => ([word], 0)), Row.Exactly, Row.AnythingElse);

    public Row WordAndOther()
    {
        (SpokenWord Word, SpokenWord Other)[] pairs = Pairs(word => word is "left" or "right" or "go", word => word is "bed" or "cat" or "happy" or "no");
        return new(
            "a word and one that is no number",
            Make((random, _) => random.Pick(pairs) is var (word, other) ? Attempt([word, other], () => random.Between(0.03, 0.5), random, "") : null!),
            ("sent with an amount", (_, told) => told.Any(each => char.IsDigit(each[^1]))),
            ("sent bare", (_, told) => told.Any(Motions.Contains)));
    }

    public Row Corrections()
    {
        (SpokenWord First, SpokenWord Second)[] pairs = [.. Pairs(Motions.Contains, Motions.Contains).Where(pair => pair.First.Text != pair.Second.Text)];
        return new(
            "a correction 50 to 400 ms later",
            Make((random, _) => random.Pick(pairs) is var (first, second) ? Attempt([first, second], () => random.Between(0.05, 0.4), random, second.Text) with { Dropped = first.Text } : null!),
            ("obeyed", (attempt, told) => told.LastOrDefault() == attempt.Wanted),
            ("the first word left standing", (attempt, told) => told.LastOrDefault() == attempt.Dropped));
    }

    public Row Alone() => Obeyed("a motion alone", Each(Of(Motions), (word, _) => ([word], 0)));

    public Row Rush() => Obeyed("three times in a rush", Each(Of(Motions), (word, _) => ([word, word, word], 0.15)));

    public Row AfterUh()
    {
        SpokenWord[] uhs = [.. ((string[])["uh", "um", "er"]).SelectMany(text => Synthesizer.Say(text, 12, seed: tunes ? 901 : 902).Select(take => SpokenWord.From(text, take.Samples).Trimmed()))];
        return Obeyed("after a synthesized \"uh\"", Each(Of(Motions), (word, random) => ([random.Pick(uhs), word], 0.5)));
    }

    public Row Stuttered() => Obeyed("after a stuttered start", Each(Of(Motions), (word, random) =>
        ([.. Enumerable.Repeat(Splicer.Onset(word, Math.Min(Sounds.SampleAt(random.Between(0.08, 0.16)), word.Length / 2)), random.Next(1, 3)), word], 0.2)));

    public Row BrokenStop()
    {
        SpokenWord[] stops = Of("stop");
        return new(
            "a stop broken by 0.3 to 0.5 s",
            Make((random, index) => Attempt(Splicer.Broken(stops[index % stops.Length]), () => random.Between(0.3, 0.5), random, "stop")),
            ("ends as a motion", (_, told) => Motions.Contains(told.LastOrDefault())),
            ("as a stop", (_, told) => told.LastOrDefault() == "stop"));
    }

    /// <summary>The wake word is another speaker's.</summary>
    public Row AfterWakeWord(string name)
    {
        SpokenWord[] wakes = [.. data.Words("wake-words", clip => clip.Word == name).Where((_, index) => index % 2 == 0 == tunes).Select(Spoken)];
        return Obeyed($"\"{name}\" and a command, spliced in one breath", Each(Of(Motions), (word, random) => ([random.Pick(wakes), word], 0.15)));
    }

    private static SpokenWord Spoken(Take take) => SpokenWord.From(take.Clip.Word, take.Samples).Trimmed();

    private static Row Obeyed(string name, Attempt[] attempts) =>
        new(name, attempts, ("obeyed", (attempt, told) => told is [_, ..] && told.All(each => each == attempt.Wanted)), Row.AnythingElse);

    private static Attempt[] Make(Func<Random, int, Attempt> make) => InParallel.Map(Attempts, index => make(RandomExtensions.Seeded(1, index), index));

    private static Attempt Attempt(SpokenWord[] words, Func<double> pause, Random random, string wanted) => new(new CodedRecording(Splicer.Join(words, pause, random)), wanted);

    private static Attempt WithAmount((SpokenWord Word, SpokenWord Digit) pair, Random random) =>
        Attempt([pair.Word, pair.Digit], () => random.Between(0.03, 0.5), random, $"{pair.Word.Text} {Array.IndexOf(Digits, pair.Digit.Text)}");

    private static Attempt[] Each(SpokenWord[] words, Func<SpokenWord, Random, (SpokenWord[] Words, double LongestPause)> say) => Make((random, index) =>
    {
        SpokenWord word = words[index * words.Length / Attempts];
        var (said, longestPause) = say(word, random);
        return Attempt(said, () => random.Between(0.03, longestPause), random, word.Text);
    });

    private SpokenWord[] Of(params string[] texts) => [.. _said.Select(said => said.Word).Where(word => texts.Contains(word.Text))];

    /// <summary>Each word once, with one of its speaker's second words, so that no speaker of many takes outweighs the rest.</summary>
    private (SpokenWord First, SpokenWord Second)[] Pairs(Func<string, bool> isFirst, Func<string, bool> isSecond)
    {
        ILookup<string, SpokenWord> seconds = _said.Where(said => isSecond(said.Word.Text)).ToLookup(said => said.Speaker, said => said.Word);
        var random = new Random(1);
        return [.. _said.Where(said => isFirst(said.Word.Text) && seconds.Contains(said.Speaker)).Select(said => (said.Word, random.Pick([.. seconds[said.Speaker]])))];
    }
}
