using EarRecognizer.Audio.Simulation;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Fitting;

/// <summary>How often a word may be accepted where it was not said.</summary>
/// <param name="PerHourOfTalk">In sentences that follow each other closely.</param>
/// <param name="ShareOfWords">Of the other words, near words and hesitations of the scenes.</param>
/// <param name="ShareOfSounds">Of their everyday sounds.</param>
internal readonly record struct FalseRate(double PerHourOfTalk, double ShareOfWords, double ShareOfSounds);

/// <summary>Finds for each word the least evidence from which the firmware's own recognizer keeps to a <see cref="FalseRate"/>.</summary>
internal sealed class Thresholds
{
    // The range of the search, in bits of evidence. A lower threshold also favours a word over its rivals, and a command
    // that needed less than even odds would win over the stop word.
    private const double LeastCommandBits = 0;
    private const double LeastStopBits = -4;
    private const double MostBits = 8;
    private const int Halvings = 7;

    private const int MostSentences = 3000;
    private const int SentencesPerRecording = 20;
    private const int PauseSamples = Framing.SampleRate * 3 / 10;
    private const double VoiceDb = 66;

    private readonly Material _talk;
    private readonly Material _words;
    private readonly Material _sounds;

    /// <param name="heldOut">It makes scenes of voices and sounds that the network has not learnt from.</param>
    public Thresholds(ExampleMaker heldOut, int scenes, int seed)
    {
        Material Scenes(Cast cast, int stream)
        {
            (short[] Samples, int Parts)[] made = InParallel.Map(scenes / 2, index => (heldOut with { Cast = cast }).WithoutCommands(RandomExtensions.Seeded(seed, stream, index)));
            return new Material([.. made.Select(scene => new CodedRecording(scene.Samples))], made.Sum(scene => scene.Parts));
        }

        Spoken[] sentences = Runs.Thinned([.. heldOut.Cast.Talk.Where(sentence => heldOut.Labeller.LabelOf(sentence.Words) == WordTrial.NoWord)], MostSentences);
        _talk = new Material(
            [.. sentences.Chunk(SentencesPerRecording).Select(some => new CodedRecording(Joined(some)))], sentences.Sum(sentence => (double)sentence.Take.Samples.Length + PauseSamples) / Framing.SampleRate / 3600);
        _words = Scenes(heldOut.Cast with { Sounds = [] }, stream: -3);
        _sounds = Scenes(new Cast { Sounds = heldOut.Cast.Sounds }, stream: -4);
    }

    /// <summary>The words with their thresholds built in.</summary>
    public WordHmm[] Fit(Trunk trunk, Vocabulary words, IReadOnlyList<WordHmm> hmms, FalseRate command, FalseRate stop, IWorkLog log)
    {
        const string stage = "Fitting the thresholds";
        double[] least = [.. hmms.Select((_, word) => word == words.StopWord ? LeastStopBits : LeastCommandBits)], most = [.. hmms.Select(_ => MostBits)];
        WordHmm[] From(double[] bits) => [.. hmms.Select((hmm, word) => trunk.Evidence.AcceptedFrom(hmm, bits[word], word == words.StopWord))];
        for (int halving = 0; halving < Halvings; halving++)
        {
            log.Progress(stage, halving, Halvings);
            double[] middle = [.. least.Zip(most, (low, high) => (low + high) / 2)];
            foreach (var (word, (inTalk, inWords, inSounds)) in Count(trunk, words, From(middle)).Index())
            {
                FalseRate allowed = word == words.StopWord ? stop : command;
                bool keepsTo = _talk.Allows(inTalk, allowed.PerHourOfTalk) && _words.Allows(inWords, allowed.ShareOfWords) && _sounds.Allows(inSounds, allowed.ShareOfSounds);
                (keepsTo ? most : least)[word] = middle[word];
            }
        }

        log.Progress(stage, Halvings, Halvings);
        foreach (var (word, (inTalk, inWords, inSounds)) in Count(trunk, words, From(most)).Index())
        {
            log.Note(FormattableString.Invariant(
                $"'{words.Words[word].Text}' needs {most[word]:0.0} bits of evidence. It is then heard for {inWords} of {_words.Size} other words, for {inSounds} of {_sounds.Size} sounds, and {inTalk} times in {_talk.Size:0.0} hours of talk."));
        }

        return From(most);
    }

    private static short[] Joined(Spoken[] sentences) => [.. sentences.SelectMany(sentence =>
        Levels.ToSamples(Levels.ToFloats(sentence.Take.Samples), VoiceDb - (10 * Math.Log10(sentence.Power + 1))).Concat(new short[PauseSamples]))];

    private IEnumerable<(int InTalk, int InWords, int InSounds)> Count(Trunk trunk, Vocabulary words, WordHmm[] hmms)
    {
        Model model = trunk.With("", "", words, hmms).Build();
        ILookup<int, int> inTalk = _talk.AcceptedBy(model), inWords = _words.AcceptedBy(model), inSounds = _sounds.AcceptedBy(model);
        return hmms.Select((_, word) => (inTalk[word].Count(), inWords[word].Count(), inSounds[word].Count()));
    }

    /// <param name="Size">In hours, words or sounds.</param>
    private sealed record Material(CodedRecording[] Recordings, double Size)
    {
        public bool Allows(int count, double rate) => count <= Math.Ceiling(rate * Size);

        public ILookup<int, int> AcceptedBy(Model model) => InParallel.Map(Recordings, recording => recording.AcceptedBy(model).ToArray()).SelectMany(words => words).ToLookup(word => word);
    }
}
