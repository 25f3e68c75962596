using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Network;

namespace EarRecognizer.Training.ModelFile;

/// <summary>A word's HMM, and what it costs in a graph. All is in nats.</summary>
/// <param name="Slack">By how much the word by itself may fall short of "anything else".</param>
/// <param name="FirstCost">Where it begins a phrase.</param>
/// <param name="LaterCost">Anywhere else.</param>
internal sealed record Entry(string Text, WordHmm Hmm, float Slack = 0, float FirstCost = 0, float LaterCost = 0);

/// <summary>What a model of version 3 has besides its words.</summary>
internal sealed record Phrasing
{
    public WordHmm? Hesitation { get; init; }

    /// <summary>A second way to the stop word.</summary>
    public WordHmm? BystandersStop { get; init; }

    /// <summary>Null for each command by itself.</summary>
    public Phrasebook? Grammar { get; init; }

    /// <summary>With a grammar: its words, the stop word and the wake word.</summary>
    public IReadOnlyList<Entry> Lexicon { get; init; } = [];

    /// <summary>The row for a pause between a grammar's words.</summary>
    public Row? Silence { get; init; }

    /// <summary>How much likelier a phrase must be than the same with another amount or tag, in nats.</summary>
    public float RivalMargin { get; init; }

    /// <inheritdoc cref="WordPaths.RestartSlack"/>
    public float RestartSlack { get; init; } = WordPaths.RestartSlack;
}

/// <summary>Lays the arcs of a model's <see cref="WordGraph"/>: its phrases, and around them the ways in which people say those.</summary>
internal sealed class GraphLayer
{
    /// <summary>After a phrase that may go on, 0.36 s more. A speaker may then pause for nearly half a second, and the bare phrase is answered in 0.6 s.</summary>
    private const int MayGoOnHops = 24;

    /// <summary>In a phrase that must go on, there is nothing to answer yet, and it waits 0.75 s.</summary>
    private const int MustGoOnHops = Padding.PhraseSamples / Framing.Hop;

    // A path with less lead than this, in nats, is not followed further. A grammar has many paths, and its time depends on that.
    private const float LeastLeadOfWord = -30;
    private const float LeastLeadOfPhrase = -4;

    /// <summary>The least cost that a file can hold. Of two nodes with the same path, it makes the earlier the cheaper, whose wait then counts.</summary>
    private const int TieQ8 = 1 << Arc.CostShift;

    private const int UncheckedQ8 = short.MaxValue << Arc.CostShift;

    private readonly Vocabulary _vocabulary;
    private readonly Phrasing _phrasing;
    private readonly Phrasebook _book;
    private readonly Pace _pace;
    private readonly ILookup<int, Step> _steps;
    private readonly Dictionary<string, int> _entries;
    private readonly List<Entry> _lexicon;
    private readonly List<(int SkipQ8, int WaitHops)> _nodes = [];
    private readonly Dictionary<int, int> _nodeOfPlace = [];
    private readonly List<Arc> _arcs = [];
    private readonly Dictionary<string, int> _labels = [];
    private readonly int _skipQ8;

    public GraphLayer(Vocabulary vocabulary, RowHmms hmms, Pace pace, Phrasing phrasing)
    {
        (_vocabulary, _phrasing, _pace, _book, _skipQ8) = (vocabulary, phrasing, pace, phrasing.Grammar ?? Phrasebook.Of(vocabulary), CostQ8(hmms.SkipCost));
        _steps = _book.Steps.ToLookup(step => step.From);
        _lexicon = phrasing.Grammar is null ? [.. vocabulary.Words.Zip(hmms.Words, (word, hmm) => new Entry(word.Text, hmm))] : [.. phrasing.Lexicon];
        _entries = _lexicon.Index().DistinctBy(entry => entry.Item.Text, WordNames.Comparer).ToDictionary(entry => entry.Item.Text, entry => entry.Index, WordNames.Comparer);

        // The words' nodes come first, then "anything else", and then each mode's start.
        int other = vocabulary.Words.Count;
        _nodes.AddRange(Enumerable.Repeat((_skipQ8, 0), other + 1 + _book.Modes.Count));
        int[] starts = [.. Enumerable.Range(other + 1, _book.Modes.Count)];
        int root = NewNode(skipQ8: 0);
        _arcs.Add(new Arc(root, other));
        LayPhrases(starts);
        LaySpottedWords(root, starts, other);
        if (FollowsPaths)
        {
            LayRestarts(starts, other);
        }

        Graph = new WordGraph(other, _nodes.Count, starts[0], PlainGraph.UsualContexts())
        {
            Root = root,
            ModeStarts = starts,
            ModeNames = [.. _book.Modes.Select(mode => mode.Name)],
            NextModes = [.. vocabulary.Words.Select(word => (byte)(word.NextMode ?? WordGraph.SameMode))],
            RobotTexts = [.. vocabulary.Words.Select(word => word.Sends), vocabulary.StopSends],
            SkipsQ8 = [.. _nodes.Select(node => node.SkipQ8)],
            WaitHops = [.. _nodes.Select(node => node.WaitHops)],
            TrailLength = FollowsPaths ? _book.LongestPhrase() : 0,
            RivalMarginQ8 = CostQ8(phrasing.RivalMargin),
            LeastLeadQ8 = CostQ8(phrasing.Grammar is null ? LeastLeadOfWord : LeastLeadOfPhrase),
            Labels = [.. _labels.Keys],
            Arcs = [.. _arcs.Where(arc => arc.Hmm != Arc.None).OrderBy(arc => arc.From != arc.To), .. InOrderOfFlow([.. _arcs.Where(arc => arc.Hmm == Arc.None)])],
        };
    }

