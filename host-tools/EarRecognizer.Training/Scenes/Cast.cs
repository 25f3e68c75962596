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

/// <summary>A word for the <see cref="Patchwork"/> to say.</summary>
internal sealed record Spelt(string Text, byte[] Phones, bool IsInterjection = false);

/// <summary>The recordings that scenes are made of, and how often each kind comes up. A kind with no recordings never does.</summary>
internal sealed record Cast
{
    /// <summary>The vocoder holds a vowel for at most 1.5 s.</summary>
    private const int LongestVowelHops = 100;

    /// <summary>Sentences.</summary>
    public IReadOnlyList<Spoken> Talk { get; init; } = [];

    /// <summary>For each command, its takes.</summary>
    public IReadOnlyList<IReadOnlyList<Spoken>> Commands { get; init; } = [];

    /// <summary>The commands that are little more than a short vowel, as "up" is. Drawn out, they are a hesitation or another word.</summary>
    public IReadOnlyList<string> BriefWords { get; init; } = [];

    /// <summary>The stop word's takes.</summary>
    public IReadOnlyList<Spoken> Stops { get; init; } = [];

    /// <summary>Further single words, in groups that are drawn equally often.</summary>
    public IReadOnlyList<IReadOnlyList<Spoken>> Words { get; init; } = [];

    /// <summary>Words of the sentences that are commands or sound like one, in groups that are drawn equally often.</summary>
    public IReadOnlyList<IReadOnlyList<Quote>> Quotes { get; init; } = [];

    /// <summary>Null where there is no talk to make words of.</summary>
    public Patchwork? Patchwork { get; init; }

    /// <summary>For each command, the ways in which the patchwork can say it.</summary>
    public IReadOnlyList<IReadOnlyList<Spelt>> SpeltCommands { get; init; } = [];

    /// <summary>Near words and interjections for the patchwork, in groups that are drawn equally often.</summary>
    public IReadOnlyList<IReadOnlyList<Spelt>> SpeltOthers { get; init; } = [];

    /// <summary>"Uh" and the like, for the patchwork.</summary>
    public IReadOnlyList<Spelt> Hesitations { get; init; } = [];

    /// <summary>Takes of them.</summary>
    public IReadOnlyList<Spoken> HeardHesitations { get; init; } = [];

    /// <summary>Words of the sentences that the network has lately taken for the stop word, or nearly.</summary>
    public IReadOnlyList<Quote> Decoys { get; init; } = [];

    /// <summary>Words and sounds by themselves that it has lately taken for another command, or nearly.</summary>
    public IReadOnlyList<Part> Lures { get; init; } = [];

    /// <summary>Everyday sounds.</summary>
    public IReadOnlyList<short[]> Sounds { get; init; } = [];

    /// <summary>How often a command comes up, where everything else together weighs about 90.</summary>
    public double CommandWeight { get; init; } = 50;

    /// <summary>How many times as often as any other command the stop word comes up.</summary>
    public double StopWeight { get; init; } = 1;

    /// <summary>Scales how often words that nearly are a command come up.</summary>
    public double NearMissShare { get; init; } = 1;

    /// <summary>How often a scene is played so fast that its voices are a child's.</summary>
    public double ChildChance { get; init; } = 0.17;

    /// <summary>A scene's first part comes within this time.</summary>
    public int LeadInHops { get; init; } = 90;

    /// <summary>How often a scene has nothing but sentences.</summary>
    public double AllTalkChance { get; init; } = 0.1;

    /// <summary>How often a word is said again by the vocoder. Sentences and sounds are, half as often.</summary>
    public double VocodedChance { get; init; }

    /// <summary>How often the vocoder then raises its voice.</summary>
    public double RaisedChance { get; init; } = 0.5;

    /// <summary>The share of a command's takes that is patchwork.</summary>
    public double PatchworkShare { get; init; } = 0.2;

    /// <summary>How often a scene's next part is a <see cref="Stumble"/>.</summary>
    public double StumbleChance { get; init; }

    /// <summary>Null where numbers are not learnt.</summary>
    public NumberCast? Numbers { get; init; }

    public Part Next(Random random)
    {
        double talk = Talk.Count > 0 ? 1 : 0;
        return random.Weighted([Commands.Count > 0 ? CommandWeight : 0, 5 * talk, Decoys.Count > 0 ? 5 : 0, Lures.Count > 0 ? 8 * NearMissShare : 0, .. LoneWeights()]) switch
        {
            0 => Command(random.Weighted([.. Commands.Select(takes => IsStop(takes[0]) ? StopWeight : 1)]), random),
            1 => Sentence(random),
            2 => WithNeighbours(random.Pick(Decoys), least: 1, random),
            3 => random.Pick(Lures),
            int kind => Lone(kind - 4, random),
        };
    }

