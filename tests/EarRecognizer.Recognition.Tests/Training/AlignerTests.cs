using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Speech;
using EarRecognizer.Training.Words;

namespace EarRecognizer.Recognition.Tests;

public class AlignerTests
{
    private static readonly Dictionary<string, byte[]> Lexicon = new() { ["a"] = [0], ["i"] = [1], ["u"] = [2], ["e"] = [3], ["-"] = [] };

    [Theory]
    [InlineData(1, 6)]
    [InlineData(2, 9)]
    [InlineData(3, 10)]
    [InlineData(4, 10)]
    public void TheBestPathIsTheBestOfAllWithAndWithoutEachPause(int seed, int frames)
    {
        const float pauseCost = 4;
        var random = new Random(seed);
        float[] scores = [.. Enumerable.Range(0, frames * PhoneStates.Count).Select(at => (float)(3 * random.Gaussian()) + (at % PhoneStates.Count == 0 ? seed : 0))];
        var everyPath =
            from lead in (byte[][])[[], [0]]
            from pause in (byte[][])[[], [0]]
            from tail in (byte[][])[[], [0]]
            let states = (byte[])[.. lead, 1, 2, .. pause, 3, 4, .. tail]
            from path in Paths.All(frames, states.Length)
            select (States: Array.ConvertAll(path, state => states[state]), Score: path.Select((state, frame) => scores[(frame * PhoneStates.Count) + states[state]]).Sum() - (pauseCost * pause.Length));
        var chain = new StateChain(["a", "-", "i"], Lexicon);

        Assert.Equal(everyPath.MaxBy(path => path.Score).States, chain.StatesOn(chain.BestPath(scores, PhoneStates.Count).Path));
    }

    [Theory]
    [InlineData(1, 3)]
    [InlineData(2, 5)]
    public void ATaughtWordsPathIsTheNearestOfAll(int seed, int states)
    {
        var random = new Random(seed);
        float[][] Points(int count) => [.. Enumerable.Range(0, count).Select(_ => (float[])[random.NextSingle(), random.NextSingle()])];
        float[][] word = Points(11), means = Points(states);

        Assert.Equal(
            Paths.All(word.Length, states).MinBy(path => path.Select((state, step) => word[step].Zip(means[state], (a, b) => (a - b) * (a - b)).Sum()).Sum()),
            StateMeans.Path(word, means));
    }

    [Fact]
    public void StateMeansAreFoundAtAnyPace()
    {
        float[][] Word(params int[] lengths) => [.. lengths.SelectMany((length, state) => Enumerable.Repeat((float[])[state * state], length))];

        Assert.Equal([[0], [1], [4]], StateMeans.Fit([Word(2, 3, 7), Word(5, 4, 3), Word(4, 2, 4)], states: 3));
    }

    [Fact]
    public void WordsArePlacedFromNothingButTheirText()
    {
        var random = new Random(1);
        var sentences = Enumerable.Range(0, 40).Select(_ => Sentence([.. Lexicon.Keys.Take(4).OrderBy(_ => random.Next()).Take(2).Select(word => (word, ToneWords.Say(word, random.Next())))], random)).ToArray();
        Transcript[] transcripts = [.. sentences.Select(sentence => sentence.Transcript)];
        StateChain[] chains = [.. transcripts.Select(transcript => new StateChain(transcript.Words, Lexicon))];
        double MeanErrorHops(IEnumerable<(Take Take, IEnumerable<(int Start, int End)> Words)> found) => found.Average(each =>
            each.Words.Zip(sentences.First(sentence => sentence.Transcript.Take == each.Take).Places, (word, truth) => Math.Abs(word.Start - truth.Start) + Math.Abs(word.End - truth.End)).Average() / 2);

        int[][] paths = FlatStart.Align(transcripts, chains, [.. transcripts.Select(transcript => Cepstra.Of(transcript.Take.Samples))]);
        Assert.InRange(MeanErrorHops(paths.Select((path, i) => (transcripts[i].Take, chains[i].WordsOn(path).Select(word => (word.Start, word.End))))), 0, 3);

        // The network that takes over needs some hundreds of sentences to learn from, and is still rough then. A word lasts 16 hops.
        var aligner = new Aligner(Enumerable.Repeat(transcripts, 10).SelectMany(copies => copies), Lexicon);
        Spoken[] aligned = new Aligner(transcripts, Lexicon).Align(aligner.Bootstrap(seed: 1, IWorkLog.None));
        Assert.InRange(MeanErrorHops(aligned.Select(spoken => (spoken.Take, spoken.Words.Select(word => (word.LoudStart, word.LoudEnd))))), 0, 9);
    }

    [SkippableFact]
    public void TheShippedTrunkPlacesSynthesizedWordsAndFindsTheSentenceWithTheWrongText()
    {
        string[] words = ["yes", "left", "seven", "stop"];
        var (transcript, places) = Sentence([.. words.Select(word => (word, SynthesizedVoice.Say(word, take: 1)))], new Random(1));
        var aligner = new Aligner([transcript with { Words = [.. words.Reverse()] }, .. Enumerable.Repeat(transcript, 50)], Transcript.Pronounce(words, "en"));
        Spoken[] aligned = aligner.Align(NetworkImporter.Import(Trunk.Of(Trunk.Shipped), wordCount: 0, new Random(1)));

        // One sentence in fifty is left out.
        Assert.Equal(Enumerable.Repeat(words, 50), aligned.Select(spoken => spoken.Words.Select(word => word.Text).ToArray()));
        Assert.All(aligned[0].Words, (word, index) => Assert.InRange((word.Start + word.End) / 2.0, places[index].Start, places[index].End));
    }

    [Fact]
    public void RecordingsTooShortForTheirTextAreExplained() => Assert.Contains(
        "long enough", Assert.Throws<UserException>(() => new Aligner([new Transcript(new Take(new Clip("", "", ""), new short[600]), ["a", "i"])], Lexicon)).Message);

    /// <summary>Half of the words follow the one before with no pause. The places are in hops.</summary>
    private static (Transcript Transcript, (double Start, double End)[] Places) Sentence((string Text, short[] Samples)[] words, Random random)
    {
        List<double> sound = [.. new double[random.Next(1200, 2400)]];
        List<(double, double)> places = [];
        foreach (var (_, samples) in words)
        {
            places.Add(((double)sound.Count / Framing.Hop, (double)(sound.Count + samples.Length) / Framing.Hop));
            sound.AddRange([.. samples, .. new double[random.Next(2) * random.Next(800, 2400)]]);
        }

        short[] heard = ((double[])[.. sound, .. new double[1200]]).Plus(Signals.Noise(9, 20, random.Next())).Pcm();
        return (new Transcript(new Take(new Clip("sentence", "", ""), heard), [.. words.Select(word => word.Text)]), [.. places]);
    }
}
