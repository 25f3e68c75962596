using System.Globalization;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Grammars;

/// <summary>What a phrase does. Those that do the same are one word of the model.</summary>
/// <param name="Code">Null where the grammar gives none.</param>
/// <param name="Uncoded">Sets apart the phrases that are to get a free code.</param>
internal sealed record Meaning(int Mode, int? Code, bool IsStill, int? NextMode, string Sends, Phrase? Uncoded);

/// <param name="Item">A word, a number or one of the user's tags.</param>
internal sealed record Move(int From, Expansion Item, int To);

/// <summary>The smallest network that has one way for each phrase of a grammar, and knows at its end what the phrase does.</summary>
internal sealed class Automaton
{
    /// <summary>Bounds the time that a grammar may take.</summary>
    private const int MostVisits = 3_000_000;

    private readonly RuleNetwork _network;
    private readonly string _stopWord;
    private readonly int _stopCode;
    private readonly Dictionary<Progress, int> _progresses = [];
    private readonly Dictionary<string, int> _places = [];
    private readonly List<Reader[]> _readers = [];
    private int _visits;

    /// <param name="stopWord">It is heard anywhere, so a phrase with it is no way of its own.</param>
    public Automaton(RuleNetwork network, string stopWord, int stopCode)
    {
        (_network, _stopWord, _stopCode) = (network, stopWord, stopCode);
        Starts = [.. network.Modes.Select((_, mode) => PlaceOf(network.Phrases.Where(phrase => phrase.Mode == mode).Select(phrase => new Reader(phrase.Start, new Progress(phrase)))))];
        for (int place = 0; place < _readers.Count; place++)
        {
            foreach (IGrouping<string, Reader> same in _readers[place].Where(reader => reader.Point.Item is not null).GroupBy(reader => KeyOf(reader.Point.Item!)))
            {
                Moves.Add(new Move(place, same.First().Point.Item!, PlaceOf(same.Select(reader => new Reader(reader.Point.Next[0], After(reader.Point.Item!, reader.Progress))))));
            }

            NoteEnd(place);
        }

        DropDeadEnds();
        JoinEqualPlaces();
    }

    /// <summary>For each mode.</summary>
    public int[] Starts { get; private set; }

    public List<Move> Moves { get; private set; } = [];

    /// <summary>The places at which a phrase may end.</summary>
    public Dictionary<int, Meaning> Ends { get; private set; } = [];

    /// <summary>For each meaning, the first phrase that has it.</summary>
    public Dictionary<Meaning, Phrase> Sources { get; } = [];

    /// <summary>What a tag on the stop word tells the robot, if any does.</summary>
    public string StopSends { get; private set; } = "";

    private static string KeyOf(Expansion item) => item switch
    {
        Word word => word.Text,
        Number number => FormattableString.Invariant($"<{number.Least}-{number.Most}>"),
        _ => $"{{{((Tag)item).Name}={((Tag)item).Value}}}",
    };

    private Progress After(Expansion item, Progress before) => item switch
    {
        Word word => before with { HasWord = true, HasStop = before.HasStop || word.Text == _stopWord },
        Number when before.HasAmount => throw new GrammarException(item.At, "A phrase has one amount, and this would be its second. Use a tag on each word for the other, or make two phrases."),
        Number => before with { HasWord = true, HasAmount = true },
        Tag { Name: Tag.Code } tag => before with { Code = int.Parse(tag.Value!, CultureInfo.InvariantCulture) },
        Tag { Name: Tag.Still } => before with { IsStill = true },
        Tag { Name: Tag.Send } tag => before with { Sends = tag.Value! },
        Tag { Name: Tag.Mode } tag => before with { NextMode = ModeOf(tag) },
        _ => before,
    };

    private int ModeOf(Tag tag) => Array.FindIndex(_network.Modes, mode => mode.Name == tag.Value!.Trim('<', '>')) is >= 0 and int mode ? mode
        : throw new GrammarException(tag.At, $"There is no mode '{tag.Value}'. Name a public rule.{RuleNetwork.Suggestion(tag.Value!, _network.Modes.Select(each => each.Name), near => near)}");

    /// <summary>A place stands for all the points that the same words lead to.</summary>
    private int PlaceOf(IEnumerable<Reader> arrived)
    {
        var (waiting, seen) = (new Stack<Reader>(arrived.Reverse()), new HashSet<Reader>());
        var readers = new List<Reader>();
        while (waiting.TryPop(out Reader reader))
        {
            _visits += _visits < MostVisits && _readers.Count <= GrammarLimits.Places ? 1 : throw GrammarLimits.TooLarge(reader.Progress.Phrase.At);
            if (!seen.Add(reader))
            {
                continue;
            }

            if (reader.Point == _network.End || reader.Point.Item is Word or Number or Tag { IsUsers: true })
            {
                readers.Add(reader);
                continue;
            }

            Progress after = reader.Point.Item is { } tag ? After(tag, reader.Progress) : reader.Progress;
            Enumerable.Reverse(reader.Point.Next).ToList().ForEach(next => waiting.Push(new Reader(next, after)));
        }

        readers.ForEach(reader => _progresses.TryAdd(reader.Progress, _progresses.Count));
        string key = string.Join(' ', readers.Select(reader => (reader.Point.Id, _progresses[reader.Progress])).Order());
        if (_places.TryAdd(key, _readers.Count))
        {
            _readers.Add([.. readers]);
        }

        return _places[key];
    }

