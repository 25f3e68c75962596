using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Studio.Boards;
using EarRecognizer.Studio.Web;

namespace EarRecognizer.Studio.Teaching;

/// <param name="Word">The word that was obeyed, or null.</param>
/// <param name="Why">Why none was.</param>
/// <param name="TakeOf">The word whose take it has become, or <see cref="Corpus.OtherFolder"/>, or null.</param>
internal sealed record HeardView(int Id, string? Word, string? Why, bool HasSound, string? TakeOf)
{
    /// <summary>The words that were obeyed, with a grammar.</summary>
    public string? Text { get; init; }
}

/// <summary>The last things that the board heard, any of which the user may turn into a take. They are in memory only.</summary>
internal sealed class RecentUtterances(OpenPages pages)
{
    public const int Kept = 20;

    private readonly Lock _turn = new();
    private readonly List<Entry> _newestFirst = [];
    private int _lastId;

    public void Add(HeardUtterance utterance)
    {
        lock (_turn)
        {
            _newestFirst.Insert(0, new Entry(++_lastId, utterance));
            _newestFirst.RemoveAll(entry => entry.Id <= _lastId - Kept);
            Show();
        }
    }

    public Entry Find(int id)
    {
        lock (_turn)
        {
            return _newestFirst.Find(entry => entry.Id == id) ?? throw new UserException($"The studio keeps only the last {Kept} sounds, and that one is gone. Say it again.");
        }
    }

    public short[] SoundOf(int id) => Find(id).Utterance.Sound?.ToArray() ?? throw new UserException("A board on a port keeps no sound of what it hears. Record the word instead.");

    public void Show()
    {
        lock (_turn)
        {
            pages.Send(new { Type = "heard", Utterances = _newestFirst.ConvertAll(entry => entry.View) });
        }
    }

    internal sealed class Entry(int id, HeardUtterance utterance)
    {
        public int Id => id;

        public HeardUtterance Utterance => utterance;

        /// <summary>The take that was made of it, unless that has been discarded. Its name may then go to a later take.</summary>
        public Clip? Take
        {
            get => field is not null && File.GetLastWriteTimeUtc(field.Path) == Written ? field : null;
            set => (field, Written) = (value, value is null ? default : File.GetLastWriteTimeUtc(value.Path));
        }

        public HeardView View => new(id, utterance.Word, utterance.Rejection?.Why, utterance.Sound is not null, Take?.Word) { Text = utterance.Text };

        private DateTime Written { get; set; }
    }
}
