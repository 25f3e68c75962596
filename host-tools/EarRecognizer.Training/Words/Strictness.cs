using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Words;

/// <summary>How closely a speaker's taught words must be matched. A fit is a mean score for a step, in nats.</summary>
internal static class Strictness
{
    /// <summary>Three takes say little of their own word's spread, so the rest comes from all the words.</summary>
    private const double OwnShare = 0.25;

    /// <summary>The fit from which a word is accepted: the usual one, less some slack.</summary>
    public static double LeastFit(Trunk trunk, TaughtWord word, IEnumerable<TaughtWord> all)
    {
        // The fit of most speakers counts as so many more words. It says less where the trunk itself is the speaker's own.
        var (priorFit, priorWords, slack) = trunk.IsLight ? (-5, 2, 1.6) : (-2, 12, 3.0);
        double[] fits = [.. all.Select(each => each.UsualFit).OfType<double>()];
        double usual = (fits.Sum() + (priorWords * priorFit)) / (fits.Length + priorWords);
        return double.Lerp(usual, word.UsualFit ?? usual, OwnShare) - slack;
    }
}
