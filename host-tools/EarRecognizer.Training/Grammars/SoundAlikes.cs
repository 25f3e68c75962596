using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Training.Advice;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Grammars;

/// <summary>Finds the phrases of a mode that do different things and cannot be told apart, or hardly.</summary>
/// <param name="phones">The sounds of each word.</param>
internal sealed class SoundAlikes(Grammar grammar, IReadOnlyDictionary<string, byte[]> phones)
{
    /// <summary>Bounds the time. Only grammars with thousands of words in one place come near it.</summary>
    private const int MostPairs = 1_000_000;

    private const int MostNamed = 10;

    private readonly ILookup<int, Step> _steps = grammar.Phrasebook.Steps.ToLookup(step => step.From);

    /// <summary>Follows every two ways that have the same sounds so far.</summary>
    /// <exception cref="GrammarException">Two of them end in different commands.</exception>
    public void RefuseTwins()
    {
        IReadOnlyDictionary<int, int> ends = grammar.Phrasebook.Ends;
        var waiting = new Queue<(Way First, Way Second)>(grammar.Phrasebook.Modes.Select(mode => (new Way(mode.Start), new Way(mode.Start))));
        var seen = new HashSet<(int, string?, int, int, string?, int)>();
        while (seen.Count < MostPairs && waiting.TryDequeue(out (Way First, Way Second) pair))
        {
            var (first, second) = pair;
            if (!seen.Add((first.Place, first.Word, first.Said, second.Place, second.Word, second.Said)))
            {
                continue;
            }

            Way[] firsts = [.. Onwards(first)], seconds = [.. Onwards(second)];
            int[] EndsOf(Way[] ways) => [.. ways.Where(way => way.Word is null && ends.ContainsKey(way.Place)).Select(way => ends[way.Place])];
            if (EndsOf(firsts).SelectMany(one => EndsOf(seconds).Where(other => other != one).Select(other => (Earlier: one < other, one, other))).FirstOrDefault() is var (earlier, one, other) && one != other)
            {
                var (former, latter) = earlier ? (first, second) : (second, first);
                throw new GrammarException(
                    grammar.SourceOf(Math.Max(one, other)),
                    $"'{latter.Text}' sounds the same as '{former.Text}' at {grammar.SourceOf(Math.Min(one, other))}, but does something else. "
                        + (latter.Text == former.Text ? "Change the words of one. If both have a number, join them into one range." : "Change the words of one."));
            }

            ILookup<byte, Way> bySound = seconds.Where(way => way.Word is not null).ToLookup(NextSound);
            foreach (Way way in firsts.Where(way => way.Word is not null))
            {
                bySound[NextSound(way)].ToList().ForEach(twin => waiting.Enqueue((Further(way), Further(twin))));
            }
        }
    }

    /// <summary>Of words that may stand in the same place and lead to different things, those that one sound or none parts.</summary>
    /// <param name="isTrained">Two such words were learnt against each other.</param>
    public IEnumerable<string> Warnings(Func<string, bool> isTrained) =>
        (from steps in _steps
         let words = steps.Where(step => step.Word is not null && !step.IsOfNumber).ToArray()
         from first in words.Index()
         from second in words.Skip(first.Index + 1)
         where second.To != first.Item.To && !(isTrained(first.Item.Word!) && isTrained(second.Word!))
             && Math.Abs(phones[first.Item.Word!].Length - phones[second.Word!].Length) <= 1 && Phones.Distance(phones[first.Item.Word!], phones[second.Word!]) <= 1
         select $"In the grammar, {grammar.Places[second.Word!]}: {LikenessAdvice.OnPair(first.Item.Word!, second.Word!)}").Distinct().Take(MostNamed);

    private byte NextSound(Way way) => phones[way.Word!][way.Said];

    private Way Further(Way way) => way.Said + 1 < phones[way.Word!].Length ? way with { Said = way.Said + 1 } : new Way(way.Place, Text: way.Text);

    /// <summary>Within a word, the way itself. Between words, the places that need no word, and the start of each word from those.</summary>
    private IEnumerable<Way> Onwards(Way way) => way.Word is not null ? [way] :
        Reach.From([way.Place], place => _steps[place].Where(step => step.Word is null).Select(step => step.To)).SelectMany(place =>
            _steps[place].Where(step => step.Word is not null).Select(step => new Way(step.To, step.Word, 0, $"{way.Text} {step.Word}".TrimStart())).Append(way with { Place = place }));

    /// <summary>At a place, or so many sounds into the word that leads to it.</summary>
    private readonly record struct Way(int Place, string? Word = null, int Said = 0, string Text = "");
}
