using System.Text;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Steering;

namespace EarRecognizer.Training.Grammars;

/// <summary>A grammar's text as a model's words and the phrases that lead to them.</summary>
internal sealed class Grammar
{
    private readonly RuleNetwork _network;
    private readonly Automaton _automaton;
    private readonly List<CommandWord> _words = [];
    private readonly List<Position> _sources = [];
    private readonly List<string> _notes = [];

    /// <param name="basis">The words and codes of the model that it builds on.</param>
    /// <param name="stopWord">Null for that model's, or else a word of the grammar that says stop.</param>
    /// <exception cref="GrammarException">The text has a mistake.</exception>
    public Grammar(string text, string language = "en", Vocabulary? basis = null, string? stopWord = null, string? wakeWord = null)
    {
        _network = new RuleNetwork(JsgfParser.Parse(text));
        if (_network.Modes.Length > WordGraph.MaxModes)
        {
            throw new GrammarException(_network.Modes[WordGraph.MaxModes].At, $"A grammar has at most {WordGraph.MaxModes} modes. Take 'public' off the rules that are only parts of others.");
        }

        Expansion[] items = [.. Reach.From(_network.Phrases.Select(phrase => phrase.Start), point => point.Next).Select(point => point.Item).OfType<Expansion>().OrderBy(item => (item.At.Line, item.At.Column))];
        Places = items.OfType<Word>().DistinctBy(word => word.Text).ToDictionary(word => word.Text, word => word.At);
        byte stopCode = basis?.StopCode ?? VocabularyPlan.DefaultStopCode;
        stopWord ??= basis?.Words.ElementAtOrDefault(basis.StopWord)?.Text ?? ExampleRobot.StopWords.FirstOrDefault(Places.ContainsKey, ExampleRobot.StopWords[0]);
        _automaton = new Automaton(_network, stopWord.ToLowerInvariant(), stopCode);

        Dictionary<Meaning, int> words = NameWords(stopCode, basis, [stopWord, wakeWord]);
        Add(new CommandWord(stopWord, stopCode, IsMotion: false), _network.Modes[0].At);
        int stop = _words.Count - 1;
        if (wakeWord is not null)
        {
            Add(new CommandWord(wakeWord, RobotCodes.None, IsMotion: false), _network.Modes[0].At);
        }

        Vocabulary = new Vocabulary(_words, stopCode) { StopSends = _automaton.StopSends };
        Phrasebook = new Phrasebook(
            [.. _network.Modes.Zip(_automaton.Starts, (mode, start) => (mode.Name, start))],
            [.. Steps(language.Split('-', '_')[0].Equals("en", StringComparison.OrdinalIgnoreCase))],
            _automaton.Ends.ToDictionary(end => end.Key, end => words.GetValueOrDefault(end.Value, stop)));
        Check(wakeWord);
        Warnings = [.. items.OfType<Tag>().Where(tag => tag.IsUsers).DistinctBy(tag => tag.Name).SelectMany(NearlyOurs), .. RobotTexts.Advice(Vocabulary)];
    }

    public Vocabulary Vocabulary { get; }

    public Phrasebook Phrasebook { get; }

    /// <summary>Where each word is first written. The words of numbers are not.</summary>
    public IReadOnlyDictionary<string, Position> Places { get; }

    /// <summary>The codes that were given out.</summary>
    public IReadOnlyList<string> Notes => _notes;

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The first phrase of a word of the <see cref="Vocabulary"/>.</summary>
    public Position SourceOf(int word) => _sources[word];

    private static IEnumerable<string> NearlyOurs(Tag tag) =>
        from ours in (string[])[Tag.Code, Tag.Mode]
        where new F23.StringSimilarity.Damerau().Distance(tag.Name.ToLowerInvariant(), ours) <= 1 && (ours == Tag.Code) == tag.Value!.All(char.IsDigit)
        select $"In the grammar, {tag.At}: {{{tag.Name}={tag.Value}}} is only reported to programs. If it is meant for the robot, write {{{ours}={tag.Value}}}.";

    private static string Shortened(string text, int bytes) =>
        Encoding.UTF8.GetByteCount(text) <= bytes ? text : Shortened(text.LastIndexOf(' ') is > 0 and int space ? text[..space] : text[..^(char.IsLowSurrogate(text[^1]) ? 2 : 1)], bytes);

    private void Add(CommandWord word, Position source)
    {
        _words.Add(_words.Count < Model.MaxComputerWords ? word
            : throw new GrammarException(source, $"A grammar has at most {Model.MaxComputerWords} different commands. Give phrases the same code, and tell them apart by tags."));
        _sources.Add(source);
    }

