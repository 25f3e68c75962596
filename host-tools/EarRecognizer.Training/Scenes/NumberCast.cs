using EarRecognizer.Audio.Simulation;
using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Scenes;

/// <summary>English numbers for scenes. Few were recorded by themselves, so most are cut from talk, pieced together or synthesized.</summary>
/// <param name="Strings">Sentences that are mostly numbers.</param>
internal sealed record NumberCast(IReadOnlyList<NumberCast.Sources> Words, IReadOnlyList<Quote> Strings)
{
    private const int Digits = 10;

    /// <summary>A shorter word, under 0.2 s, is too slurred to stand by itself.</summary>
    private const int ClearWordHops = 14;

    /// <summary>With fewer takes than this, a source is drawn less often, so that they are not learnt by heart.</summary>
    private const double EnoughTakes = 100;

    /// <summary>Null unless the talk has each digit.</summary>
    public static NumberCast? Of(Cast cast, IReadOnlyDictionary<string, byte[]> lexicon, IEnumerable<Spoken> recorded, IEnumerable<Spoken> synthesized)
    {
        HashSet<string> numbers = [.. NumberWords.English];
        Quote[] quotes = [.. cast.Talk.SelectMany(sentence => sentence.Words.Select((_, word) => new Quote(sentence, word))).Where(quote => numbers.Contains(quote.Place.Text))];
        ILookup<string, Quote> clear = quotes.Where(quote => quote.Place.End - quote.Place.Start >= ClearWordHops).ToLookup(quote => quote.Place.Text);
        ILookup<string, Spoken> real = recorded.ToLookup(take => take.Words[0].Text), made = synthesized.ToLookup(take => take.Words[0].Text);
        if (!numbers.All(lexicon.ContainsKey) || !NumberWords.English.Take(Digits).All(clear.Contains))
        {
            return null;
        }

        Sources[] words = [.. NumberWords.English.Select(word =>
            new Sources([.. clear[word]], [.. real[word]], [.. made[word]], cast.Patchwork?.CanSay(lexicon[word]) == true ? new Spelt(word, lexicon[word]) : null))];
        return new NumberCast(
            [.. words.Take(Digits), .. words.Take(Digits), .. words.Where(word => word.Weights.Sum() > 0)],
            [.. quotes.Where(quote => 2 * quote.Sentence.Words.Count(word => numbers.Contains(word.Text)) >= quote.Sentence.Words.Length)]);
    }

    /// <summary>One word, or some that were said together.</summary>
    public Part Next(Cast cast, Random random)
    {
        if (Strings.Count > 0 && random.Chance(0.3))
        {
            return cast.Varied(cast.WithNeighbours(random.Pick(Strings), least: 0, random), random);
        }

        Sources word = random.Pick(Words);
        return cast.Varied(
            random.Weighted(word.Weights) switch
            {
                0 when random.Pick(word.Quotes) is var quote => cast.Between(quote.Sentence, quote.Word, quote.Word, random),
                1 => cast.Single(random.Pick(word.Recorded), random),
                2 => cast.Single(random.Pick(word.Synthesized), random),
                _ => cast.Patched(word.Spelt!, random),
            },
            random);
    }

    internal sealed record Sources(Quote[] Quotes, Spoken[] Recorded, Spoken[] Synthesized, Spelt? Spelt)
    {
        public double[] Weights { get; } =
            [5 * Math.Min(1, Quotes.Length / EnoughTakes), 3 * Math.Min(1, Recorded.Length / EnoughTakes), 2 * Math.Min(1, Synthesized.Length / EnoughTakes), Spelt is null ? 0 : 1.5];
    }
}
