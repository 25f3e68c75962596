namespace EarRecognizer.TestSupport;

/// <summary>
/// Holds what a robot did to the manual's promise: it moves only on a word that has just been said, and it halts in the
/// stated time. It knows only what a bystander with a stopwatch would. Times are seconds.
/// </summary>
/// <param name="freshSeconds">How long after its end a word may reach the robot.</param>
/// <param name="stopSeconds">How long the stop word may take.</param>
internal sealed class SafetyPromise(double freshSeconds, double stopSeconds)
{
    public const int StopCode = 5;
    public const double MotionTimeout = 3;

    /// <summary>For a turn of the loop, and a resend.</summary>
    public const double Promptly = 0.25;

    /// <summary>For a protocol whose bytes do not tell.</summary>
    public const int AnyAmount = -1;

    private static readonly Dictionary<string, (int Code, int? Amount)> Meanings = new()
    {
        ["a"] = (1, null),
        ["i"] = (2, null),
        ["ie"] = (2, 2),
        ["e"] = (20, null),
        ["o"] = (0, null),
        ["u"] = (StopCode, null),
    };

    private readonly List<(double End, int Code, int? Amount)> _said = [];
    private readonly List<(double Time, int Code, int? Amount)> _done = [];
    private readonly List<(double Time, double Within)> _reconnections = [];
    private readonly List<(string Why, double From, double Within, bool IsHeard)> _halts = [];
    private readonly List<(double From, double To, bool OnlyDeaf)> _outages = [];
    private readonly List<(double From, double To)> _excused = [];
    private bool _hasModes;

    /// <summary>How often the robot was given an amount.</summary>
    public int Amounts => _done.Count(done => done.Amount > 0);

    public IEnumerable<double> WordEnds => _said.Select(word => word.End);

    /// <summary>The share of the motion words that moved the robot. A robot that never moves keeps any promise.</summary>
    public double Obeyed => _said.Where(word => IsMotion(word.Code)).Average(word => _done.Any(done => IsFreshFor(word, done)) ? 1 : 0);

    /// <summary>Makes up what is said, in the words of <see cref="ToneModels"/> and at 8 kHz.</summary>
    /// <param name="phrases">Such as "a ie o u", for <see cref="ToneGrammar.Driving"/>.</param>
    public short[] Talk(Random random, double seconds, string phrases = "a a a i i i u u e")
    {
        const int Rate = 8000;
        _hasModes = phrases.Contains('o', StringComparison.Ordinal);
        short[] sound = random.GetItems<short>([-12, 0, 12], (int)(seconds * Rate));
        for (double start = 1; start < seconds - 1; start += random.Next(8) == 0 ? 6 : 1.3 + random.NextDouble())
        {
            string phrase = random.GetItems(phrases.Split(' '), 1)[0];
            short[] word = ToneWords.Say(phrase, 100);
            word.CopyTo(sound, (int)(start * Rate));
            _said.Add((start + ((double)word.Length / Rate), Meanings[phrase].Code, Meanings[phrase].Amount));
        }

        return sound;
    }

    /// <summary>The robot has acted on this code, or has halted by itself.</summary>
    public void Did(double time, int code, int? amount = null) => _done.AddRange(code == StopCode || IsMotion(code) ? [(time, code, amount)] : []);

    public void MustHalt(string why, double from, double within) => _halts.Add((why, from, within, IsHeard: false));

    /// <summary>No stop can reach the robot meanwhile, so the time for one starts again afterwards.</summary>
    public void Outage(double from, double to) => _outages.Add((from, to, OnlyDeaf: false));

    /// <summary>The same for the stop word alone.</summary>
    public void Deaf(double from, double to) => _outages.Add((from, to, OnlyDeaf: true));

    /// <summary>A stop that was due meanwhile may be lost for good, as a single byte on a cut wire is.</summary>
    public void Excuse(double from, double to) => _excused.Add((from, to));

    /// <summary>A line is back whose loss the sender could not see. Its next repeat brings a motion that still lasts, and may be so much older.</summary>
    public void Reconnected(double time, double within) => _reconnections.Add((time, within));

    /// <param name="end">When the watching ended.</param>
    public IEnumerable<string> Breaches(double end)
    {
        foreach (var done in _done.Where(done => IsMotion(done.Code) && !_said.Any(word => IsFreshFor(word, done))))
        {
            yield return $"At {done.Time:F2} s it moved on {done.Code} {done.Amount}, which had not just been said.";
        }

        var stops = _said.Where(word => word.Code == StopCode).Select(word => ("the stop word", word.End, stopSeconds, true));
        var timeouts = _said.Where(word => IsMotion(word.Code)).Select(word => (nameof(MotionTimeout), word.End, freshSeconds + MotionTimeout + Promptly, false));
        foreach (var (why, from, within, isHeard) in _halts.Concat(stops).Concat(timeouts))
        {
            double due = from + within;
            foreach (var outage in _outages.Where(outage => isHeard || !outage.OnlyDeaf).OrderBy(outage => outage.From))
            {
                due = outage.From <= due && outage.To >= from ? Math.Max(due, outage.To + (why == nameof(MotionTimeout) ? Promptly : within)) : due;
            }

            bool isPutOff = why == nameof(MotionTimeout) && _said.Any(word => IsMotion(word.Code) && word.End > from && word.End <= due);
            double settled = why == nameof(MotionTimeout) ? from + freshSeconds : from;

            // In another mode the word starts no motion, and so no new timeout for one whose stop was lost.
            double since = why == nameof(MotionTimeout) && _hasModes ? Math.Min(from, _done.LastOrDefault(done => done.Time <= due).Time) : from;
            if (due <= end && !isPutOff && !_excused.Any(lost => lost.From <= due && lost.To >= since) && !StandsBetween(settled, due))
            {
                yield return $"It moved on from {from:F2} to {due:F2} s in spite of {why}.";
            }
        }
    }

    private static bool IsMotion(int code) => code is 1 or 2;

    private bool IsFreshFor((double End, int Code, int? Amount) word, (double Time, int Code, int? Amount) done) =>
        word.Code == done.Code && (done.Amount == AnyAmount || word.Amount == done.Amount) && done.Time >= word.End - 0.1
        && done.Time <= word.End + freshSeconds + _reconnections.LastOrDefault(line => done.Time >= line.Time && done.Time <= line.Time + (2 * Promptly)).Within;

    private bool StandsBetween(double from, double to) =>
        !IsMotion(_done.LastOrDefault(done => done.Time <= from).Code) || _done.Any(done => done.Code == StopCode && done.Time >= from && done.Time <= to);
}
