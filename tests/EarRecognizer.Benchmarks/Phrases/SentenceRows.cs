using EarRecognizer.Audio.Simulation;
using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Benchmarks.Recognition;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Speech;
using static EarRecognizer.Benchmarks.Recognition.CrowdBenchmark;

namespace EarRecognizer.Benchmarks.Phrases;

/// <summary>A grammar, and real sentences that are among its phrases.</summary>
internal sealed record Script(string Grammar, Transcript[] Sentences)
{
    /// <summary>With a second of silence after each, in which its utterance can end.</summary>
    public CodedRecording[] Sounds { get; } = [.. Sentences.Select(sentence => new CodedRecording([.. sentence.Take.Samples, .. new short[Framing.SampleRate]]))];
}

/// <summary>Phrases as people really say them, from grammars whose words are all typed.</summary>
/// <param name="tunes">Takes the speakers that training holds out, in place of those that are reported on.</param>
internal sealed class SentenceRows(DataFolder data, bool tunes)
{
    private const int Vocabulary = 100;
    private const int Rivals = 2;
    private const int Grammars = 12;

    private static readonly string[] Units = "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen".Split(' ');
    private static readonly string[] Tens = "twenty thirty forty fifty sixty seventy eighty ninety".Split(' ');
    private static readonly string[] NumberWords = [.. Units, .. Tens, "oh", "hundred", "thousand", "and"];

    /// <summary>"Enter" and a number under 1,000, or such a number alone.</summary>
    public Row Amounts() => new(
        "\"enter\" and an amount",
        [.. from sentence in NumberStrings()
            let amount = AmountOf([.. sentence.Words.Where(word => word != "enter")])
            where amount < 1000
            select new Attempt(new Script("", [sentence]).Sounds[0], $"number {amount}")],
        Row.Exactly,
        Row.AnythingElse);

    public static string AmountsGrammar => "public <entry> = [enter] <0-999> {code=10} {still};";

    /// <summary>Any string of number words.</summary>
    public Script Strings() => new($"#JSGF V1.0;\ngrammar strings;\npublic <entry> = [enter] ({string.Join(" | ", NumberWords)})+ {{code=10}};\n", NumberStrings());

    /// <summary>Each has as many sentences as 100 words allow. In place of each word, two others of those words may be said.</summary>
    public Script[] Sentences(string corpus, Func<string, bool> isKnown)
    {
        Transcript[] sentences = [.. Read("talk", corpus).Where(sentence => sentence.Words.Length is >= 6 and <= 15 && sentence.Words.All(word => isKnown(word) && !word.Contains("stop", StringComparison.Ordinal)))];
        var random = new Random(1);
        random.Shuffle(sentences);
        Dictionary<string, byte[]> phones = Transcript.Pronounce(sentences.SelectMany(sentence => sentence.Words), "en");
        List<Script> scripts = [];
        for (var left = new Queue<Transcript>(sentences.DistinctBy(sentence => string.Join(' ', sentence.Words))); scripts.Count < Grammars && left.Count > 0;)
        {
            List<Transcript> chosen = [];
            while (left.TryPeek(out Transcript? next) && chosen.Append(next).SelectMany(sentence => sentence.Words).Distinct().Count() <= Vocabulary)
            {
                chosen.Add(left.Dequeue());
            }

            string[] words = [.. chosen.Concat(sentences).SelectMany(sentence => sentence.Words).Distinct().Take(Vocabulary)];
            string Slot(string word, int slot) => "(" + string.Join(" | ", words.Where(other => Phones.Distance(phones[other], phones[word]) > 0).OrderBy(_ => random.Next())
                .DistinctBy(other => Convert.ToHexString(phones[other])).Take(Rivals).Append(word).Order(StringComparer.Ordinal).Select(each => $"{each} {{w{slot + 1}={each}}}")) + ")";
            IEnumerable<string> phrases = chosen.Select((sentence, index) => $"{string.Join(' ', sentence.Words.Select(Slot))} {{code={20 + index}}}");
            scripts.Add(new Script($"#JSGF V1.0;\ngrammar sentences;\npublic <sentence> = {string.Join("\n    | ", phrases)};\n", [.. chosen]));
        }

        return [.. scripts];
    }

    /// <summary>A tag names its word, so the words are all right just when the tags are.</summary>
    public static string Measure(string name, Script[] scripts, Func<string, Model> train)
    {
        (string Said, string[] Accepted, string? Best)[] heard =
        [
            .. scripts.SelectMany(script =>
            {
                Model model = train(script.Grammar);
                return InParallel.Map([.. script.Sentences.Zip(script.Sounds)], each => each.Second.HeardBy(model) is var all
                    ? (string.Join(' ', each.First.Words), all.Where(one => one.IsAccepted).Select(one => one.Said.Text!).ToArray(), all.MaxBy(one => one.Frames)?.Said.Text)
                    : default);
            }),
        ];
        return $"{name} ({heard.Length}): obeyed exactly {Percent(heard.Average(each => each.Accepted.SequenceEqual([each.Said]) ? 1 : 0))}, "
            + $"anything else sent {Percent(heard.Average(each => each.Accepted.Any(text => text != each.Said) ? 1 : 0))}, likeliest {Percent(heard.Average(each => each.Best == each.Said ? 1 : 0))}";
    }

    /// <summary>Read as people write numbers down: each group's digits follow those before it.</summary>
    private static int? AmountOf(string[] words)
    {
        string digits = "";
        for (int at = 0; at < words.Length; at++)
        {
            string word = words[at], next = words.ElementAtOrDefault(at + 1) ?? "";
            if (word == "hundred")
            {
                return int.TryParse(digits, out int hundreds) ? (100 * hundreds) + (at + 1 == words.Length ? 0 : AmountOf(words[(at + (next == "and" ? 2 : 1))..])) : null;
            }

            digits += word == "oh" && at > 0 ? "0"
                : Array.IndexOf(Units, word) is >= 0 and int unit ? $"{unit}"
                : Array.IndexOf(Tens, word) is >= 0 and int tens ? $"{tens + 2}{(Array.IndexOf(Units, next) is > 0 and < 10 ? "" : "0")}" : "?";
        }

        return digits.Length <= 3 && int.TryParse(digits, out int amount) ? amount : null;
    }

    private Transcript[] NumberStrings() => [.. Read("strings", "").Where(sentence => sentence.Words.Skip(sentence.Words[0] == "enter" ? 1 : 0).All(NumberWords.Contains))];

    private IEnumerable<Transcript> Read(string folder, string corpus) =>
        Transcript.Read([Path.Combine(data.Root, folder, tunes ? "train" : "dev", corpus)], IWorkLog.None).Where(sentence => sentence.Words.Length > 0 && (!tunes || TrainingSources.IsOfHeldSpeaker(sentence.Take.Clip)));
}
