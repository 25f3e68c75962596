using EarRecognizer.Audio;
using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Steering;

namespace EarRecognizer.Studio.Teaching;

/// <param name="IsMotion">Null leaves it as it is.</param>
/// <param name="Shares">Whether a word that has the code keeps it. Otherwise it gets this word's old code, unless it is a stop word.</param>
/// <param name="IsTyped">Whether it is learnt from its spelling. Null leaves it as it is.</param>
internal sealed record WordRequest(string Word, int? Code = null, bool? IsMotion = null, bool Shares = false, bool? IsTyped = null);

/// <summary>The studio's side of the record of words and codes that it shares with the terminal. A word folder that is new to it joins the list.</summary>
internal sealed class WordList(TakeShelf takes)
{
    private static readonly string Full = $"A model has at most {Model.MaxWords} words.";

    private readonly TakeStore _store = takes.Store;
    private Basis? _lastBasis;

    public GrammarFile Grammar { get; } = new(takes.Store.Folder);

    public Syllabus Syllabus()
    {
        CorpusRecord record = Load();
        return new Syllabus(record, BasisOf(record), takes.Clips(), takes.Others(), Grammar.Check(record, BasisOf(record)));
    }

    public bool IsEmpty() => Load().Words.Count == 0 && !Grammar.Exists;

    /// <summary>The name of the model to start from, even if that cannot be used.</summary>
    public string? From() => Read().From;

    /// <summary>Says which folders found no room in the list.</summary>
    public IEnumerable<string> Overflow(Syllabus syllabus)
    {
        const int mostNamed = 5;
        CorpusRecord record = syllabus.Record;
        if (syllabus.Grammar is null && record.WordsWith(_store.Words())[record.Words.Count..] is [var first, .. var more])
        {
            yield return $"Leaving out the folder '{first}'{(more.Length > 0 ? $" and {more.Length} more" : "")}. {Full} Remove a word to make room.";
        }

        if (syllabus.Grammar?.LastSound is not null && syllabus.AllClips.Except(syllabus.Clips).Select(clip => $"'{clip.Word}'").Distinct().ToArray() is [_, ..] unused)
        {
            yield return $"Leaving out the takes of {Wording.Listed(unused, mostNamed)}. A grammar learns only from takes of its single words.";
        }
    }

    /// <summary>The word as the list spells it.</summary>
    public string Find(string word) => !Grammar.Exists ? FindRecorded(Load(), word)
        : Syllabus().Vocabulary.Words.FirstOrDefault(known => WordNames.Comparer.Equals(known.Text, word))?.Text
            ?? throw new UserException($"'{word}' is not one of the grammar's words. Write it into the grammar first.");

    /// <summary>Adds all or none. They get their codes together, so that none takes the code that another asks for.</summary>
    public void Add(string[] names, bool areTyped = false) => Save(areTyped ? names.Aggregate(With(names), (record, name) => Typing(record, name, isTyped: true)) : With(names));

    /// <summary>Adds a word, or changes what it does.</summary>
    public void Set(WordRequest request)
    {
        CorpusRecord record = With([request.Word]);
        record = request.IsTyped is { } isTyped ? Typing(record, request.Word, isTyped) : record;
        RecordedWord old = Listed(record, request.Word);
        int code = request.Code is { } asked ? VocabularyPlan.CheckedCode(old.Word, asked) : old.Code;
        bool isStill = !request.IsMotion ?? (old.Still && (request.Code is null || !ExampleRobot.Moves(code)));

        // The page's task "Stop" is always the usual code, whatever stop code the terminal chose.
        int stopCode = request.Code == ExampleRobot.Stop ? ExampleRobot.Stop : record.StopCode;
        RecordedWord Changed(RecordedWord word) =>
            word == old ? word with { Code = code, Still = isStill }
            : word.Code == record.StopCode ? word with { Code = stopCode }
            : word.Code == code && !request.Shares && !old.IsWake ? word with { Code = old.Code }
            : word;
        Save(record with { Words = [.. record.Words.Select(Changed)], StopCode = stopCode });
    }

    /// <summary>Its takes stay, and come back with the word.</summary>
    public void Remove(string name)
    {
        CorpusRecord record = Load();
        string word = FindRecorded(record, name);
        if (record.Find(word) is { Kept: true, IsWake: false })
        {
            throw new UserException($"'{word}' comes with the model that you start from, which keeps all its words. Give it another task, or start from nothing.");
        }

        Save(record with { Words = [.. record.Words.Where(known => known.Word != word)], Removed = [.. record.Removed, word] });
    }