    public WordGraph Graph { get; }

    /// <summary>Those that the arcs name.</summary>
    public IReadOnlyList<WordHmm> Hmms => [.. _lexicon.Select(entry => entry.Hmm)];

    /// <summary>A light model keeps to single words, and spares the interpreter the trails.</summary>
    private bool FollowsPaths => _pace.HopsPerFrame == 1;

    private static int CostQ8(float nats) => (int)MathF.Round(nats * Row.CostQ8PerNat);

    /// <summary>The search passes these arcs once on each step, so each comes after those that lead to it.</summary>
    private static List<Arc> InOrderOfFlow(Arc[] arcs)
    {
        ILookup<int, Arc> arriving = arcs.ToLookup(arc => arc.To);
        var (ordered, seen) = (new List<Arc>(), new HashSet<Arc>());
        var waiting = new Stack<(Arc Arc, bool IsReady)>(arcs.Reverse().Select(arc => (arc, false)));
        while (waiting.TryPop(out (Arc Arc, bool IsReady) next))
        {
            if (next.IsReady)
            {
                ordered.Add(next.Arc);
            }
            else if (seen.Add(next.Arc))
            {
                waiting.Push((next.Arc, true));
                arriving[next.Arc.From].ToList().ForEach(earlier => waiting.Push((earlier, false)));
            }
        }

        return ordered;
    }

    private int NewNode(int skipQ8, int waitHops = 0)
    {
        _nodes.Add((skipQ8, waitHops));
        return _nodes.Count - 1;
    }

    private int NewHmm(WordHmm hmm)
    {
        _lexicon.Add(new Entry("", hmm));
        return _lexicon.Count - 1;
    }

    private int LabelOf(string? text) => text is null || _phrasing.Grammar is null ? Arc.None : _labels.TryAdd(text, _labels.Count) ? _labels.Count - 1 : _labels[text];

    private HashSet<int> WithoutAWordFrom(int place) => Reach.From([place], from => _steps[from].Where(step => step.Word is null).Select(step => step.To));

    /// <summary>A place from which nothing goes on is its word's own node.</summary>
    private int NodeOf(int place)
    {
        if (!_nodeOfPlace.TryGetValue(place, out int node))
        {
            HashSet<int> onwards = WithoutAWordFrom(place);
            int waitHops = !onwards.Any(from => _steps[from].Any(step => step.Word is not null)) ? 0 : onwards.Any(_book.Ends.ContainsKey) ? MayGoOnHops : MustGoOnHops;
            bool ends = _book.Ends.TryGetValue(place, out int word);
            node = _nodeOfPlace[place] = ends && !_steps.Contains(place) ? word : NewNode(_skipQ8, Math.Max(0, waitHops - ((_pace.PauseSteps - 1) * _pace.HopsPerStep)));
            _arcs.AddRange(ends && node != word ? [new Arc(node, word) { CostQ8 = TieQ8 }] : []);
        }

        return node;
    }

