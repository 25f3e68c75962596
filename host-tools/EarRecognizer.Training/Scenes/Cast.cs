using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Augmentation;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Scenes;

/// <summary>One word of a sentence.</summary>
internal readonly record struct Quote(Spoken Sentence, int Word)
{
    public WordPlace Place => Sentence.Words[Word];
}

/// <summary>The recordings that scenes are made of, and how often each kind comes up. A kind with no recordings never does.</summary>
internal sealed record Cast
{
    /// <summary>Sentences.</summary>
    public IReadOnlyList<Spoken> Talk { get; init; } = [];

    /// <summary>For each command, its takes.</summary>
    public IReadOnlyList<IReadOnlyList<Spoken>> Commands { get; init; } = [];

    /// <summary>Further single words, in groups that are drawn equally often.</summary>
    public IReadOnlyList<IReadOnlyList<Spoken>> Words { get; init; } = [];

    /// <summary>Words of the sentences that are commands or sound like one, in groups that are drawn equally often.</summary>
    public IReadOnlyList<IReadOnlyList<Quote>> Quotes { get; init; } = [];

    /// <summary>Words of the sentences that the network has lately taken for the stop word, or nearly.</summary>
    public IReadOnlyList<Quote> Decoys { get; init; } = [];

    /// <summary>Everyday sounds.</summary>
    public IReadOnlyList<short[]> Sounds { get; init; } = [];

    /// <summary>How often a command comes up, where everything else together weighs about 70.</summary>
    public double CommandWeight { get; init; } = 50;

    /// <summary>Scales how often words that nearly are a command come up.</summary>
    public double NearMissShare { get; init; } = 1;

    /// <summary>How often a scene is played so fast that its voices are a child's.</summary>
    public double ChildChance { get; init; } = 0.17;

    public Part Next(Random random)
    {
        double commands = Commands.Count > 0 ? 1 : 0, talk = Talk.Count > 0 ? 1 : 0;
        ReadOnlySpan<double> weights = [CommandWeight * commands, 5 * commands * NearMissShare, Words.Count > 0 ? 20 : 0, Quotes.Count > 0 ? 8 * NearMissShare : 0, 8 * talk, (commands > 0 ? 5 : 16) * talk, Sounds.Count > 0 ? 12 : 0, Decoys.Count > 0 ? 5 : 0, 9];
        return random.Weighted(weights) switch
        {
            0 => Command(random.Next(Commands.Count), random),
            1 => Impostor(random),
            2 => Single(random.Pick(random.Pick(Words)), random),
            3 => Quoted(random.Pick(random.Pick(Quotes)), random),
            4 => Scrap(random.Pick(Talk), random),
            5 => Sentence(random),
            6 => Everyday(random),
            7 => WithNeighbours(random.Pick(Decoys), least: 1, random),
            _ => Part.OfNoise(Mishaps.Next(random)),
        };
    }

    public Part Command(int word, Random random) => Single(random.Pick(Commands[word]), random);

    /// <summary>Up to six seconds of a sentence, from its start or from any word.</summary>
    public Part Sentence(Random random)
    {
        Spoken sentence = random.Pick(Talk);
        int word = random.Chance(0.4) ? 0 : random.Next(sentence.Words.Length);
        int from = word == 0 ? sentence.Words[0].Start - random.Next(40) : sentence.Words[word].Start;
        return Part.Of(sentence, from, Math.Min(from + Scene.Hops, sentence.Words[^1].End + random.Next(40))).Faded(random.Next(100), 100);
    }

    /// <summary>With the room that it was recorded in, or cut close, or as a noise gate would leave it.</summary>
    private static Part Single(Spoken take, Random random)
    {
        WordPlace first = take.Words[0], last = take.Words[^1];
        Part part = random.NextDouble() switch
        {
            < 0.35 => Part.Of(take, first.Start - 60, last.End + 60),
            < 0.85 => Part.Of(take, first.Start - random.Next(2, 16), last.End + random.Next(2, 16)).Faded(random.Next(300), random.Next(300)),
            < 0.93 => Part.Of(take, first.Start, last.End).Faded(40, 40),
            _ => Part.Of(take, first.LoudStart - random.Next(3), last.LoudEnd + random.Next(4)).Faded(40, 80),
        };
        return random.Chance(0.12) ? part.DrawnOut(random.Between(1.3, 4)) : part;
    }

    /// <summary>Alone, or with its neighbours.</summary>
    private static Part Quoted(Quote quote, Random random) => random.Chance(0.6)
        ? Between(quote.Sentence, quote.Word, quote.Word, random)
        : WithNeighbours(quote, least: 0, random);

    /// <summary>With up to two words on each side.</summary>
    private static Part WithNeighbours(Quote quote, int least, Random random) =>
        Between(quote.Sentence, Math.Max(0, quote.Word - random.Next(least, 3)), Math.Min(quote.Sentence.Words.Length - 1, quote.Word + random.Next(least, 3)), random);

    /// <summary>A word or two, most often one that is said as slowly as a command.</summary>
    private static Part Scrap(Spoken sentence, Random random)
    {
        int word = Enumerable.Range(0, 3).Select(_ => random.Next(sentence.Words.Length)).MinBy(index => Math.Abs(sentence.Words[index].End - sentence.Words[index].Start - 30));
        return Between(sentence, random.Chance(0.25) ? Math.Max(0, word - 1) : word, word, random);
    }

    private static Part Between(Spoken sentence, int first, int last, Random random)
    {
        WordPlace[] words = sentence.Words;
        int from = Math.Max(first > 0 ? words[first - 1].End : 0, words[first].Start - 12), to = Math.Min(last + 1 < words.Length ? words[last + 1].Start : int.MaxValue, words[last].End + 12);
        Part part = Part.Of(sentence, from, to).Faded(random.Next(40, 200), random.Next(80, 500));
        return random.Chance(0.3) ? part.DrawnOut(random.Between(1.2, 2.2)) : part;
    }

    /// <summary>There are few recorded sounds, so each is also heard far higher and lower, and backwards.</summary>
    private Part Everyday(Random random)
    {
        float[] sound = Effects.ChangeSpeed(Effects.Excerpt(random.Pick(Sounds), random.Next(2000, 16000), random), random.Scale(0.55, 1.8));
        return Part.OfNoise(Effects.Fade(random.Chance(0.25) ? [.. Enumerable.Reverse(sound)] : sound, random.Next(200), random.Next(800)));
    }

    /// <summary>A command backwards, or the start of one word with the end of another.</summary>
    private Part Impostor(Random random)
    {
        Spoken head = random.Pick(random.Pick(Words.Count > 0 && random.Chance(0.4) ? Words : Commands)), tail = random.Pick(random.Pick(Commands));
        Part first = Part.Of(head, head.Words[0].Start - 10, head.Words[^1].End + 10).Faded(200, 200), second = Part.Of(tail, tail.Words[0].Start - 10, tail.Words[^1].End + 10).Faded(200, 200);
        if (head.Words[0].Text == tail.Words[0].Text || random.Chance(0.15))
        {
            return first.Reversed();
        }

        // Either the vowels meet, or a whole syllable goes before a command, as in "ago".
        return random.Chance(0.75)
            ? first.Spliced(PeakOf(first) + random.Next(3), second, PeakOf(second))
            : first.Spliced((PeakOf(first) + first.LoudEnd) / 2, second, second.LoudStart);
    }

    private static int PeakOf(Part part) => Math.Clamp(Levels.FindSpeech(part.Sound).Peak / Framing.Hop, 1, Math.Max(1, part.States.Length - 4));
}
