namespace EarRecognizer.Audio;

/// <summary>
/// Compares names in any case, whatever their language. I is the capital of i, and in Turkish of ı, where İ is that of i.
/// So IŞIK matches ışık and İLERİ matches ileri, while kır and kir stay two words.
/// </summary>
internal sealed class AnyCase : StringComparer
{
    private AnyCase()
    {
    }

    public static StringComparer Comparer { get; } = new AnyCase();

    public override bool Equals(string? x, string? y) => x is null || y is null
        ? x == y
        : OrdinalIgnoreCase.Equals(WithOneI(x), WithOneI(y)) && !Undoubled(x).Zip(Undoubled(y)).Any(pair => pair is ('ı', 'i' or 'İ') or ('i' or 'İ', 'ı') or ('I', 'İ') or ('İ', 'I'));

    public override int GetHashCode(string obj) => OrdinalIgnoreCase.GetHashCode(WithOneI(obj));

    public override int Compare(string? x, string? y) => Equals(x, y) ? 0 : OrdinalIgnoreCase.Compare(x, y);

    private static string WithOneI(string name) => Undoubled(name).Replace('ı', 'i').Replace('İ', 'i');

    // Programs that know no Turkish lower İ to an i with a second dot.
    private static string Undoubled(string name) => name.Replace("i\u0307", "i", StringComparison.Ordinal);
}
