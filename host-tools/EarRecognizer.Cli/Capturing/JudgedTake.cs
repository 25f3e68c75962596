using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.BoardClient;

namespace EarRecognizer.Cli.Capturing;

/// <param name="Name">As in JSON.</param>
internal sealed record TakeFlag(string Name, string Advice)
{
    public static TakeFlag Quiet { get; } = new("quiet", "too quiet: speak up, or raise the gain (a board's with 'ear config')");

    public static TakeFlag Clipped { get; } = new("clipped", "clipped: speak more softly, or lower the gain (a board's with 'ear config')");

    public static TakeFlag CutOff { get; } = new("cut-off", "cut off: say one short word, with a pause before and after");
}

/// <summary>A take from the board, and what is wrong with it.</summary>
internal sealed record JudgedTake(BoardTake Take, IReadOnlyList<TakeFlag> Flags)
{
    public double Seconds => Math.Round((double)Take.Samples.Length / AudioFile.SampleRate, 2);

    public int Peak => Math.Max(1, Take.Samples.DefaultIfEmpty().Max(sample => Math.Abs((int)sample)));

    public double PeakDb => Math.Round(20 * Math.Log10(Peak / (double)-short.MinValue), 1);

    public string Advice => string.Join("; ", Flags.Select(flag => flag.Advice));

    public static JudgedTake Of(BoardTake take)
    {
        (bool Holds, TakeFlag Flag)[] tests =
        [
            (TakeFaults.IsTooQuiet(take.Samples), TakeFlag.Quiet),
            (TakeFaults.IsClipped(take.Samples), TakeFlag.Clipped),
            (!take.Header.IsWhole || TakeFaults.IsCutOff(take.Samples), TakeFlag.CutOff),
        ];
        return new JudgedTake(take, [.. tests.Where(test => test.Holds).Select(test => test.Flag)]);
    }
}