    private void LayPhrases(int[] starts)
    {
        foreach (var (start, mode) in starts.Zip(_book.Modes))
        {
            // A hesitation may come before the first command, and not between two. So those begin in a node of their own.
            _nodeOfPlace[mode.Start] = FollowsPaths ? NewNode(_skipQ8) : start;
            _arcs.AddRange(FollowsPaths ? [new Arc(start, NodeOf(mode.Start))] : []);
        }

        HashSet<int> first = [.. _book.Modes.SelectMany(mode => WithoutAWordFrom(mode.Start))];
        foreach (Step step in _book.Steps)
        {
            var arc = new Arc(NodeOf(step.From), NodeOf(step.To)) { Label = LabelOf(step.Word ?? step.Tag), Times = step.Times, Plus = step.Plus, CostQ8 = TieQ8 };
            if (step.Word is not null)
            {
                Entry entry = _lexicon[arc.Hmm = _entries[step.Word]];
                (arc.CostQ8, arc.SlackQ8) = (CostQ8(first.Contains(step.From) ? entry.FirstCost : entry.LaterCost), CostQ8(entry.Slack));
            }
            else if (step.Range is var (least, most))
            {
                (arc.Plus, arc.LeastAmount, arc.MostAmount) = (Trail.HasAmount, least, most);
            }
            else if (step.Tag is not null)
            {
                // Paths with different tags get different values, nearly always, and so are rivals.
                const int tagStep = 2 * Trail.HasAmount;
                arc.Plus = tagStep * (1 + (arc.Label % (short.MaxValue / tagStep)));
            }

            _arcs.Add(arc);
        }

        if (_phrasing.Silence is { } silence)
        {
            // The arc is taken anew on each step. If its state could be stayed in too, the two ways would add up.
            int pause = NewHmm(new WordHmm([silence], [0], [short.MaxValue / Row.CostQ8PerNat], Trunk.PhoneBackground));
            _arcs.AddRange(_book.Steps.Where(step => step.Word is not null).Select(step => NodeOf(step.To)).Distinct().Select(node => new Arc(node, node) { Hmm = pause, SlackQ8 = UncheckedQ8 }));
        }
    }

    /// <summary>The stop word may come anywhere. The wake word pays half for the speech before it, and leads to the commands with or without a pause.</summary>
    private void LaySpottedWords(int root, int[] starts, int other)
    {
        foreach (var (word, spotted) in _vocabulary.Words.Index().Where(word => _vocabulary.RoleOf(word.Item) != Role.Command))
        {
            int own = _phrasing.Grammar is null ? word : _entries[spotted.Text];
            Arc Spotting(int from, int to, int hmm) => new(from, to) { Hmm = hmm, Label = LabelOf(spotted.Text), GainsInQuiet = _lexicon[hmm].Hmm.Background == 0, SlackQ8 = UncheckedQ8 };
            if (!spotted.IsWake)
            {
                _arcs.Add(Spotting(root, word, own));
                _arcs.AddRange(word == _vocabulary.StopWord && _phrasing.BystandersStop is { } second ? [Spotting(root, word, NewHmm(second))] : []);
                continue;
            }

            int woken = NewNode(skipQ8: 0);
            _arcs.AddRange([new Arc(word, woken), new Arc(woken, other)]);
            foreach (int start in starts)
            {
                int before = NewNode(_skipQ8 / 2), after = NewNode(_skipQ8);
                _arcs.AddRange([new Arc(start, before), Spotting(before, after, own), new Arc(after, word), new Arc(after, start) { Restarts = true, SlackQ8 = UncheckedQ8 }]);
            }
        }
    }

    /// <summary>A command may follow a hesitation, or another command, which it then replaces.</summary>
    private void LayRestarts(int[] starts, int other)
    {
        Arc Restart(int from, int to) => new(from, to) { Restarts = true, CostQ8 = CostQ8(WordPaths.RestartCost), SlackQ8 = CostQ8(_phrasing.RestartSlack) };
        foreach (var (word, command) in _vocabulary.Words.Index().Where(word => _vocabulary.RoleOf(word.Item) == Role.Command))
        {
            _arcs.Add(Restart(word, NodeOf(_book.Modes[command.NextMode ?? 0].Start)));
        }

        if (_phrasing.Hesitation is { } hesitation)
        {
            int hmm = NewHmm(hesitation);
            foreach (int start in starts)
            {
                int after = NewNode(_skipQ8);
                _arcs.AddRange([new Arc(start, after) { Hmm = hmm }, new Arc(after, other), Restart(after, start)]);
            }
        }
    }
}
