using EarRecognizer.Audio;
using EarRecognizer.Common;
using EarRecognizer.Templates.SubbaRao;

namespace EarRecognizer.Templates.Comparing;

internal sealed record Trial(string Said, WordMatch Match);

/// <param name="ProcessorTime">Spent on analysing and matching the tests, over all cores.</param>
internal sealed record MethodResult(IMethod Method, IReadOnlyList<string> Words, IReadOnlyList<Trial> Trials, TimeSpan ProcessorTime)
{
    /// <summary>The share whose nearest word is the right one, rejected or not.</summary>
    public double Accuracy => Share(trial => trial.Match.Best == trial.Said);

    public double Rejected => Share(trial => !trial.Match.Accepted);

    /// <summary>The share that was accepted as another word.</summary>
    public double Wrong => Share(trial => trial.Match.Accepted && trial.Match.Best != trial.Said);

    public double PerformanceIndex => Pix.Of(Trials.Select(trial => (trial.Said, trial.Match)), Words);

    public double MillisecondsPerWord => ProcessorTime.TotalMilliseconds / Trials.Count;

    public double DistancesPerWord => Trials.Average(trial => trial.Match.Work);

    /// <summary>The commonest first.</summary>
    public IEnumerable<(string Said, string Heard, int Count)> Confusions => Trials
        .Where(trial => trial.Match.Best is { } best && best != trial.Said)
        .CountBy(trial => (trial.Said, Heard: trial.Match.Best!))
        .OrderByDescending(entry => entry.Value)
        .Select(entry => (entry.Key.Said, entry.Key.Heard, entry.Value));

    private double Share(Func<Trial, bool> counts) => (double)Trials.Count(counts) / Trials.Count;
}

/// <summary>Runs methods on the same training and test recordings.</summary>
internal sealed class Comparison
{
    public Comparison(IReadOnlyList<Example> training, IReadOnlyList<Example> tests, IWorkLog log)
    {
        Words = [.. training.Select(example => example.Word).Distinct()];
        Training = training;

        // A folder named "Stop" holds the word "stop", as it would on Windows and macOS.
        string Trained(string word) => Words.Contains(word) ? word : Words.FirstOrDefault(known => AnyCase.Comparer.Equals(known, word), word);
        tests = [.. tests.Select(test => test with { Clip = test.Clip with { Word = Trained(test.Word) } })];
        Tests = [.. tests.Where(test => Words.Contains(test.Word))];
        string[] tested = [.. tests.Select(test => test.Word).Distinct()];
        if (Tests.Count == 0)
        {
            throw new UserException($"The two folders share no word: one has {Quote(Words)}, the other {Quote(tested)}. Give their subfolders the same names.");
        }

        if (tested.Except(Words).Any())
        {
            log.Warn($"There is no training take of {Quote(tested.Except(Words))}, so those tests are left out. Add takes to the training folder.");
        }

        if (Words.Except(tested).Any())
        {
            log.Warn($"There is no test take of {Quote(Words.Except(tested))}, so it is only a rival to the other words. Add takes to the test folder.");
        }

        if (Tests.IntersectBy(training.Select(example => Path.GetFullPath(example.Clip.Path)), test => Path.GetFullPath(test.Clip.Path)).Any())
        {
            log.Warn("Some tests are also training takes, so the figures will be too good. Test on other recordings.");
        }
    }

    public IReadOnlyList<string> Words { get; }

    public IReadOnlyList<Example> Training { get; }

    public IReadOnlyList<Example> Tests { get; }

    public MethodResult Run(IMethod method, IWorkLog log)
    {
        if (Examples.Shortfall(method, Training) is { } shortfall)
        {
            throw new UserException(shortfall);
        }

        WordMatcher match = method.Train(Training);

        // Neither reading files nor compiling the code belongs in the time of a word.
        Tests.AsParallel().ForAll(test => test.Sound.At(method.SampleRate));
        match(Tests[0].Sound);

        TimeSpan before = Environment.CpuUsage.TotalTime;
        int done = 0;
        Trial[] trials = [.. Tests.AsParallel().AsOrdered().Select(test =>
        {
            var trial = new Trial(test.Word, match(test.Sound));
            log.Progress(method.Name, Interlocked.Increment(ref done), Tests.Count);
            return trial;
        })];
        return new MethodResult(method, Words, trials, Environment.CpuUsage.TotalTime - before);
    }

    private static string Quote(IEnumerable<string> words) => string.Join(", ", words.Take(10).Select(word => $"'{word}'")) + (words.Skip(10).Any() ? " and more" : "");
}
