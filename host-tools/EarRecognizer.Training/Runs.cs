namespace EarRecognizer.Training;

internal static class Runs
{
    /// <summary>At most so many of the items, evenly spread.</summary>
    public static T[] Thinned<T>(IReadOnlyList<T> items, int most)
    {
        int kept = Math.Min(items.Count, most);
        return [.. Enumerable.Range(0, kept).Select(i => items[(int)((long)i * items.Count / kept)])];
    }

    /// <summary>The longest stretches of the numbers under <paramref name="count"/> for which something holds, each with the number after its last.</summary>
    public static IEnumerable<(int Start, int End)> Where(int count, Func<int, bool> holds)
    {
        for (int at = 0, start = 0; at <= count; at++)
        {
            if (at == count || !holds(at))
            {
                if (at > start)
                {
                    yield return (start, at);
                }

                start = at + 1;
            }
        }
    }
}
