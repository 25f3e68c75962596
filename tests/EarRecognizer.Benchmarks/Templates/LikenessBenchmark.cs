using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Cli.Methods;
using EarRecognizer.Common;
using EarRecognizer.Templates;
using EarRecognizer.Templates.Comparing;
using EarRecognizer.Templates.SubbaRao;
using EarRecognizer.Training.Advice;
using EarRecognizer.Training.Recipes;
using static System.FormattableString;

namespace EarRecognizer.Benchmarks.Templates;

/// <summary>Which measure, taken from three training takes, best tells the pairs of words that the personal recipe goes on to confuse?</summary>
internal static class LikenessBenchmark
{
    /// <summary>A pair is confused if at least this share of its two words' tests is heard as the other.</summary>
    private const double ConfusedShare = 0.02;

    /// <summary>Clean tests alone give too few confusions to tell the measures apart, so each is also heard in white noise.</summary>
    private static readonly Conditions Noisy = new(Noise: new Random(1).GetItems<short>([-1000, 1000], 80_000), SnrDb: 15);

    private static readonly string[] PixMethods = ["subba-rao-two-pass", "ersoy-likelihood", "pitchers-tuned"];
    private static readonly string[] Predictors = ["HMM separation", "PIX of HMM costs", .. PixMethods.Select(name => "PIX of " + name)];

    public static void Run()
    {
        Comparison[] Synthesized(string language, string[] words) =>
            Speakers.EachAlone(Speakers.Synthesized(language, words, TemplateBenchmarks.Voices, takes: 15), take => take < 3, take => take >= 3);
        Pair[] digits = [.. Speakers.EachAlone(Speakers.Digits(), take => take < 3, take => take >= 5).SelectMany(Pairs)];
        Pair[] alike =
        [
            .. Synthesized("hi", TemplateBenchmarks.Stops)
                .Concat(Synthesized("en", "go no low left lift right light stop top up".Split(' ')))
                .Concat(Synthesized("en", "bee dee pea tea vee me knee fin thin back".Split(' ')))
                .SelectMany(Pairs),
        ];
        Show("Digits", digits);
        Show("Synthesized words that sound alike", alike);
        Show("Both", [.. digits, .. alike]);
    }

    private static void Show(string title, Pair[] pairs)
    {
        ILookup<bool, Pair> confused = pairs.ToLookup(pair => pair.Confusion >= ConfusedShare);
        Console.WriteLine($"{title}: {confused[true].Count()} of {pairs.Length} pairs are confused. The warning names {confused[true].Count(pair => pair.Warned)} of them, and {confused[false].Count(pair => pair.Warned)} others.");
        foreach (var (index, name) in Predictors.Index())
        {
            // The area under the ROC curve: how often a confused pair scores lower than one that is not.
            double area = confused[true].SelectMany(_ => confused[false], (bad, good) => (1 + Math.Sign(good.Scores[index] - bad.Scores[index])) / 2.0).DefaultIfEmpty(double.NaN).Average();
            Console.WriteLine(Invariant($"  {name,-28} {area:F3}"));
        }
    }

    private static IEnumerable<Pair> Pairs(Comparison comparison)
    {
        string[] words = [.. comparison.Words];
        var ((model, _), scores) = PersonalRecipe.Train(PersonalMethod.Request(comparison.Training), IWorkLog.None);
        WordMatcher match = PersonalMethod.MatcherOf(model);
        Trial[] tests = [.. comparison.Tests.Index().AsParallel().SelectMany(test =>
            new[] { test.Item.Sound, Recording.From(Noisy.Apply(Pcm.ToShorts(test.Item.Sound.At(AudioFile.SampleRate)), test.Index)) }
                .Select(sound => new Trial(test.Item.Word, match(sound))))];
        Trial[][] heldOut =
        [
            [.. scores.Select(score => new Trial(words[score.Word], new WordMatch(words.Zip(score.Costs).ToDictionary(), 0)))],
            .. PixMethods.Select(name => Enumerable.Range(0, 3)
                .SelectMany(left => Speakers.EachAlone(comparison.Training, take => take != left, take => take == left)[0].Run(MethodCatalog.Named(name), IWorkLog.None).Trials).ToArray()),
        ];
        string[] warnings = [.. LikenessAdvice.On(words, scores)];
        return
            from first in Enumerable.Range(0, words.Length)
            from second in Enumerable.Range(first + 1, words.Length - first - 1)
            let pair = (string[])[words[first], words[second]]
            select new Pair(
                tests.Where(test => pair.Contains(test.Said)).Average(test => test.Match.Best != test.Said && pair.Contains(test.Match.Best) ? 1 : 0),
                warnings.Any(warning => pair.All(word => warning.Contains($"'{word}'", StringComparison.Ordinal))),
                [
                    LikenessAdvice.Separation(scores, first, second),
                    .. heldOut.Select(trials => Pix.Of(trials.Where(trial => pair.Contains(trial.Said)).Select(trial => (trial.Said, trial.Match)), pair)),
                ]);
    }

    private sealed record Pair(double Confusion, bool Warned, double[] Scores);
}