    private void NoteEnd(int place)
    {
        foreach (Progress ended in _readers[place].Where(reader => reader.Point == _network.End).Select(reader => reader.Progress))
        {
            Position at = ended.Phrase.At;
            if (!ended.HasWord)
            {
                throw new GrammarException(at, "This phrase can be said without any word. Take one of its words out of the [ ], or change its * to +.");
            }

            bool isStop = ended.HasStop || ended.Code == _stopCode;
            if (ended.Sends.Length > 0 && ended.Sends.Contains(RobotTexts.AmountMark, StringComparison.Ordinal) != (ended.HasAmount && !isStop))
            {
                throw new GrammarException(at, ended.HasAmount && !isStop
                    ? $"This phrase has an amount, which its text '{ended.Sends}' would lose. Put {RobotTexts.AmountMark} where the number goes."
                    : $"This phrase may have no amount for the {RobotTexts.AmountMark} in its text. Write it as two phrases, each with a text of its own.");
            }

            if (isStop)
            {
                StopSends = ended.Sends.Length > 0 ? ended.Sends : StopSends;
                if ((ended.Code ?? _stopCode) != _stopCode || ended.NextMode is not null)
                {
                    throw new GrammarException(at, ended.HasStop
                        ? $"'{_stopWord}' stops the robot wherever it is said, with the code {_stopCode}, and does nothing else. Choose another word for this phrase, or another stop word."
                        : $"The code {_stopCode} stops the robot, and a stop changes no mode. Leave out one of the two tags.");
                }
            }

            if (!ended.HasStop)
            {
                NoteMeaning(place, ended);
            }
        }
    }

    private void NoteMeaning(int place, Progress ended)
    {
        int? code = ended.Code ?? (ended.NextMode is null || ended.Sends.Length > 0 ? null : RobotCodes.None);
        var meaning = new Meaning(ended.Phrase.Mode, code, ended.IsStill, ended.NextMode, ended.Sends, code is null ? ended.Phrase : null);
        Sources.TryAdd(meaning, ended.Phrase);
        if (!Ends.TryAdd(place, meaning) && Ends[place] != meaning)
        {
            throw new GrammarException(ended.Phrase.At, $"This phrase sounds the same as the one at {Sources[Ends[place]].At}, but does something else. Change the words of one, or give both the same code.");
        }
    }

    private void DropDeadEnds()
    {
        ILookup<int, int> before = Moves.ToLookup(move => move.To, move => move.From);
        HashSet<int> live = Reach.From(Ends.Keys, place => before[place]);
        Moves.RemoveAll(move => !live.Contains(move.To));
    }

    /// <summary>Places are told apart by what a phrase that ends there does, and then by where their moves lead, until nothing changes.</summary>
    private void JoinEqualPlaces()
    {
        ILookup<int, (string Key, int To)> moves = Moves.Select(move => (move.From, Key: KeyOf(move.Item), move.To)).OrderBy(move => move.Key, StringComparer.Ordinal).ToLookup(move => move.From, move => (move.Key, move.To));
        int[] Numbered<TKey>(Func<int, TKey> keyOf)
            where TKey : notnull
        {
            var numbers = new Dictionary<TKey, int>();
            return [.. Enumerable.Range(0, _readers.Count).Select(keyOf).Select(key => numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key])];
        }

        int[] groups = Numbered(place => (Ends.GetValueOrDefault(place), Array.IndexOf(Starts, place)));
        for (int count = -1; count != groups.Max();)
        {
            int[] earlier = groups;
            _visits += _visits < MostVisits ? Moves.Count : throw GrammarLimits.TooLarge(_network.Modes[0].At);
            (count, groups) = (earlier.Max(), Numbered(place => (earlier[place], string.Join(' ', moves[place].Select(move => (move.Key, earlier[move.To]))))));
        }

        Starts = Array.ConvertAll(Starts, start => groups[start]);
        Moves = [.. Moves.Select(move => new Move(groups[move.From], move.Item, groups[move.To])).DistinctBy(move => (move.From, KeyOf(move.Item)))];
        Ends = Ends.DistinctBy(end => groups[end.Key]).ToDictionary(end => groups[end.Key], end => end.Value);
    }

    /// <summary>What has been said of a phrase so far.</summary>
    private sealed record Progress(Phrase Phrase, bool HasWord = false, bool HasAmount = false, bool HasStop = false, int? Code = null, bool IsStill = false, int? NextMode = null, string Sends = "");

    private readonly record struct Reader(Point Point, Progress Progress);
}