    /// <summary>A word or a sound by itself, which is seldom a command.</summary>
    public Part Lone(Random random) => Lone(random.Weighted(LoneWeights()), random);

    public Part Command(int word, Random random) => word < SpeltCommands.Count && SpeltCommands[word].Count > 0 && random.Chance(PatchworkShare)
        ? Patched(random.Pick(SpeltCommands[word]), random)
        : Single(random.Pick(Commands[word]), random);

    /// <summary>The cast for the stop word, which is shouted more than any other, and must be known in the most accents.</summary>
    public Cast ForStop() => this with { VocodedChance = 1.25 * VocodedChance, RaisedChance = 1.4 * RaisedChance, PatchworkShare = 1.75 * PatchworkShare };

    /// <summary>The part as it is, or in another pitch, effort and accent.</summary>
    public Part Varied(Part part, Random random)
    {
        bool isWord = part.Words.Length == 1;
        if (part.IsVocoded || part.States.Length < Framing.StateCount || !random.Chance(isWord ? VocodedChance : VocodedChance / 2))
        {
            return part;
        }

        var manner = Manner.Draw(RaisedChance, random);
        double vowelTimes = IsBrief(part) ? random.Scale(0.7, 1.25)
            : Math.Min(random.Chance(0.15) ? random.Scale(1.5, 5) : random.Scale(0.65, 1.5 + manner.Effort), LongestVowelHops / (1.0 + part.States.Count(PhoneStates.IsVowel)));
        return part.InManner(manner with { VowelTimes = isWord ? vowelTimes : 1 }, random);
    }

    /// <summary>Up to six seconds of a sentence, from its start or from any word.</summary>
    public Part Sentence(Random random)
    {
        Spoken sentence = random.Pick(Talk);
        int word = random.Chance(0.4) ? 0 : random.Next(sentence.Words.Length);
        int from = word == 0 ? sentence.Words[0].Start - random.Next(40) : sentence.Words[word].Start;
        return Part.Of(sentence, from, Math.Min(from + Scene.Hops, sentence.Words[^1].End + random.Next(40))).Faded(random.Next(100), 100);
    }

    /// <summary>The stop word from its vowel on, as a noise or a denoiser leaves it. It need not be heard, but must start no motion.</summary>
    private static Part Headless(Spoken stop, Random random) =>
        Part.Of(stop, Math.Max(stop.Words[0].Start, Array.FindIndex(stop.States, PhoneStates.IsVowel)) + random.Next(2), stop.Words[^1].End + 10).Faded(random.Next(60, 300), 200).Named(Labeller.BrokenStop);

    /// <summary>A brief command whose vowel is held for a quarter to half a second, which makes it no command.</summary>
    private static Part Lingering(Spoken take, Random random)
    {
        Part word = Part.Of(take, take.Words[0].Start - 10, take.Words[^1].End + random.Next(10)).Faded(200, 300).Named(Part.Nonsense);
        int vowelHops = word.States.Count(PhoneStates.IsVowel);
        return vowelHops < 4 ? word.Reversed() : word.InManner(Manner.Draw(raisedChance: 0.1, random) with { VowelTimes = Math.Max(1.8, random.Scale(17, 33) / vowelHops) }, random);
    }

    public bool IsStop(Spoken take) => Stops is [var stop, ..] && stop.Words[0].Text == take.Words[0].Text;

    private bool IsBrief(Part part) => part.Words is [var word] && BriefWords.Contains(word.Text);

    /// <summary>With the room that it was recorded in, or cut close, or as a noise gate would leave it.</summary>
    public Part Single(Spoken take, Random random)
    {
        WordPlace first = take.Words[0], last = take.Words[^1];
        Part part = random.NextDouble() switch
        {
            < 0.35 => Part.Of(take, first.Start - 60, last.End + 60),
            < 0.85 => Part.Of(take, first.Start - random.Next(2, 16), last.End + random.Next(2, 16)).Faded(random.Next(300), random.Next(300)),
            < 0.93 => Part.Of(take, first.Start, last.End).Faded(40, 40),
            _ => Part.Of(take, first.LoudStart - random.Next(3), last.LoudEnd + random.Next(4)).Faded(40, 80),
        };
        return random.Chance(0.12) && !IsBrief(part) ? part.DrawnOut(random.Between(1.3, 4)) : part;
    }

