using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Studio.Boards;
using EarRecognizer.Studio.Teaching;
using EarRecognizer.Studio.Web;
using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Steering;

namespace EarRecognizer.Studio;

/// <summary>What the user can do in the studio. Every change is sent to every open page.</summary>
internal sealed class Workbench : IDisposable
{
    private const int ShownTakes = 20;

    private readonly Lock _turn = new();
    private readonly OpenPages _pages;
    private readonly WordList _words;
    private readonly ModelShelf _models;
    private readonly string _folder;
    private readonly Recorder _recorder;
    private string? _job;
    private LessonReport? _report;
    private FoundMistake? _foundByTraining;

    public Workbench(StudioOptions options, OpenPages pages)
    {
        _pages = pages;
        _folder = string.IsNullOrWhiteSpace(options.Corpus) || File.Exists(options.Corpus)
            ? throw new UserException($"'{options.Corpus}' is not a folder. Name a folder for the takes; it need not exist yet.")
            : Path.TrimEndingDirectorySeparator(Path.GetFullPath(options.Corpus));
        Takes = new TakeShelf(_folder);
        _words = new WordList(Takes);
        _models = new ModelShelf(_folder);
        Boards = new BoardPair(options, pages, _models.WithCrc);
        _recorder = new Recorder(Boards, Takes, pages, Change);
        Heard = new RecentUtterances(pages);
        Boards.Heard += Heard.Add;
        Boards.Changed += Refresh;
        pages.Changed += () => Change(() =>
        {
            if (pages.IsEmpty)
            {
                _recorder.End();
            }
        });
    }

    public BoardPair Boards { get; }

    public TakeShelf Takes { get; }

    public RecentUtterances Heard { get; }

    public StudioState Describe()
    {
        lock (_turn)
        {
            var state = new StudioState(Boards.View, _models.Views, _folder, [], _recorder.Current, _job, _report, null);
            try
            {
                string? from = _words.From();
                state = state with { From = from, Bases = BasisView.Offered(from, []) };
                Syllabus syllabus = _words.Syllabus();
                ILookup<string, Clip> clips = syllabus.AllClips.ToLookup(clip => clip.Word, WordNames.Comparer);
                Vocabulary vocabulary = syllabus.Vocabulary;
                bool isModelOutdated = _models.IsOutdated(syllabus);
                return state with
                {
                    Words = [.. vocabulary.Words.Select(word => Describe(word, syllabus, [.. clips[word.Text]]))],
                    Others = new OthersView(syllabus.Others.Count, Describe(syllabus.Others)),
                    Bases = BasisView.Offered(from, syllabus.Basis?.Vocabulary.Words.Select(word => word.Text) ?? []),
                    Grammar = syllabus.Grammar?.View(_foundByTraining is { } found && found.Sources == syllabus.Sources ? found.Mistake : null),
                    Language = syllabus.Language,
                    Method = syllabus.Method,
                    StopCode = vocabulary.StopCode,
                    TaskWarnings = vocabulary.Words.Count < Model.MinWords || syllabus.Grammar is not null ? [] : [.. SteeringWarning.On(vocabulary).Select(warning => warning.Cause)],
                    FolderWarnings = [.. Takes.StrayWarnings(), .. _words.Overflow(syllabus)],
                    Report = isModelOutdated ? null : _report,
                    IsModelOutdated = isModelOutdated,
                    IsBoardOutdated = state.Board.ModelName == Lesson.ModelName && vocabulary.Words.Count > 0 && (isModelOutdated || state.Board.ModelCrc != _models.Taught?.Crc),
                };
            }
            catch (Exception error) when (error is UserException or IOException or UnauthorizedAccessException)
            {
                return state with { Problem = Failures.Describe(error) };
            }
        }
    }

    /// <summary>Shows the pages what has changed elsewhere, as in the terminal.</summary>
    public void Refresh() => Change(() => { });

    public void AddWords(string[] words, bool areTyped) => ChangeCorpus(() => _words.Add(words, areTyped));

    public void SetWakeWord(string? word) => ChangeCorpus(() => _words.SetWakeWord(word));

    public void SetLanguage(string language) => ChangeCorpus(() => _words.SetLanguage(language));

    public Task StartFromAsync(Basis? basis) => AfterRecordingAsync(() => ChangeCorpus(() => _words.StartFrom(basis)));

    /// <inheritdoc cref="WordList.StartGrammar"/>
    public Task StartGrammarAsync(string? example) => AfterRecordingAsync(() => ChangeCorpus(() => _words.StartGrammar(example)));

