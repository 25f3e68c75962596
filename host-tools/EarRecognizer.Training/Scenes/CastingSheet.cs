using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Scenes;

/// <summary>Sorts labelled recordings into a <see cref="Cast"/> for a vocabulary, by how near each of their words is to a command.</summary>
/// <param name="Words">The vocabulary, as <see cref="TextOf"/> gives it.</param>
/// <param name="Lexicon">The phones of the words of the talk and of the vocabulary, where they are known.</param>
internal sealed record CastingSheet(string[] Words, int StopWord, IReadOnlyDictionary<string, byte[]> Lexicon)
{
    /// <summary>A word with more takes than this is drawn as a kind of its own.</summary>
    private const int CommonWordTakes = 50;

    /// <summary>In a sentence, a word that is shorter than this, 0.27 s, is too slurred to stand for itself said alone.</summary>
    private const int ClearWordHops = 18;

    public static string TextOf(string word) => word.ToLowerInvariant();

    /// <summary>A word that sounds the same as a command is that command, and one that holds the stop word is no fair test.</summary>
    public Labeller Labeller()
    {
        var labels = new Dictionary<string, int>();
        byte[][] commands = Array.ConvertAll(Words, word => Lexicon.GetValueOrDefault(word, []));
        foreach (var (text, phones) in Lexicon.Where(entry => entry.Value.Length > 0))
        {
            int same = Array.FindIndex(commands, command => command.SequenceEqual(phones));
            if (same >= 0 || (StopWord >= 0 && commands[StopWord].Length > 0 && phones.AsSpan().IndexOf(commands[StopWord]) >= 0))
            {
                labels[text] = same >= 0 ? same : Scenes.Labeller.Doubtful;
            }
        }

        foreach (var (index, word) in Words.Index())
        {
            labels[word] = index;
        }

        return new Labeller(labels, StopWord);
    }

    /// <param name="recorded">Single words that people said.</param>
    /// <param name="synthesized">Single words from synthesizers.</param>
    public Cast Cast(IReadOnlyList<Spoken> talk, IReadOnlyList<Spoken> recorded, IReadOnlyList<Spoken> synthesized, IReadOnlyList<short[]> sounds)
    {
        ILookup<string, Spoken> real = recorded.ToLookup(take => take.Words[0].Text), made = synthesized.ToLookup(take => take.Words[0].Text);
        ILookup<bool, IGrouping<string, Spoken>> isCommon = real.ExceptBy(Words, word => word.Key).ToLookup(word => word.Count() > CommonWordTakes);
        Spoken[] rare = [.. isCommon[false].SelectMany(takes => takes)], madeOthers = [.. made.ExceptBy(Words, word => word.Key).SelectMany(takes => takes)];
        Spoken[] near = [.. rare.Where(take => DistanceOf(take.Words[0].Text) <= 2)];
        ILookup<int, Quote> quotes = Words.Length == 0 ? Array.Empty<Quote>().ToLookup(_ => 0) : Quotes(talk);
        Quote[] likeStop = StopWord < 0 ? [] : [.. quotes[1].Concat(quotes[2]).Where(quote => DistanceOf(quote.Place.Text, Words[StopWord]) <= 2)];
        Spoken[][] words = [.. isCommon[true].Select(takes => takes.ToArray()), rare, rare, rare, near, madeOthers, madeOthers, madeOthers];
        Quote[][] quoted = [[.. quotes[0]], [.. quotes[1]], [.. quotes[1]], [.. quotes[2]], [.. quotes[2]], likeStop, likeStop];
        return new Cast
        {
            Talk = talk,
            Commands = [.. Words.Select(word => (Spoken[])[.. real[word], .. made[word]])],
            Words = [.. words.Where(kind => kind.Length > 0)],
            Quotes = [.. quoted.Where(kind => kind.Length > 0)],
            Sounds = sounds,
        };
    }

    /// <summary>How many sounds a word is from the nearest command.</summary>
    public int DistanceOf(string text) => Words.Select(word => DistanceOf(text, word)).DefaultIfEmpty(int.MaxValue).Min();

    private int DistanceOf(string text, string word) =>
        Lexicon.TryGetValue(text, out byte[]? first) && Lexicon.TryGetValue(word, out byte[]? second) ? Phones.Distance(first, second) : int.MaxValue;

    /// <summary>The talk's clearly said words, by their distance. A frequent word tells less than its number, and is thinned.</summary>
    private ILookup<int, Quote> Quotes(IReadOnlyList<Spoken> talk) => talk
        .SelectMany(sentence => sentence.Words.Select((_, word) => new Quote(sentence, word)))
        .Where(quote => quote.Place.End - quote.Place.Start >= ClearWordHops)
        .GroupBy(quote => quote.Place.Text)
        .Select(word => (Distance: DistanceOf(word.Key), Quotes: word))
        .SelectMany(word => word.Quotes.Take(word.Distance == 0 ? int.MaxValue : (int)(4 * Math.Sqrt(word.Quotes.Count()))).Select(quote => (word.Distance, Quote: quote)))
        .ToLookup(each => each.Distance, each => each.Quote);
}
