using System.Collections.Immutable;
using F23.StringSimilarity;

namespace EarRecognizer.Training.Grammars;

/// <summary>A word, a number or a tag with what may follow it; or, with no item, only a fork.</summary>
internal sealed class Point(int id, Expansion? item)
{
    public int Id => id;

    public Expansion? Item => item;

    public List<Point> Next { get; } = [];
}

/// <summary>One alternative of a mode.</summary>
internal sealed record Phrase(Position At, int Mode, Point Start);

/// <summary>A grammar with every rule put in wherever it is used, so that each way from a phrase's start to <see cref="End"/> may be said.</summary>
internal sealed class RuleNetwork
{
    private readonly Dictionary<string, Rule> _rules = [];
    private readonly Dictionary<string, bool> _mayBeSilent = [];
    private readonly Dictionary<string, (Point Start, Point Next)> _open = [];
    private readonly HashSet<string> _used = [];
    private int _work;

    public RuleNetwork(IReadOnlyList<Rule> rules)
    {
        if (rules.FirstOrDefault(rule => !_rules.TryAdd(rule.Name, rule)) is { } second)
        {
            throw new GrammarException(second.At, $"The rule <{second.Name}> is defined twice, first on line {_rules[second.Name].At.Line}. Join the two with |, or rename one.");
        }

        Modes = [.. rules.Where(rule => rule.IsPublic)];
        if (Modes is [])
        {
            throw new GrammarException(rules is [var first, ..] ? first.At : new(1, 1), "There is no public rule, so nothing can be said. Begin one rule with public, as in public <drive> = left | right;");
        }

        End = NewPoint(null, Modes[0].At);
        Phrases = [.. Modes.SelectMany((mode, index) => Alternatives(mode.Body, [mode.Name]).Select(each => new Phrase(each.Item.At, index, Link(each.Item, End, each.Within, depth: 0))))];

        // A mistake in a rule that nothing uses is still a mistake.
        foreach (Rule rule in rules.Where(rule => !rule.IsPublic && !_used.Contains(rule.Name)))
        {
            Link(new Reference(rule.At, rule.Name), End, [], depth: 0);
        }
    }

    public Rule[] Modes { get; }

    public Phrase[] Phrases { get; }

    public Point End { get; }

    /// <summary>" Did you mean …?" for a name that is nearly one of these, or nothing.</summary>
    public static string Suggestion(string name, IEnumerable<string> known, Func<string, string> shown)
    {
        var edits = new Damerau();
        return known.Where(other => Math.Abs(other.Length - name.Length) <= 2).FirstOrDefault(other => edits.Distance(name.ToLowerInvariant(), other.ToLowerInvariant()) <= 2) is { } near
            ? $" Did you mean {shown(near)}?"
            : "";
    }

    private Point NewPoint(Expansion? item, Position at, params IEnumerable<Point> next)
    {
        var point = new Point(Count(at), item);
        point.Next.AddRange(next);
        return point;
    }

    private int Count(Position at) => ++_work <= GrammarLimits.Items ? _work : throw GrammarLimits.TooLarge(at);

    private Rule RuleOf(Reference reference)
    {
        _used.Add(reference.Name);
        return _rules.GetValueOrDefault(reference.Name)
            ?? throw new GrammarException(reference.At, $"The rule <{reference.Name}> is not defined. Define it, or check its spelling.{Suggestion(reference.Name, _rules.Keys, near => $"<{near}>")}");
    }

    /// <summary>An alternative that is nothing but a rule or a bracket stands for the alternatives in that.</summary>
    private List<(Expansion Item, ImmutableHashSet<string> Within)> Alternatives(Expansion body, ImmutableHashSet<string> within)
    {
        Count(body.At);
        return within.Count > GrammarLimits.Nesting ? throw GrammarLimits.TooDeep(body.At) : body switch
        {
            Choice choice => [.. choice.Items.SelectMany(item => Alternatives(item, within))],
            Reference reference when !within.Contains(reference.Name) => Alternatives(RuleOf(reference).Body, within.Add(reference.Name)),
            _ => [(body, within)],
        };
    }

    /// <summary>The point from which <paramref name="item"/> is said and then <paramref name="next"/>.</summary>
    /// <param name="beginning">The rules that may have said nothing yet.</param>
    private Point Link(Expansion item, Point next, ImmutableHashSet<string> beginning, int depth)
    {
        // Each bracket is a choice of sequences, which may be repeated.
        depth = depth < 4 * GrammarLimits.Nesting && _open.Count <= GrammarLimits.Nesting ? depth + 1 : throw GrammarLimits.TooDeep(item.At);
        switch (item)
        {
            case Sequence sequence:
                int silent = beginning.IsEmpty ? 0 : sequence.Items.TakeWhile(each => MayBeSilent(each, depth)).Count();
                return sequence.Items.Index().Reverse().Aggregate(next, (after, each) => Link(each.Item, after, each.Index <= silent ? beginning : [], depth));
            case Choice choice:
                return NewPoint(null, item.At, [.. choice.Items.Select(each => Link(each, next, beginning, depth))]);
            case Repeat repeat:
                Point again = NewPoint(null, item.At, next);
                again.Next.Add(Link(repeat.Item, again, beginning, depth));
                return repeat.MayBeAbsent ? again : again.Next[^1];
            case Reference reference:
                return LinkRule(reference, next, beginning, depth);
            default:
                return NewPoint(item, item.At, next);
        }
    }

    private Point LinkRule(Reference reference, Point next, ImmutableHashSet<string> beginning, int depth)
    {
        string name = reference.Name;
        if (beginning.Contains(name))
        {
            throw new GrammarException(reference.At, $"The rule <{name}> begins with itself, which is left recursion. Repeat with + or * instead, as in <{name}> = word+;");
        }

        if (_open.TryGetValue(name, out (Point Start, Point Next) open))
        {
            return open.Next == next ? open.Start
                : throw new GrammarException(reference.At, $"The rule <{name}> uses itself before its own end. Put <{name}> last, or repeat with + or * instead.");
        }

        Point start = NewPoint(null, reference.At);
        _open[name] = (start, next);
        start.Next.Add(Link(RuleOf(reference).Body, next, beginning.Add(name), depth));
        _open.Remove(name);
        return start;
    }

    private bool MayBeSilent(Expansion item, int depth)
    {
        depth = depth < 4 * GrammarLimits.Nesting ? depth + 1 : throw GrammarLimits.TooDeep(item.At);
        if (item is Reference reference && _mayBeSilent.TryAdd(reference.Name, false))
        {
            _mayBeSilent[reference.Name] = MayBeSilent(RuleOf(reference).Body, depth);
        }

        return item switch
        {
            Sequence sequence => sequence.Items.All(each => MayBeSilent(each, depth)),
            Choice choice => choice.Items.Any(each => MayBeSilent(each, depth)),
            Repeat repeat => repeat.MayBeAbsent || MayBeSilent(repeat.Item, depth),
            Reference rule => _mayBeSilent[rule.Name],
            _ => item is Tag,
        };
    }
}