    public GrammarText ReadGrammar() => _words.Grammar.Read();

    /// <summary>It is kept even with a mistake, or during a job, so that nothing that was typed is lost.</summary>
    /// <param name="revision">Of the text that the page has edited.</param>
    public GrammarText WriteGrammar(string text, string? revision)
    {
        lock (_turn)
        {
            if (_words.Grammar.Write(text, revision) is { } setAside)
            {
                _pages.Send(new Notice($"The grammar was also changed outside this page. That text is kept as {setAside}, and the page's text now counts."));
            }

            Refresh();
            return ReadGrammar();
        }
    }

    public Task DiscardGrammarAsync() => AfterRecordingAsync(() => ChangeCorpus(() => _words.Grammar.Discard()));

    public void SetWord(WordRequest request) => ChangeCorpus(() => _words.Set(request));

    public Task RemoveWordAsync(string word) => AfterRecordingAsync(() => ChangeCorpus(() => _words.Remove(word)));

    public void DiscardTake(string id) => ChangeCorpus(() => Takes.Discard(Takes.Find(id)));

    /// <summary>Keeps an uploaded recording as a take, and adds its word if that is new. False if the word has that take already.</summary>
    /// <param name="speaker">Null takes the speaker from the file's name, as in a corpus.</param>
    public bool Import(string word, string? speaker, string fileName, Stream file)
    {
        speaker = TakeNames.Speaker(speaker ?? Corpus.SpeakerOf(fileName));
        short[] samples = AudioFile.Read(file, fileName);
        bool isNew = false;
        ChangeCorpus(() =>
        {
            string[] named = word == Corpus.OtherFolder ? [] : [TakeNames.Word(word)];
            if (!_words.Grammar.Exists)
            {
                _words.Add(named);
            }

            isNew = Takes.Import(word, speaker, samples);
        });
        return isNew;
    }

    /// <summary>
    /// Makes a recent utterance a take, in place of any that was made of it before. With no words yet, the corpus first starts
    /// from the board's model. Where the board kept no sound, the word is recorded afresh.
    /// </summary>
    /// <param name="word">One of the words, or <see cref="Corpus.OtherFolder"/>. Null only takes back what was said of it.</param>
    public async Task LabelAsync(int id, string? word, string speaker)
    {
        speaker = TakeNames.Speaker(speaker);
        RecentUtterances.Entry heard = Heard.Find(id);
        bool isCommand = word is not (null or Corpus.OtherFolder);
        if (isCommand && heard.Utterance.Sound is { } sound && !TakeShelf.HoldsWord(sound.ToArray()))
        {
            throw new UserException("Training would find no word in that sound, so it was not kept. Say the word again, nearer to the microphone.");
        }

        if (isCommand && heard.Utterance is { Sound: not null, Text: { } phrase } && phrase.Contains(' ', StringComparison.Ordinal))
        {
            throw new UserException($"'{phrase}' is several words, and a take holds one. Say '{word}' alone, or record it under Teach.");
        }

        if (word is not null && _words.IsEmpty())
        {
            await StartFromBoardAsync(isCommand ? word : null);
        }

        if (isCommand && heard.Utterance.Sound is null)
        {
            await StartRecordingAsync(new RecordingRequest(word!, speaker, PersonalRecipe.LeastTakes, FromBrowser: false));
            return;
        }

        ChangeCorpus(() =>
        {
            Clip? earlier = heard.Take;
            heard.Take = word is null ? null : Takes.Save(isCommand ? _words.Find(word) : word, speaker, Heard.SoundOf(id));
            if (earlier is not null)
            {
                Takes.Discard(new ShelvedTake(earlier));
            }
        });
    }

    public Task StartRecordingAsync(RecordingRequest asked) => AfterRecordingAsync(() => Change(() =>
    {
        RequireNoJob();
        _recorder.Start(asked.Checked(_words));
    }));

    public Task StopRecordingAsync() => _recorder.FinishAsync();

    public Task TrainAsync() => RunJobAsync("train", () => TrainAsync(_words.Syllabus(), examines: true));

    public Task FlashAsync(string name, Shown shown) => RunJobAsync("flash", async () =>
    {
        Model model = name == Lesson.ModelName ? await TaughtModelAsync(shown) : _models.Find(name);
        Change(() => _job = "flash");
        await Boards.FlashAsync(ModelShelf.ForBoard(model));
    });

