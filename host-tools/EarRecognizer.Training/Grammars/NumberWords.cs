using System.Globalization;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Grammars;

/// <summary>The ways in which people say a number: "ninety", "one eighty", "a hundred and five", "four five". In other languages than English, digit by digit.</summary>
/// <remarks>Numbers outside the range are heard too, and then refused. Otherwise they would pass for the nearest within it.</remarks>
internal sealed class NumberWords(Number number, bool isEnglish, Func<int> newPlace)
{
    private static readonly string[] Digits = "zero one two three four five six seven eight nine".Split(' ');
    private static readonly string[] Teens = "ten eleven twelve thirteen fourteen fifteen sixteen seventeen eighteen nineteen".Split(' ');
    private static readonly string[] Tens = "twenty thirty forty fifty sixty seventy eighty ninety".Split(' ');

    private readonly List<Step> _steps = [];

    /// <summary>The English words that are a part of a number's value, the digits first.</summary>
    public static string[] English { get; } = [.. Digits, "oh", .. Teens, .. Tens, "hundred"];

    public IEnumerable<Step> Between(int from, int to)
    {
        int start = newPlace(), whole = newPlace(), length = number.Most.ToString(CultureInfo.InvariantCulture).Length;
        _steps.Add(new Step(from, start));
        List<int> afterDigits = [];
        foreach (int digit in Enumerable.Range(0, length))
        {
            afterDigits.Add(digit == length - 1 ? whole : newPlace());
            AddDigit(digit == 0 ? start : afterDigits[^2], afterDigits[^1], isFirst: digit == 0);
        }

        IEnumerable<int> ends = isEnglish ? afterDigits.Concat(AddWords(start, afterDigits[0], whole, length)) : afterDigits;
        _steps.AddRange(ends.Distinct().Select(end => new Step(end, to) { Range = (number.Least, number.Most) }));
        return _steps.Select(step => step with { IsOfNumber = true });
    }

    private void AddDigit(int from, int to, bool isFirst)
    {
        IEnumerable<(string Word, int Value)> digits = Digits.Select((word, value) => (isEnglish ? word : value.ToString(CultureInfo.InvariantCulture), value));
        _steps.AddRange((isEnglish && !isFirst ? digits.Append(("oh", 0)) : digits).Select(digit => new Step(from, to, digit.Item1) { Times = isFirst ? 1 : 10, Plus = digit.Item2 }));
    }

    /// <summary>Returns the further places at which the number may end.</summary>
    private int[] AddWords(int start, int afterDigit, int whole, int length)
    {
        int beforeTens = length < 3 ? start : newPlace(), afterTens = length < 2 ? whole : newPlace();
        _steps.AddRange(Teens.Select((word, index) => new Step(beforeTens, whole, word) { Plus = 10 + index }));
        _steps.AddRange(Tens.Select((word, index) => new Step(beforeTens, afterTens, word) { Plus = 20 + (10 * index) }));
        if (length < 2)
        {
            return [];
        }

        int beforeUnit = length < 3 ? afterTens : newPlace();
        _steps.AddRange(Digits.Index().Skip(1).Select(unit => new Step(beforeUnit, whole, unit.Item) { Plus = unit.Index }));
        if (length < 3)
        {
            return [afterTens];
        }

        int afterA = newPlace(), afterHundred = newPlace(), afterAnd = newPlace();
        _steps.AddRange(
        [
            new(start, beforeTens), new(afterDigit, beforeTens) { Times = 100 }, new(afterTens, beforeUnit),
            new(start, afterA, "a"), new(start, afterA), new(afterA, afterHundred, "hundred") { Plus = 100 }, new(afterDigit, afterHundred, "hundred") { Times = 100 },
            new(afterHundred, afterAnd, "and"), new(afterHundred, afterAnd), new(afterAnd, beforeTens), new(afterAnd, beforeUnit),
        ]);
        return [afterTens, afterHundred];
    }
}
