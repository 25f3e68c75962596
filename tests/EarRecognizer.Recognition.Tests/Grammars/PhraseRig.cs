using EarRecognizer.Core;
using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recognition;

namespace EarRecognizer.Recognition.Tests;

/// <summary>
/// A grammar's model in which each word has a sound of its own, and a recognizer that is told those sounds, hop by hop. So what
/// is heard depends on the graph, the search and the decider alone.
/// </summary>
internal sealed class PhraseRig
{
    public const string Hesitation = "uh";

    private const int WordHops = 12;
    private const int Size = 4;
    private const int SoundBits = 2 * Size;

    /// <summary>A word gains this on each hop of its own sound, and loses three times as much or more on any other.</summary>
    private const float Gain = 2;

    private readonly List<string> _sounds = ["", Hesitation];

    /// <param name="soundsLike">A word that has another's sound, and by how many nats it fits that worse.</param>
    public PhraseRig(string text, string? wakeWord = null, string language = "en", (string Word, string Like, float Worse)? soundsLike = null)
    {
        var grammar = new Grammar(text, language, wakeWord: wakeWord);
        Entry EntryOf(string word) => new(word, word == soundsLike?.Word ? HmmOf(soundsLike.Value.Like).Favoured(-soundsLike.Value.Worse) : HmmOf(word), LaterCost: 10);
        var speech = new Row([1, .. new float[Framing.FeatureCount - 1]], 0);
        IntegerCodebook[] codebooks = [.. Enumerable.Range(0, Framing.FeatureCount / Size).Select(stream => new IntegerCodebook(stream * Size, new IntegerMatrix(
            [.. Enumerable.Range(0, Framing.CodeCount * Size).Select(at => (sbyte)((((at / Size) >> (at % Size)) & 1) == 1 ? 64 : -64))], new int[Framing.CodeCount])))];
        Model = new ModelBuilder(
            "phrases",
            "built",
            grammar.Vocabulary,
            new QuantizerParts(0, 0, new short[Framing.FeatureCount], new short[Framing.FeatureCount], [], codebooks, new Pace(1, 1, 1, HangoverHops: 0, PauseSteps: 8)),
            new RowHmms([], speech, [new Background([new Row(new float[Framing.FeatureCount], 0)])], SkipCost: 4, SpeechEvidence: 2.5f),
            new DecisionParts(Decider.CertainQ15 / 2, Decider.CertainQ15, LogOddsOffsetQ8: 0, MarginSlopeQ16: 1 << 13, FrameMarginSlopeQ16: 0))
        {
            Phrasing = new Phrasing
            {
                Grammar = grammar.Phrasebook,
                Lexicon = [.. grammar.Phrasebook.Words.Concat(grammar.Vocabulary.Words.Where(word => grammar.Vocabulary.RoleOf(word) != Role.Command).Select(word => word.Text)).Select(EntryOf)],
                Hesitation = HmmOf(Hesitation),
                RivalMargin = 6,
            },
        }.Build();
    }

    public Model Model { get; }

    /// <param name="script">Words four hops apart, and longer pauses as their hops after a full stop, as in "left .20 ninety". A word with a star is cut to a third.</param>
    public IReadOnlyList<Utterance> Hear(string script)
    {
        int[] sounds = [.. script.Split(' ').SelectMany(word => word[0] == '.' ? new int[int.Parse(word[1..], null)] : Enumerable.Repeat(SoundOf(word.TrimEnd('*')), word[^1] == '*' ? WordHops / 3 : WordHops).Concat(new int[4]))];
        return Transcriber.Transcribe(Model, [new short[(sounds.Length + 70) * Framing.Hop]], kernel: new Scripted(sounds));
    }

    /// <summary>Each accepted phrase as its word, amount and tags, with commas between them. A rejection is a question mark.</summary>
    public string Told(string script) =>
        string.Join(", ", Hear(script).Select(heard => heard.IsAccepted ? heard.Said.After(Model.Words[heard.BestWord]) : heard.TakesBack ? "taken back" : "?"));

    private int SoundOf(string word)
    {
        _sounds.AddRange(_sounds.Contains(word) ? [] : [word]);
        return _sounds.IndexOf(word);
    }

    private WordHmm HmmOf(string word)
    {
        const float Value = 64 * 64f / Row.Unit;
        int sound = SoundOf(word);
        var row = new Row([.. new float[Size], .. Enumerable.Range(0, SoundBits).Select(bit => (((sound >> bit) & 1) == 1 ? 2 : -2) * Gain / Value), .. new float[Size]], Gain * (1 - (2 * SoundBits)));

        // With more than half as many states as hops, a word that is said once is not heard twice.
        const int States = (WordHops / 2) + 1;
        return new WordHmm([.. Enumerable.Repeat(row, States)], new float[States], new float[States]);
    }

    private sealed class Scripted(int[] sounds) : ISignalKernel
    {
        private Search? _search;
        private int _hop;

        public void Load(Model model) => _search = new Search(model, VectorMatrix.Factory);

        public void Listen(byte[] pcm, int offset, int stride, short[] ring, int position, int[] activity)
        {
        }

        public void Score(short[] ring, int position, int frameIndex, short[] featuresQ6, byte[] codes, int[] costsQ8)
        {
            int sound = sounds.ElementAtOrDefault(_hop++ - 10);
            _search!.Step([(byte)Math.Min(sound, 1), (byte)(sound & 15), (byte)(sound >> Size), 0], frameIndex == 0, costsQ8);
        }
    }
}