    /// <summary>Alone, or with its neighbours.</summary>
    private Part Quoted(Quote quote, Random random) => random.Chance(0.6)
        ? Between(quote.Sentence, quote.Word, quote.Word, random)
        : WithNeighbours(quote, least: 0, random);

    /// <summary>With up to two words on each side.</summary>
    public Part WithNeighbours(Quote quote, int least, Random random) =>
        Between(quote.Sentence, Math.Max(0, quote.Word - random.Next(least, 3)), Math.Min(quote.Sentence.Words.Length - 1, quote.Word + random.Next(least, 3)), random);

    /// <summary>A word or two, most often one that is said as slowly as a command.</summary>
    private Part Scrap(Spoken sentence, Random random)
    {
        int word = Enumerable.Range(0, 3).Select(_ => random.Next(sentence.Words.Length)).MinBy(index => Math.Abs(sentence.Words[index].End - sentence.Words[index].Start - 30));
        return Between(sentence, random.Chance(0.25) ? Math.Max(0, word - 1) : word, word, random);
    }

    public Part Between(Spoken sentence, int first, int last, Random random)
    {
        WordPlace[] words = sentence.Words;
        int from = Math.Max(first > 0 ? words[first - 1].End : 0, words[first].Start - 12), to = Math.Min(last + 1 < words.Length ? words[last + 1].Start : int.MaxValue, words[last].End + 12);
        Part part = Part.Of(sentence, from, to).Faded(random.Next(40, 200), random.Next(80, 500));
        return random.Chance(0.3) && !IsBrief(part) ? part.DrawnOut(random.Between(1.2, 2.2)) : part;
    }

    private double[] LoneWeights() =>
    [
        Commands.Count > 0 ? 3 * NearMissShare : 0, Words.Count > 0 ? 25 : 0, Quotes.Count > 0 ? 7 * NearMissShare : 0, SpeltOthers.Count > 0 ? 12 * NearMissShare : 0,
        Talk.Count > 0 ? 7 : 0, Sounds.Count > 0 ? 12 : 0, Stops.Count > 0 ? 2 * NearMissShare : 0, BriefWords.Count > 0 ? 2 * NearMissShare : 0, 6,
    ];

    private Part Lone(int kind, Random random) => kind switch
    {
        0 => Impostor(random),
        1 => Single(random.Pick(random.Pick(Words)), random),
        2 => Quoted(random.Pick(random.Pick(Quotes)), random),
        3 => Patched(random.Pick(random.Pick(SpeltOthers)), random),
        4 => Scrap(random.Pick(Talk), random),
        5 => Everyday(random),
        6 => Headless(random.Pick(Stops), random),
        7 => Lingering(random.Pick(random.Pick([.. Commands.Where(takes => BriefWords.Contains(takes[0].Words[0].Text))])), random),
        _ => Part.OfNoise(Mishaps.Next(random)),
    };

    /// <summary>An interjection without any voice is a gasp or a sigh.</summary>
    public Part Patched(Spelt word, Random random)
    {
        var manner = Manner.Draw(RaisedChance * VocodedChance, random);
        return Patchwork!.Say(word.Text, word.Phones, word.IsInterjection && random.Chance(0.25) ? manner with { Breath = 1 } : manner, word.IsInterjection, random);
    }

    /// <summary>There are few recorded sounds, so each is also heard far higher and lower, and backwards. Much of a recording is silence, so the louder of two stretches is taken.</summary>
    private Part Everyday(Random random)
    {
        (short[] recording, int length) = (random.Pick(Sounds), random.Next(2000, 14000));
        float[] sound = Effects.ChangeSpeed(Enumerable.Range(0, 2).Select(_ => Effects.Excerpt(recording, length, random)).MaxBy(stretch => Levels.Power(stretch)), random.Scale(0.55, 1.8));
        return Part.OfSound(Effects.Fade(random.Chance(0.25) ? [.. Enumerable.Reverse(sound)] : sound, random.Next(200), random.Next(800)));
    }

    /// <summary>A command backwards, or one half of it with that half's mirror image.</summary>
    private Part Impostor(Random random)
    {
        Spoken take = random.Pick(random.Pick(Commands));
        Part word = Part.Of(take, take.Words[0].Start - 10, take.Words[^1].End + 10).Faded(200, 200);
        word = random.Chance(0.6) ? word.Reversed() : word;
        return word.Words[0].Text.Length == 0 && random.Chance(0.5) ? word : word.Mirrored(Math.Min((word.LoudStart + word.LoudEnd + 1) / 2, word.States.Length));
    }
}
