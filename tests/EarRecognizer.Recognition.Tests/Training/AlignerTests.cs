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
        var sentences = Enumerable.Range(0, 80).Select(index => Sentence([.. Lexicon.Keys.Take(4).OrderBy(_ => random.Next()).Take(3).Select(word => (word, ToneWords.Say(word, random.Next())))], random)).ToArray();
        var aligner = new Aligner(sentences.Select(sentence => sentence.Transcript), Lexicon);
        Spoken[] aligned = aligner.Align(aligner.Bootstrap(seed: 1, IWorkLog.None));

        Assert.InRange(aligned.SelectMany(spoken => Errors(spoken, sentences.First(sentence => ReferenceEquals(sentence.Transcript.Take, spoken.Take)).Places)).Average(), 0, 1.5);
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

    private static IEnumerable<double> Errors(Spoken spoken, (double Start, double End)[] places) =>
        spoken.Words.Zip(places).SelectMany(word => (double[])[Math.Abs(word.First.LoudStart - word.Second.Start), Math.Abs(word.First.LoudEnd - word.Second.End)]);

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
