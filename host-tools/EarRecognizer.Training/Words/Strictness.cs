using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Words;

/// <summary>How closely a speaker's taught words must be matched. A fit is a mean score for a step, in nats.</summary>
internal static class Strictness
{
    /// <summary>The fit of most speakers counts as this many more words.</summary>
    private const int PriorWords = 12;

    /// <summary>Three takes say little of their own word's spread, so the rest comes from all the words.</summary>
    private const double OwnShare = 0.25;

    /// <summary>The fit from which a word is accepted: the usual one, less some slack.</summary>
    public static double LeastFit(Trunk trunk, TaughtWord word, IEnumerable<TaughtWord> all)
    {
        var (priorFit, slack) = trunk.IsLight ? (-5, 2.0) : (-2, 2.9);
        double[] fits = [.. all.Select(each => each.UsualFit).OfType<double>()];
        double usual = (fits.Sum() + (PriorWords * priorFit)) / (fits.Length + PriorWords);
        return double.Lerp(usual, word.UsualFit ?? usual, OwnShare) - slack;
    }
}
