using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Words;

/// <summary>How closely a speaker's taught words must be matched.</summary>
internal static class Strictness
{
    /// <summary>The fit from which a word is accepted. Three takes say little of their own word's spread, so it rests mostly on all the words.</summary>
    public static double LeastFit(Trunk trunk, TaughtWord word, IEnumerable<TaughtWord> all)
    {
        double prior = Tune.O("prior", trunk.IsLight ? -5 : -2), priorWords = Tune.O("pw", 2);
        double[] fits = [.. all.Select(each => each.UsualFit).OfType<double>()];
        double usual = (fits.Sum() + (priorWords * prior)) / (fits.Length + priorWords);
        return double.Lerp(usual, word.UsualFit ?? usual, Tune.O("own", 0.25)) - Tune.O("sl", trunk.IsLight ? 2.2 : 2.5);
    }
}
