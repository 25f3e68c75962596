using EarRecognizer.Audio;
using EarRecognizer.Core;
using EarRecognizer.Studio.Boards;
using EarRecognizer.Studio.Teaching;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Steering;
using EarRecognizer.VirtualBoard.Demo;

namespace EarRecognizer.Studio;

/// <summary>All that a page shows apart from the live sound. It is sent whole at every change.</summary>
/// <param name="Job">"train" or "flash" while one runs.</param>
/// <param name="Report">Of the last training, until the words or takes change.</param>
/// <param name="Problem">Why the corpus cannot be read, or null.</param>
internal sealed record StudioState(
    BoardView Board,
    IReadOnlyList<ModelView> Models,
    string Folder,
    IReadOnlyList<WordView> Words,
    RecordingRequest? Recording,
    string? Job,
    LessonReport? Report,
    string? Problem)
{
    public string Type { get; } = "state";

    public Limits Limits { get; } = new();

    /// <summary>What the demo says, each word once.</summary>
    public IReadOnlyList<string> DemoWords { get; } = [.. DemoSpeech.Script.Select(spoken => spoken.Word).Distinct()];

    /// <summary>The takes that are no command.</summary>
    public OthersView Others { get; init; } = new(0, []);

    public int StopCode { get; init; } = ExampleRobot.Stop;

    /// <summary>The name of the one of the <see cref="Bases"/> to start from, or null.</summary>
    public string? From { get; init; }

    public IReadOnlyList<BasisView> Bases { get; init; } = [];

    /// <summary>Null for a corpus without one.</summary>
    public GrammarView? Grammar { get; init; }

    /// <summary>That of the typed words.</summary>
    public string Language { get; init; } = CorpusRecord.DefaultLanguage;

    /// <inheritdoc cref="Syllabus.Method"/>
    public string Method { get; init; } = "";

    /// <summary>Where the tasks may steer a robot otherwise than the user means.</summary>
    public IReadOnlyList<string> TaskWarnings { get; init; } = [];

    /// <summary>Which recordings in the folder are left out.</summary>
    public IReadOnlyList<string> FolderWarnings { get; init; } = [];

    /// <summary>The taught model was made from other words, tasks, takes or sources than these, and is trained again before it leaves the studio.</summary>
    public bool IsModelOutdated { get; init; }

    /// <summary>The board holds a taught model that was made from other words, tasks, takes or sources than these.</summary>
    public bool IsBoardOutdated { get; init; }
}

/// <summary>The terminal's limits, so that the page has no copy of them.</summary>
internal sealed record Limits
{
    public int LeastWords { get; } = Model.MinWords;

    public int LeastTakes { get; } = PersonalRecipe.LeastTakes;

    public int UsualTakes { get; } = TakeStore.UsualTakes;

    public int MostTakes { get; } = TakeStore.MaxTakesAtOnce;

    public int MostImportBytes { get; } = AudioFile.MaxPipedBytes;

    public IReadOnlyList<int> Codes { get; } = [.. Enumerable.Range(1, byte.MaxValue).Where(RobotCodes.IsFreeForWord)];
}

/// <param name="TakeCount">Of files. Each one's <see cref="TakePicture"/> says how many takes it holds.</param>
/// <param name="Takes">The last few of its <paramref name="TakeCount"/>.</param>
internal sealed record WordView(string Word, int Code, bool IsMotion, int TakeCount, IReadOnlyList<TakeView> Takes)
{
    public bool IsTyped { get; init; }

    /// <summary>It comes with the model to start from, and needs no takes.</summary>
    public bool IsKept { get; init; }

    /// <summary>That model learnt it from many voices. Any take adapts it, and it cannot be the wake word.</summary>
    public bool IsTrained { get; init; }

    /// <summary>The grammar has it only as a part of numbers.</summary>
    public bool IsOfNumbers { get; init; }
}

/// <inheritdoc cref="WordView"/>
internal sealed record OthersView(int TakeCount, IReadOnlyList<TakeView> Takes);

/// <param name="Written">Tells a take from a discarded one that had its name.</param>
internal sealed record TakeView(string Id, string Speaker, DateTime Written);

internal sealed record Progress(string Job, double Share)
{
    public string Type { get; } = "progress";
}

/// <summary>Something that went wrong with no request to answer.</summary>
internal sealed record Notice(string Message)
{
    public string Type { get; } = "notice";
}
