using System.Collections.Concurrent;
using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Training.Augmentation;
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

    /// <summary>A recorded word that is one sound from a command, as "no" is from "go", comes up this many times as often.</summary>
    private const int RivalWeight = 4;

    private readonly ConcurrentDictionary<string, int> _distances = new();

    /// <summary>The words of the lexicon that are a sound or two from a command.</summary>
    public IEnumerable<string> NearWords => Lexicon.Keys.Where(word => word.All(char.IsLetter) && IsNear(word)).Order(StringComparer.Ordinal);

    /// <summary>What people often say by itself: the everyday words that are near a command, and interjections.</summary>
    public IEnumerable<string> UsualNearWords => TypedVoices.EverydayWords.Where(IsNear).Union(TypedVoices.Interjections.Where(word => DistanceOf(word) > 0)).Except(Words);

    public static string TextOf(string word) => word.ToLowerInvariant();

    /// <summary>A word that sounds the same as a command is that command. One that does so in an accent, or holds the stop word, is no fair test.</summary>
    public Labeller Labeller()
    {
        Dictionary<string, int> labels = StopWord < 0 ? [] : new() { [Scenes.Labeller.BrokenStop] = Scenes.Labeller.NearStop };
        byte[][] commands = Array.ConvertAll(Words, PhonesOf), accented = Array.ConvertAll(commands, Accent.Foreign);
        byte[][] stops = StopWord >= 0 && commands[StopWord].Length > 0 ? [commands[StopWord], accented[StopWord]] : [];
        foreach (var (text, phones) in Lexicon.Where(entry => entry.Value.Length > 0))
        {
            int same = Array.FindIndex(commands, command => command.SequenceEqual(phones));
            if (same >= 0 || accented.Any(command => command.SequenceEqual(phones)) || stops.Any(stop => phones.AsSpan().IndexOf(stop) >= 0))
            {
                labels[text] = same >= 0 && !Transcript.IsForeign(text) ? same : Scenes.Labeller.Doubtful;
            }
            else if (stops.Any(stop => Math.Abs(stop.Length - phones.Length) <= 1 && Phones.Distance(stop, phones) == 1))
            {
                labels[text] = Scenes.Labeller.NearStop;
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
        Spoken[] near = [.. rare.Where(take => DistanceOf(take.Words[0].Text) <= 2)], madeUsual = [.. UsualNearWords.SelectMany(word => made[word])];
        ILookup<int, Quote> quotes = Words.Length == 0 ? Array.Empty<Quote>().ToLookup(_ => 0) : Quotes(talk);
        HashSet<string> usual = [.. UsualNearWords];
        Quote[] nearQuotes = [.. quotes[1], .. quotes[2]], likeStop = StopWord < 0 ? [] : [.. nearQuotes.Where(quote => DistanceOf(quote.Place.Text, Words[StopWord]) <= 2)];
        Spoken[][] words =
        [
            .. isCommon[true].SelectMany(takes => Enumerable.Repeat(takes.ToArray(), DistanceOf(takes.Key) == 1 ? RivalWeight : 1)), rare, rare, rare, near, madeOthers, madeOthers, madeUsual, madeUsual,
        ];
        Quote[][] quoted = [[.. quotes[0]], [.. quotes[1]], [.. quotes[1]], [.. quotes[2]], [.. nearQuotes.Where(quote => usual.Contains(quote.Place.Text))], likeStop];
        return WithPatchwork(new Cast
        {
            Talk = talk,
            Commands = [.. Words.Select(word => (Spoken[])[.. real[word], .. made[word]])],
            BriefWords = [.. Words.Where((word, index) => index != StopWord && PhonesOf(word) is { Length: <= 2 } phones && phones.Any(Phones.IsShortVowel))],
            Stops = StopWord >= 0 && PhonesOf(Words[StopWord]) is [byte first, ..] && !Phones.IsVowel(first) ? [.. real[Words[StopWord]]] : [],
            Words = [.. words.Where(kind => kind.Length > 0)],
            Quotes = [.. quoted.Where(kind => kind.Length > 0)],
            Sounds = sounds,
        });
    }

    /// <summary>How many sounds a word is from the nearest command.</summary>
    public int DistanceOf(string text) => _distances.GetOrAdd(text, _ => Words.Select(word => DistanceOf(text, word)).DefaultIfEmpty(int.MaxValue).Min());

    private bool IsNear(string text) => DistanceOf(text) is 1 or 2;

    private byte[] PhonesOf(string text) => Lexicon.GetValueOrDefault(text, []);

    private Cast WithPatchwork(Cast cast)
    {
        if (Words.Length == 0)
        {
            return cast;
        }

        var patchwork = new Patchwork(cast.Talk);
        Spelt[] Sayable(IEnumerable<Spelt> words) => [.. words.Where(word => patchwork.CanSay(word.Phones))];
        Spelt[] Spell(IEnumerable<string> words) => Sayable(words.Select(word => new Spelt(word, PhonesOf(word), TypedVoices.Interjections.Contains(word))));
        ILookup<int, string> near = NearWords.ToLookup(DistanceOf);
        Spelt[][] others = [Spell(near[1]), Spell(near[2]), Spell(UsualNearWords.Except(TypedVoices.Interjections)), Spell(UsualNearWords.Intersect(TypedVoices.Interjections))];
        return cast with
        {
            Patchwork = patchwork,
            SpeltCommands = [.. Words.Select((word, index) => Sayable(
                ((byte[][])[PhonesOf(word), Accent.Foreign(PhonesOf(word)), .. index == StopWord ? Accent.Loose(PhonesOf(word)) : []]).Select(phones => new Spelt(word, phones))))],
            Hesitations = Sayable(TypedVoices.Hesitations.Where(word => DistanceOf(word) > 0).Select(word => new Spelt(word, PhonesOf(word), IsInterjection: true))),
            HeardHesitations = [.. cast.Words.SelectMany(takes => takes).Where(take => TypedVoices.Hesitations.Contains(take.Words[0].Text)).Distinct()],
            SpeltOthers = [.. others.Where(kind => kind.Length > 0)],
        };
    }

    private int DistanceOf(string text, string word) =>
        Lexicon.TryGetValue(text, out byte[]? first) && Lexicon.TryGetValue(word, out byte[]? second) ? Phones.Distance(first, second) : int.MaxValue;

    /// <summary>The talk's clearly said words, by their distance. A frequent word tells less than its number, and is thinned.</summary>
    private ILookup<int, Quote> Quotes(IReadOnlyList<Spoken> talk) => talk
        .SelectMany(sentence => sentence.Words.Select((_, word) => new Quote(sentence, word)))
        .Where(quote => quote.Place.End - quote.Place.Start >= ClearWordHops && !Transcript.IsForeign(quote.Place.Text))
        .GroupBy(quote => quote.Place.Text)
        .Select(word => (Distance: DistanceOf(word.Key), Quotes: word))
        .SelectMany(word => word.Quotes.Take(word.Distance == 0 ? int.MaxValue : (int)(4 * Math.Sqrt(word.Quotes.Count()))).Select(quote => (word.Distance, Quote: quote)))
        .ToLookup(each => each.Distance, each => each.Quote);
}
