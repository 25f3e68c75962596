using EarRecognizer.Audio;
using EarRecognizer.BoardClient;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Studio.Boards;
using EarRecognizer.Studio.Teaching;
using EarRecognizer.Studio.Web;
using EarRecognizer.Training.ModelFile;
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
    private RecordingRequest? _recording;
    private int _recordingNumber;
    private string? _job;
    private LessonReport? _report;

    public Workbench(StudioOptions options, OpenPages pages)
    {
        _pages = pages;
        _folder = string.IsNullOrWhiteSpace(options.Corpus) || File.Exists(options.Corpus)
            ? throw new UserException($"'{options.Corpus}' is not a folder. Name a folder for the takes; it need not exist yet.")
            : Path.TrimEndingDirectorySeparator(Path.GetFullPath(options.Corpus));
        Takes = new TakeShelf(_folder);
        _words = new WordList(Takes);
        _models = new ModelShelf(_folder);
        Boards = new BoardPair(options, pages);
        Boards.Changed += Refresh;
        pages.Changed += () => Change(() =>
        {
            if (pages.IsEmpty)
            {
                EndRecording();
            }
        });
    }

    public BoardPair Boards { get; }

    public TakeShelf Takes { get; }

    public StudioState Describe()
    {
        lock (_turn)
        {
            var state = new StudioState(Boards.View, _models.Views, _folder, [], _recording, _job, _report, null);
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
                    Bases = BasisView.Offered(from, syllabus.Basis?.Vocabulary.Words.Select(word => word.Text) ?? []),
                    Language = syllabus.Language,
                    Method = syllabus.Method,
                    StopCode = vocabulary.StopCode,
                    TaskWarnings = vocabulary.Words.Count < Model.MinWords ? [] : [.. SteeringWarning.On(vocabulary).Select(warning => warning.Cause)],
                    FolderWarnings = [.. Takes.StrayWarnings(), .. _words.Overflow()],
                    Report = isModelOutdated ? null : _report,
                    IsModelOutdated = isModelOutdated,
                    IsBoardOutdated = _models.Taught is not null && state.Board is { ModelName: Lesson.ModelName } board && !Vocabularies.Of(board.Words, board.StopCode).SteersLike(vocabulary),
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

    public void StartFrom(Basis? basis) => ChangeCorpus(() =>
    {
        EndRecording();
        _words.StartFrom(basis);
    });

    public void SetWord(WordRequest request) => ChangeCorpus(() => _words.Set(request));

    public void RemoveWord(string word) => ChangeCorpus(() =>
    {
        EndRecording();
        _words.Remove(word);
    });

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
            _words.Add([TakeNames.Word(word)]);
            isNew = Takes.Import(word, speaker, samples);
        });
        return isNew;
    }

    public void StartRecording(RecordingRequest asked) => Change(() =>
    {
        RequireNoJob();
        RecordingRequest request = asked.Checked(_words);
        Takes.Store.CheckWritable(request.Word);
        Clip? replaced = request.Replaces is null ? null : Takes.Find(request.Replaces);
        int number = ++_recordingNumber;
        _recording = request;
        Boards.Record(request.FromBrowser, take => Change(() => Keep(take, number, replaced)));
    });

    public void StopRecording() => Change(EndRecording);

    public Task TrainAsync() => RunJobAsync("train", () => TrainAsync(_words.Syllabus()));

    public Task FlashAsync(string name, Shown shown) => RunJobAsync("flash", async () =>
    {
        Model model = name == Lesson.ModelName ? await TaughtModelAsync(shown) : _models.Find(name);
        Change(() => _job = "flash");
        await Boards.FlashAsync(model);
    });

    public async Task<Model> ExportAsync(Shown shown)
    {
        await RunJobAsync("train", () => TaughtModelAsync(shown));
        return _models.Find(Lesson.ModelName);
    }

    public void Dispose() => Boards.Dispose();

    private WordView Describe(CommandWord word, Syllabus syllabus, Clip[] clips) => new(
        word.Text, word.Code, word.IsMotion, clips.Length, [.. clips.TakeLast(ShownTakes).Select(clip => new TakeView(Takes.IdOf(clip), clip.Speaker, File.GetLastWriteTimeUtc(clip.Path)))])
    {
        IsTyped = syllabus.Record.Find(word.Text)!.Typed,
        IsKept = syllabus.Record.Find(word.Text)!.Kept,
        IsTrained = syllabus.Basis?.HasTrained(word.Text) == true,
    };

    /// <summary>The one way by which the taught model leaves the studio, so it is always made from what the page shows.</summary>
    private async Task<Model> TaughtModelAsync(Shown shown)
    {
        Syllabus syllabus = _words.Syllabus();
        if (!shown.Matches(syllabus))
        {
            throw new UserException("The words or their tasks were changed outside this page, which now shows them. Check them, and try again.");
        }

        if (_models.IsOutdated(syllabus))
        {
            Change(() => _job = "train");
            await TrainAsync(syllabus);
        }

        return _models.Taught ?? throw new UserException("There is no model of your words yet. Train first.");
    }

    private Task TrainAsync(Syllabus syllabus) => Task.Factory.StartNew(
        () =>
        {
            string sources = syllabus.Sources;
            var (model, report) = Lesson.Train(syllabus, share => _pages.Send(new Progress("train", share)));
            _models.Keep(model, sources);
            _words.Keep();
            _report = report with { Advice = [.. report.Advice.Select(advice => advice.Replace(_folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal))] };
        },
        TaskCreationOptions.LongRunning);

    private void Keep(BoardTake take, int recordingNumber, Clip? replaced)
    {
        if (_recording is not { } recording || recordingNumber != _recordingNumber)
        {
            return;
        }

        if (!take.Header.IsWhole)
        {
            _pages.Send(new Notice("The board lost a part of that take, so it was not kept. Say it again."));
            return;
        }

        try
        {
            Takes.Store.Save(recording.Word, recording.Speaker, take.Samples);
            (_report, _recording) = (null, recording.AfterTake());
            if (recording.Replaces is not null && File.Exists(replaced?.Path))
            {
                Takes.Discard(replaced);
            }
        }
        catch (Exception error) when (error is UserException or IOException or UnauthorizedAccessException)
        {
            _pages.Send(new Notice(Failures.Describe(error)));
            _recording = null;
        }

        if (_recording is null)
        {
            EndRecording();
        }
        else if (_recording.AwaitsPause)
        {
            Boards.AfterPause(() => Change(() => _recording = _recording is { } waiting && recordingNumber == _recordingNumber ? waiting with { AwaitsPause = false } : _recording));
        }
    }

    private void EndRecording()
    {
        _recording = null;
        Boards.Drive();
    }

    private async Task RunJobAsync(string job, Func<Task> work)
    {
        Change(() =>
        {
            RequireNoJob();
            EndRecording();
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
        }
    }
}