    public async Task<Model> ExportAsync(Shown shown)
    {
        await RunJobAsync("train", () => TaughtModelAsync(shown));
        return _models.Find(Lesson.ModelName);
    }

    public void Dispose() => Boards.Dispose();

    private TakeView[] Describe(IEnumerable<Clip> clips) => [.. clips.TakeLast(ShownTakes).Select(clip => new TakeView(Takes.IdOf(clip), clip.Speaker, File.GetLastWriteTimeUtc(clip.Path)))];

    private WordView Describe(CommandWord word, Syllabus syllabus, Clip[] clips)
    {
        RecordedWord? recorded = syllabus.Record.Find(word.Text);
        return new(word.Text, word.Code, word.IsMotion, clips.Length, Describe(clips))
        {
            IsTyped = syllabus.Grammar is null ? recorded!.Typed : recorded?.Kept != true,
            IsKept = recorded?.Kept == true,
            IsTrained = syllabus.Basis?.HasTrained(word.Text) == true,
            IsOfNumbers = syllabus.Grammar?.IsOfNumbers(word) == true,
        };
    }

    /// <param name="word">A word that it must have.</param>
    private async Task StartFromBoardAsync(string? word)
    {
        BoardView board = Boards.View;
        if (word is not null && !(board.Grammar?.Words ?? board.Words.Select(known => known.Word)).Contains(word, WordNames.Comparer))
        {
            throw new UserException($"'{word}' is not one of the board's words. Add it first, under Teach.");
        }

        string? shipped = ModelFiles.ShippedNames.FirstOrDefault(name => _models.Find(name).Crc == board.ModelCrc);
        await (board.Grammar is null ? StartFromAsync(shipped is null ? Basis.OfFile(board.ModelName, await Boards.ReadModelAsync()) : Basis.Shipped(shipped))
            : StartGrammarAsync(shipped ?? throw new UserException($"'{board.ModelName}' was made from a grammar, whose text a model does not keep. Start a grammar under Teach, and paste that text into it.")));
    }

    /// <summary>The one way by which the taught model leaves the studio, so it is always made from what the page shows.</summary>
    private async Task<Model> TaughtModelAsync(Shown shown)
    {
        Syllabus syllabus = _words.Syllabus();
        if (!shown.Matches(syllabus))
        {
            throw new UserException("The words or their tasks were changed outside this page, which now shows them. Check them, and try again.");
        }

        if (_models.Taught is null ? syllabus.Vocabulary.Words.Count > 0 || syllabus.Grammar is not null : _models.IsOutdated(syllabus))
        {
            Change(() => _job = "train");
            await TrainAsync(syllabus, examines: false);
        }

        return _models.Taught ?? throw new UserException("There is no model of your words yet. Train first.");
    }

    private Task TrainAsync(Syllabus syllabus, bool examines) => Task.Factory.StartNew(
        () =>
        {
            string sources = syllabus.Sources;
            try
            {
                var (model, report) = Lesson.Train(syllabus, examines, share => _pages.Send(new Progress("train", share)));
                _models.Keep(model, sources);
                _words.Keep();
                _report = report with { Advice = [.. report.Advice.Select(advice => advice.Replace(_folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal))] };
            }
            catch (GrammarException mistake)
            {
                _foundByTraining = new FoundMistake(sources, mistake);
                throw;
            }
        },
        TaskCreationOptions.LongRunning);

    private async Task AfterRecordingAsync(Action then)
    {
        await _recorder.FinishAsync();
        then();
    }

    private async Task RunJobAsync(string job, Func<Task> work)
    {
        await _recorder.FinishAsync();
        Change(() =>
        {
            RequireNoJob();
            _recorder.End();
            _job = job;
        });
        try
        {
            await work();
        }
        finally
        {
            Change(() => _job = null);
        }
    }

    private void RequireNoJob()
    {
        if (_job is not null)
        {
            throw new UserException($"The studio is still {_job}ing. Try again when it has finished.");
        }
    }

    private void ChangeCorpus(Action change) => Change(() =>
    {
        RequireNoJob();
        change();
        _report = null;
    });

    private void Change(Action change)
    {
        lock (_turn)
        {
            change();
            _pages.Send(Describe());
            Heard.Show();
        }
    }

    /// <summary>Such as two phrases that sound the same. It holds while the <see cref="Syllabus.Sources"/> do.</summary>
    private sealed record FoundMistake(string Sources, GrammarException Mistake);
}
