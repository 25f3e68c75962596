using EarRecognizer.Core;

namespace EarRecognizer.Training.ModelFile;

/// <summary>A way between two places of a <see cref="Phrasebook"/>: through a word, past a tag, or neither.</summary>
internal sealed record Step(int From, int To, string? Word = null)
{
    /// <summary>As name=value.</summary>
    public string? Tag { get; init; }

    /// <summary>The amount so far is multiplied by this, and then gets <see cref="Plus"/>.</summary>
    public int Times { get; init; } = 1;

    public int Plus { get; init; }

    /// <summary>Set on the step that ends a number: what the number may be.</summary>
    public (int Least, int Most)? Range { get; init; }

    public bool IsOfNumber { get; init; }
}

/// <summary>What may be said in each mode, without a thought of how it sounds. The stop word and the wake word need no entry.</summary>
/// <param name="Ends">For each place at which a phrase may end, its word of the <see cref="Vocabulary"/>.</param>
internal sealed record Phrasebook(IReadOnlyList<(string Name, int Start)> Modes, IReadOnlyList<Step> Steps, IReadOnlyDictionary<int, int> Ends)
{
    public IEnumerable<string> Words => Steps.Select(step => step.Word).OfType<string>().Distinct();

    /// <summary>Each command by itself, in one mode.</summary>
    public static Phrasebook Of(Vocabulary vocabulary)
    {
        int[] commands = [.. Enumerable.Range(0, vocabulary.Words.Count).Where(word => vocabulary.RoleOf(vocabulary.Words[word]) == Role.Command)];
        return new([("", 0)], [.. commands.Select(word => new Step(0, word + 1, vocabulary.Words[word].Text))], commands.ToDictionary(word => word + 1));
    }

    /// <summary>Only the phrases that can be said as one of these words, with no amount.</summary>
    public Phrasebook SingleWords(Func<string, bool> isKnown)
    {
        ILookup<int, Step> steps = Steps.Where(step => !step.IsOfNumber).ToLookup(step => step.From);
        IEnumerable<int> Silently(int place) => Reach.From([place], from => steps[from].Where(step => step.Word is null).Select(step => step.To));
        Step[] kept =
        [
            .. from mode in Modes.Index()
            from step in Silently(mode.Item.Start).SelectMany(place => steps[place])
            where step.Word is not null && isKnown(step.Word)
            from end in Silently(step.To).Where(Ends.ContainsKey).Take(1)
            select new Step(mode.Index, Modes.Count + Ends[end], step.Word),
        ];
        return new([.. Modes.Select((mode, index) => (mode.Name, index))], [.. kept.Distinct()], kept.Select(step => step.To).Distinct().ToDictionary(place => place, place => place - Modes.Count));
    }

    /// <summary>The words that make a phrase by themselves, or with only a number after them.</summary>
    public IEnumerable<string> LoneWords()
    {
        ILookup<int, Step> steps = Steps.ToLookup(step => step.From);
        IEnumerable<int> Through(int place, bool numbers) => Reach.From([place], from => steps[from].Where(step => step.IsOfNumber ? numbers : step.Word is null).Select(step => step.To));
        return Modes.SelectMany(mode => Through(mode.Start, numbers: false)).SelectMany(place => steps[place])
            .Where(step => step is { Word: not null, IsOfNumber: false } && Through(step.To, numbers: true).Any(Ends.ContainsKey)).Select(step => step.Word!).Distinct();
    }

    /// <summary>The most words and tags of any phrase. One that repeats counts as the most that a model can follow.</summary>
    public int LongestPhrase()
    {
        ILookup<int, Step> steps = Steps.ToLookup(step => step.From);
        Dictionary<int, int> arrivals = Steps.CountBy(step => step.To).ToDictionary(), lengths = [];
        var ready = new Queue<int>(steps.Select(from => from.Key).Where(place => !arrivals.ContainsKey(place)));
        while (ready.TryDequeue(out int place))
        {
            foreach (Step step in steps[place])
            {
                lengths[step.To] = Math.Max(lengths.GetValueOrDefault(step.To), lengths.GetValueOrDefault(place) + ((step.Word ?? step.Tag) is null ? 0 : 1));
                if (--arrivals[step.To] == 0)
                {
                    ready.Enqueue(step.To);
                }
            }
        }

        return lengths.Values.Append(arrivals.Values.Any(left => left > 0) ? Model.MaxLabels : 1).Max();
    }

    /// <summary>The first mode that cannot be left for the one at the start, or cannot be reached from it. Null if all is well.</summary>
    public (int Mode, bool IsTrap)? LostMode(Vocabulary vocabulary)
    {
        ILookup<int, int> steps = Steps.ToLookup(step => step.From, step => step.To);
        int[][] exits = [.. Modes.Select(mode => Reach.From([mode.Start], place => steps[place]).Where(Ends.ContainsKey).Select(end => vocabulary.Words[Ends[end]].NextMode).OfType<int>().ToArray())];
        HashSet<int> reached = Reach.From([0], mode => exits[mode]);
        return Enumerable.Range(0, Modes.Count).Where(mode => !reached.Contains(mode) || !Reach.From([mode], from => exits[from]).Contains(0))
            .OrderBy(mode => exits[mode].Any(next => next != mode)).Select(mode => ((int, bool)?)(mode, reached.Contains(mode))).FirstOrDefault();
    }
}