    /// <param name="name">Null for no wake word. A grammar must not have it, so beside one it may be a new word.</param>
    public void SetWakeWord(string? name)
    {
        CorpusRecord record = Load();
        if (name is not null && Grammar.Exists && record.Find(name = TakeNames.Word(name)) is null)
        {
            record = Typing(With([name]), name, isTyped: true);
        }

        string? word = name is null ? null : FindRecorded(record, name);
        if (word is not null && BasisOf(record)?.HasTrained(word) == true && record.WakeWord != word)
        {
            throw new UserException($"'{word}' was trained as a command, and cannot become the wake word. Add another word for that, such as 'computer'.");
        }

        record = record.WakeWord == word ? record : record.WithoutWakeWord();
        Save((PlanOf(record, record.WordsWith([])) with { WakeWord = word }).Settle());
    }

    public void SetLanguage(string language)
    {
        Synthesizer.Voices(language);
        Save(Load().InLanguage(language.Trim()));
    }

    /// <param name="basis">Null starts from nothing.</param>
    public void StartFrom(Basis? basis)
    {
        CorpusRecord record = Read().StartingFrom(basis, takes.Clips().Select(clip => clip.Word));
        if (record.Words.Count > Model.MaxWords && basis is not null)
        {
            throw new UserException($"{Full} With those of '{basis.Model.Name}' this would have {record.Words.Count}. Remove some first.");
        }

        Array.ForEach([.. record.Words.Where(word => word is { Typed: true, Kept: false })], word => RequireSpellable(basis, word.Word));
        basis?.KeepIn(_store.Folder);
        Save(WithFolders(record));
    }

    /// <summary>With no words of its own the corpus starts from the default model too, whose stop word is heard far better than a typed one.</summary>
    /// <param name="example">The name of a shipped grammar. Null writes the present words as one.</param>
    public void StartGrammar(string? example)
    {
        if (example is not (null or GrammarFile.Example))
        {
            throw new UserException($"There is no shipped grammar '{example}'. Choose {GrammarFile.Example}.");
        }

        if (Load().Words.Count == 0)
        {
            StartFrom(Basis.Shipped(ModelFiles.PlainNames[0]));
        }

        CorpusRecord record = Load();
        Grammar.Write(example is null ? GrammarFile.Of(record.VocabularyOf(record.WordsWith([]))) : ModelFiles.RoverGrammar(), revision: null);
    }

    /// <summary>Records the codes as they are, so that a folder that comes later changes none.</summary>
    public void Keep() => Save(Load());

    private static VocabularyPlan PlanOf(CorpusRecord record, IEnumerable<string> words) => new([.. words]) { IsOrdered = false, Record = record };

    private static string FindRecorded(CorpusRecord record, string word) => record.Find(word)?.Word ?? throw new UserException($"'{word}' is not one of the words. Add it first.");

    private static RecordedWord Listed(CorpusRecord record, string name) => record.Find(name) ?? record.Find(TakeNames.Word(name))!;

    private static void RequireSpellable(Basis? basis, string word)
    {
        if (basis is { Model.IsLight: true })
        {
            throw new UserException($"'{basis.Model.Name}' is a light model, which is too small to learn '{word}' from its spelling. Record the word, or start from another model.");
        }
    }

    private CorpusRecord Read() => CorpusRecord.Read(_store.Folder) ?? CorpusRecord.Empty;

    private CorpusRecord Load()
    {
        CorpusRecord record = Read();
        return WithFolders(record.StartingFrom(BasisOf(record), []));
    }

    private CorpusRecord WithFolders(CorpusRecord record) => PlanOf(record, record.WordsWith(_store.Words()).Take(Math.Max(Model.MaxWords, record.Words.Count))).Settle();

    private Basis? BasisOf(CorpusRecord record) =>
        record.From is null ? null : _lastBasis is { } last && last.Name == record.From ? last : _lastBasis = Basis.Recorded(record.From, _store.Folder);

    /// <summary>What would keep a word from being typed is told now, and not at the training.</summary>
    private CorpusRecord Typing(CorpusRecord record, string name, bool isTyped)
    {
        RecordedWord word = Listed(record, name);
        if (isTyped && !word.Kept)
        {
            RequireSpellable(BasisOf(record), word.Word);
            Synthesizer.PlainWords(word.Word);
            Synthesizer.Voices(record.Language ?? CorpusRecord.DefaultLanguage);
        }

        return record with { Words = [.. record.Words.Select(known => known == word ? word with { Typed = isTyped && !word.Kept } : known)] };
    }

    private CorpusRecord With(IEnumerable<string> names)
    {
        CorpusRecord record = Load();

        // A folder that was made elsewhere is a word already, even with a name that could not be typed here.
        string[] words = record.WordsWith([]).Union(names.Where(name => record.Find(name) is null).Select(TakeNames.Word), WordNames.Comparer).ToArray();
        return words.Length <= Math.Max(Model.MaxWords, record.Words.Count) ? PlanOf(record, words).Settle() : throw new UserException($"{Full} Remove one first.");
    }

    // The user has seen every code on the page, so each counts as chosen.
    private void Save(CorpusRecord record) => (record with { Words = [.. record.Words.Select(word => word with { Automatic = false })] }).Write(_store.Folder);
}
