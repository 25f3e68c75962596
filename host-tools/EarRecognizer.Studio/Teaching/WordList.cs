using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Steering;

namespace EarRecognizer.Studio.Teaching;

/// <param name="IsMotion">Null leaves it as it is.</param>
/// <param name="Shares">Whether a word that has the code keeps it. Otherwise it gets this word's old code, unless it is a stop word.</param>
internal sealed record WordRequest(string Word, int? Code = null, bool? IsMotion = null, bool Shares = false);

/// <summary>The studio's side of the record of words and codes that it shares with the terminal. A word folder that is new to it joins the list.</summary>
internal sealed class WordList(TakeStore store)
{
    private static readonly string Full = $"A model has at most {Model.MaxWords} words.";

    public Vocabulary Vocabulary()
    {
        CorpusRecord record = Load();
        return record.VocabularyOf(record.WordsWith([]));
    }

    /// <summary>Says which folders found no room in the list.</summary>
    public IEnumerable<string> Overflow()
    {
        CorpusRecord record = Load();
        if (record.WordsWith(store.Words())[record.Words.Count..] is [var first, .. var more])
        {
            yield return $"Leaving out the folder '{first}'{(more.Length > 0 ? $" and {more.Length} more" : "")}. {Full} Remove a word to make room.";
        }
    }

    /// <summary>The word as the list spells it.</summary>
    public string Find(string word) => Load().Find(word)?.Word ?? throw new UserException($"'{word}' is not one of the words. Add it first.");

    /// <summary>Adds all or none. They get their codes together, so that none takes the code that another asks for.</summary>
    public void Add(IEnumerable<string> names) => Save(With(names));

    /// <summary>Adds a word, or changes what it does.</summary>
    public void Set(WordRequest request)
    {
        CorpusRecord record = With([request.Word]);
        RecordedWord old = record.Find(request.Word) ?? record.Find(TakeNames.Word(request.Word))!;
        int code = VocabularyPlan.CheckedCode(old.Word, request.Code ?? old.Code);
        bool isStill = !request.IsMotion ?? (old.Still && (request.Code is null || !ExampleRobot.Moves(code)));

        // The page's task "Stop" is always the usual code, whatever stop code the terminal chose.
        int stopCode = request.Code == ExampleRobot.Stop ? ExampleRobot.Stop : record.StopCode;
        RecordedWord Changed(RecordedWord word) =>
            word == old ? word with { Code = code, Still = isStill }
            : word.Code == record.StopCode ? word with { Code = stopCode }
            : word.Code == code && !request.Shares ? word with { Code = old.Code }
            : word;
        Save(record with { Words = [.. record.Words.Select(Changed)], StopCode = stopCode });
    }

    /// <summary>Its takes stay, and come back with the word.</summary>
    public void Remove(string name)
    {
        string word = Find(name);
        CorpusRecord record = Load();
        Save(record with { Words = [.. record.Words.Where(known => known.Word != word)], Removed = [.. record.Removed, word] });
    }

    /// <summary>Records the codes as they are, so that a folder that comes later changes none.</summary>
    public void Keep() => Save(Load());

    private static CorpusRecord Settle(CorpusRecord record, IEnumerable<string> words) => new VocabularyPlan([.. words]) { IsOrdered = false, Record = record }.Settle();

    private CorpusRecord Load()
    {
        CorpusRecord record = CorpusRecord.Read(store.Folder) ?? CorpusRecord.Empty;
        return Settle(record, record.WordsWith(store.Words()).Take(Math.Max(Model.MaxWords, record.Words.Count)));
    }

    private CorpusRecord With(IEnumerable<string> names)
    {
        CorpusRecord record = Load();

        // A folder that was made elsewhere is a word already, even with a name that could not be typed here.
        string[] words = record.WordsWith([]).Union(names.Where(name => record.Find(name) is null).Select(TakeNames.Word), WordNames.Comparer).ToArray();
        return words.Length <= Math.Max(Model.MaxWords, record.Words.Count) ? Settle(record, words) : throw new UserException($"{Full} Remove one first.");
    }

    // The user has seen every code on the page, so each counts as chosen.
    private void Save(CorpusRecord record) => (record with { Words = [.. record.Words.Select(word => word with { Automatic = false })] }).Write(store.Folder);
}
