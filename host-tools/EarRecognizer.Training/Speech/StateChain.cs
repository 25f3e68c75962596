namespace EarRecognizer.Training.Speech;

/// <summary>The states of a sentence in their order, with a silence that may be passed over before, between and after its words.</summary>
internal sealed class StateChain
{
    private const int NoWord = -1;

    /// <summary>What it costs to pause between two words, in nats, so that the closure of a "t" is not taken for a pause.</summary>
    private const float PauseCost = 4;

    private readonly byte[] _states;
    private readonly int[] _wordOf;
    private readonly string[] _words;

    public StateChain(IEnumerable<string> words, IReadOnlyDictionary<string, byte[]> lexicon)
    {
        _words = [.. words.Where(word => lexicon[word].Length > 0)];
        (byte State, int Word)[] links =
        [
            (PhoneStates.Silence, NoWord),
            .. _words.SelectMany((word, index) => PhoneStates.Of(lexicon[word]).Select(state => (state, index)).Append((PhoneStates.Silence, NoWord))),
        ];
        _states = Array.ConvertAll(links, link => link.State);
        _wordOf = Array.ConvertAll(links, link => link.Word);
    }

    /// <summary>Whether a recording of this length can hold the sentence.</summary>
    public bool Fits(int frames) => _words.Length > 0 && frames >= _states.Length;

    public byte[] StatesOn(int[] path) => Array.ConvertAll(path, link => _states[link]);

    public IEnumerable<(string Text, int Start, int End)> WordsOn(int[] path) =>
        path.Index().Where(step => _wordOf[step.Item] != NoWord).GroupBy(step => _wordOf[step.Item]).Select(word => (_words[word.Key], word.First().Index, word.Last().Index + 1));

    /// <summary>The first guess: the words' states share the frames from <paramref name="start"/> to <paramref name="end"/> evenly.</summary>
    public int[] EvenPath(int frames, int start, int end)
    {
        int[] spoken = [.. Enumerable.Range(0, _states.Length).Where(link => _wordOf[link] != NoWord)];
        return [.. Enumerable.Range(0, frames).Select(frame => frame < start ? 0 : frame >= end ? _states.Length - 1 : spoken[(frame - start) * spoken.Length / (end - start)])];
    }

    /// <summary>Viterbi's search. The misfit is how far the path's states lie under each frame's best, on average over the words.</summary>
    /// <param name="scores">The log-likelihood of each state, <paramref name="width"/> values a frame.</param>
    public (int[] Path, double Misfit) BestPath(ReadOnlySpan<float> scores, int width)
    {
        const float unreached = -1e30f;
        int frames = scores.Length / width, links = _states.Length;
        var steps = new byte[frames * links];
        var totals = new float[links];
        Array.Fill(totals, unreached, 1, links - 1);
        for (int frame = 0; frame < frames; frame++)
        {
            ReadOnlySpan<float> row = scores.Slice(frame * width, width);
            for (int link = links - 1; link >= 0; link--)
            {
                float stayed = totals[link], entered = link < 1 ? unreached : totals[link - 1] - (_wordOf[link] == NoWord && link < links - 1 ? PauseCost : 0);
                float skipped = link > 1 && _wordOf[link - 1] == NoWord ? totals[link - 2] : unreached;
                float best = float.MaxNative(stayed, float.MaxNative(entered, skipped));
                steps[(frame * links) + link] = (byte)(best == stayed ? 0 : best == entered ? 1 : 2);
                totals[link] = best + row[_states[link]];
            }
        }

        var path = new int[frames];
        double misfit = 0;
        for (int frame = frames - 1, link = totals[^1] >= totals[^2] ? links - 1 : links - 2; frame >= 0; link -= steps[(frame-- * links) + link])
        {
            path[frame] = link;
            ReadOnlySpan<float> row = scores.Slice(frame * width, PhoneStates.Count);
            misfit += System.Numerics.Tensors.TensorPrimitives.Max(row) - row[_states[link]];
        }

        return (path, misfit / Math.Max(1, path.Count(link => _wordOf[link] != NoWord)));
    }
}
