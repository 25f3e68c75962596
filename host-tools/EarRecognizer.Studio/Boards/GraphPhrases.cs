using EarRecognizer.Core;
using EarRecognizer.Training;

namespace EarRecognizer.Studio.Boards;

/// <summary>Reads back from a model's graph what can be said, since its file does not keep the grammar's text.</summary>
internal sealed class GraphPhrases
{
    /// <summary>Bounds the time. A grammar may have millions of phrases, and with a repeat they never end.</summary>
    private const int MostPaths = 500;

    private readonly Model _model;
    private readonly ILookup<int, Arc> _leaving;
    private readonly ILookup<int, int> _arriving;

    public GraphPhrases(Model model)
    {
        // A restart begins another phrase, and an HMM without a word is a pause or a hesitation.
        Arc[] arcs = [.. model.Graph.Arcs.Where(arc => !arc.Restarts && arc.From > model.WordCount && (arc.Hmm == Arc.None || arc.Label != Arc.None))];
        (_model, _leaving, _arriving) = (model, arcs.ToLookup(arc => arc.From), arcs.ToLookup(arc => arc.To, arc => arc.From));
    }

    /// <summary>The shortest phrases for one of the model's words in a mode, with a number as its range.</summary>
    public (IReadOnlyList<string[]> Phrases, bool AreAll) Of(int word, int mode)
    {
        int start = _model.Graph.ModeStarts[mode];
        HashSet<int> useful = Reach.From([word], node => _arriving[node]);
        List<string[]> phrases = _model.IsSpotted(word) ? [[_model.Words[word]]] : [];
        var waiting = new Queue<(int Node, string[] Said)>([(start, [])]);
        for (int paths = 0; paths < MostPaths && waiting.TryDequeue(out (int Node, string[] Said) path); paths++)
        {
            phrases.AddRange(path.Node == word ? [path.Said] : []);
            foreach (var (to, text) in _leaving[path.Node].Select(arc => Follow(arc, start)).Where(step => useful.Contains(step.To)))
            {
                waiting.Enqueue((to, text is null ? path.Said : [.. path.Said, text]));
            }
        }

        return ([.. phrases.DistinctBy(phrase => string.Join(' ', phrase)).OrderBy(phrase => phrase.Length)], waiting.Count == 0);
    }

    private (int To, string? Text) Follow(Arc arc, int start)
    {
        if (arc.Label != Arc.None)
        {
            return (arc.To, arc.Hmm == Arc.None ? null : _model.Labels[arc.Label]);
        }

        // Within a phrase, an arc that says nothing either ends it or opens a number, whose words lead to the arc with its range.
        Arc? range = arc.From == start ? null : Reach.From([arc.To], node => _leaving[node].Where(next => next.Plus != Trail.HasAmount).Select(next => next.To))
            .SelectMany(node => _leaving[node]).FirstOrDefault(next => next.Plus == Trail.HasAmount);
        return range is null ? (arc.To, null) : (range.To, FormattableString.Invariant($"{range.LeastAmount}–{range.MostAmount}"));
    }
}
