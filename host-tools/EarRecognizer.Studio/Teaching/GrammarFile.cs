using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Steering;

namespace EarRecognizer.Studio.Teaching;

internal sealed record GrammarText(string Text)
{
    public string Revision => GrammarDraft.RevisionOf(Text);
}

/// <summary>The corpus's grammar. It is kept with any mistakes, and a text that nobody has typed over is never lost.</summary>
internal sealed class GrammarFile(string folder)
{
    public const string Name = "grammar.jsgf";

    /// <summary>The shipped model whose grammar is offered to start from.</summary>
    public const string Example = "rover";

    private readonly string _path = Path.Combine(folder, Name);
    private readonly Lock _turn = new();
    private (object Sources, GrammarDraft Draft)? _last;

    public bool Exists => File.Exists(_path);

    /// <summary>A grammar in which each of these commands does what it does now.</summary>
    public static string Of(Vocabulary words)
    {
        IEnumerable<string> phrases = words.Words.Where(word => !word.IsWake)
            .Select(word => FormattableString.Invariant($"{word.Text} {{code={word.Code}}}{(word.IsMotion || word.Code == words.StopCode ? "" : " {still}")}"));
        return $"#JSGF V1.0;\ngrammar robot;\n\npublic <main> = {string.Join("\n              | ", phrases)};\n";
    }

    public GrammarText Read() => Exists ? new(TextFile.Read(_path)) : throw new UserException($"There is no {Name} in {folder}. Start a grammar under Teach.");

    /// <summary>Null if the corpus has no grammar.</summary>
    /// <param name="record">It gives the language, the stop word and the wake word.</param>
    public GrammarDraft? Check(CorpusRecord record, Basis? basis)
    {
        lock (_turn)
        {
            if (!Exists)
            {
                _last = null;
                return null;
            }

            (string text, string language) = (Read().Text, record.Language ?? CorpusRecord.DefaultLanguage);
            string? stopWord = record.Words.FirstOrDefault(word => word.Code == record.StopCode)?.Word;
            object sources = (text, language, basis?.Model.Crc, stopWord, record.WakeWord);
            if (!sources.Equals(_last?.Sources))
            {
                try
                {
                    _last = (sources, new GrammarDraft(text, new Grammar(text, language, basis?.Vocabulary, stopWord, record.WakeWord), null));
                }
                catch (GrammarException mistake)
                {
                    _last = (sources, new GrammarDraft(text, _last?.Draft.LastSound, mistake));
                }
            }

            return _last.Value.Draft;
        }
    }

    /// <summary>Gives where the file's text went, if it was not the one that the user has edited.</summary>
    /// <param name="revision">Of the text that was edited.</param>
    public string? Write(string text, string? revision)
    {
        string? setAside = Exists && (revision is null || Read().Revision != revision) ? Discard() : null;
        AtomicFile.WriteText(_path, text);
        return setAside;
    }

    /// <summary>Moves it to where it can be moved back from, and gives that path within the corpus.</summary>
    public string? Discard()
    {
        if (!Exists)
        {
            return null;
        }

        string place = Directory.CreateDirectory(Path.Combine(folder, Corpus.DiscardFolder)).FullName;
        string kept = TakeShelf.FreePath(place, Path.GetFileNameWithoutExtension(Name), Path.GetExtension(Name));
        File.Move(_path, kept);
        return Path.GetRelativePath(folder, kept);
    }
}
