namespace EarRecognizer.Training;

internal static class Reach
{
    /// <summary>The starts, and all that can be reached from them in any number of steps.</summary>
    public static HashSet<T> From<T>(IEnumerable<T> starts, Func<T, IEnumerable<T>> next)
    {
        var (reached, waiting) = (new HashSet<T>(), new Queue<T>(starts));
        while (waiting.TryDequeue(out T? place))
        {
            foreach (T after in reached.Add(place) ? next(place) : [])
            {
                waiting.Enqueue(after);
            }
        }

        return reached;
    }
}