    /// <summary>Each word is named after its shortest phrase. Those with the stop code all belong to the stop word.</summary>
    private Dictionary<Meaning, int> NameWords(byte stopCode, Vocabulary? basis, string?[] spotted)
    {
        Dictionary<Meaning, string> names = ShortestPhrases();
        Meaning[] meanings = [.. names.Keys.Where(meaning => meaning.Code != stopCode).OrderBy(meaning => Array.IndexOf(_network.Phrases, _automaton.Sources[meaning]))];
        HashSet<int> taken = [stopCode, .. meanings.Select(meaning => meaning.Code).OfType<int>()];
        HashSet<string?> named = new(spotted, WordNames.Comparer!);
        foreach (Meaning meaning in meanings)
        {
            const int roomToTellApart = 4;
            string phrase = Shortened(names[meaning], Model.MaxTextBytes), longer = Shortened($"{_network.Modes[meaning.Mode].Name} {phrase}", Model.MaxTextBytes - roomToTellApart);
            string name = Enumerable.Range(2, Model.MaxComputerWords + 1).Select(number => $"{longer} {number}").Prepend(longer).Prepend(phrase).First(named.Add);
            int? usual = basis?.Words.FirstOrDefault(word => !word.IsWake && WordNames.Comparer.Equals(word.Text, phrase))?.Code ?? ExampleRobot.UsualCodeOf(phrase);
            int code = meaning.Code ?? Enumerable.Range(ExampleRobot.FirstIdleCode, byte.MaxValue).OrderBy(free => free is >= DriveCodes.Speed and <= DriveCodes.Descend).Concat(Enumerable.Range(1, ExampleRobot.FirstIdleCode)).Prepend(usual ?? 0)
                .FirstOrDefault(free => RobotCodes.IsFreeForWord(free) && taken.Add(free));
            Add(new CommandWord(name, (byte)code, code != RobotCodes.None && !meaning.IsStill) { NextMode = meaning.NextMode ?? meaning.Mode, Sends = meaning.Sends }, _automaton.Sources[meaning].At);
            _notes.AddRange(meaning.Code is null ? [$"'{phrase}' on line {_sources[^1].Line} has no code, and gets {code}. To choose one, put {{code=N}} after it."] : []);
        }

        return meanings.Index().ToDictionary(meaning => meaning.Item, meaning => meaning.Index);
    }

    private Dictionary<Meaning, string> ShortestPhrases()
    {
        ILookup<int, Move> moves = _automaton.Moves.ToLookup(move => move.From);
        var (names, seen) = (new Dictionary<Meaning, string>(), new HashSet<int>());
        var waiting = new PriorityQueue<(int Place, string Text), (int Items, int Order)>(_automaton.Starts.Select(start => ((start, ""), (0, 0))));
        for (int order = 0; waiting.TryDequeue(out (int Place, string Text) said, out (int Items, int) length);)
        {
            if (_automaton.Ends.TryGetValue(said.Place, out Meaning? meaning))
            {
                names.TryAdd(meaning, said.Text.Length == 0 ? "number" : said.Text.Trim());
            }

            foreach (Move move in seen.Add(said.Place) ? moves[said.Place] : [])
            {
                waiting.Enqueue((move.To, move.Item is Word word && said.Text.Length < Model.MaxTextBytes ? $"{said.Text} {word.Text}" : said.Text), (length.Items + (move.Item is Tag ? 0 : 1), order++));
            }
        }

        return names;
    }

    private IEnumerable<Step> Steps(bool isEnglish)
    {
        int places = _automaton.Moves.Select(move => move.To).Concat(_automaton.Starts).Max() + 1;
        return _automaton.Moves.SelectMany(move => move.Item switch
        {
            Word word => [new Step(move.From, move.To, word.Text)],
            Tag tag => [new Step(move.From, move.To) { Tag = $"{tag.Name}={tag.Value}" }],
            _ => new NumberWords((Number)move.Item, isEnglish, () => places < GrammarLimits.Places ? places++ : throw GrammarLimits.TooLarge(move.Item.At)).Between(move.From, move.To),
        });
    }

    private void Check(string? wakeWord)
    {
        Position start = _network.Modes[0].At;
        if (_words.All(word => Vocabulary.RoleOf(word) != Role.Command))
        {
            throw new GrammarException(start, "The grammar has no phrase but a stop. Add a command.");
        }

        if (RobotTexts.LacksStop(Vocabulary))
        {
            throw new GrammarException(start, $"The robot would not understand the usual line for a stop. Add its text, as in: | {_words[Vocabulary.StopWord].Text} {{send=TEXT}}");
        }

        if (wakeWord is not null && Places.TryGetValue(wakeWord.ToLowerInvariant(), out Position wake))
        {
            throw new GrammarException(wake, $"'{wakeWord}' is the wake word, which may come before any phrase. Leave it out of the grammar.");
        }

        if (Phrasebook.LostMode(Vocabulary) is var (mode, isTrap))
        {
            Rule rule = _network.Modes[mode];
            throw new GrammarException(rule.At, isTrap
                ? $"The mode <{rule.Name}> has no way out that leads back to <{_network.Modes[0].Name}>. Add a phrase with {{mode={_network.Modes[0].Name}}} to it."
                : $"No phrase leads to the mode <{rule.Name}>. Add one with {{mode={rule.Name}}}, or take 'public' off this rule if it is only a part of another.");
        }

        if (Phrasebook.LongestPhrase() > Model.MaxLabels)
        {
            throw new GrammarException(start, $"A phrase has more than {Model.MaxLabels} words and tags. Shorten the longest.");
        }

        // Each word takes several states, and may take an arc for the silence after it.
        if (Phrasebook.Steps.Count > WordGraph.MaxArcs / 3)
        {
            throw GrammarLimits.TooLarge(start);
        }
    }
}
