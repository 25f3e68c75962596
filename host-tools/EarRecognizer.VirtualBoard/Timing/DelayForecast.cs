using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.VirtualBoard.Demo;
using EarRecognizer.VirtualBoard.Hardware;
using EarRecognizer.VirtualBoard.Sound;

namespace EarRecognizer.VirtualBoard.Timing;

/// <summary>How long a board will take to answer with a model, by a short run of the virtual board.</summary>
internal static class DelayForecast
{
    /// <summary>Words of the demo, of the usual length. A model that does not know one takes as long to reject it.</summary>
    private static readonly string[] Words = ["down", "left", "right"];

    /// <summary>The modelled time from a word's end to the robot's byte, or null if the model gave no answer.</summary>
    public static TimeSpan? Of(Model model, bool stock)
    {
        TimeSpan? delay = Words.Select(word => Of(model, stock, word)).FirstOrDefault(each => each > TimeSpan.Zero);

        // A grammar waits after a phrase that may go on, and the word that was tried need not be one.
        TimeSpan wait = TimeSpan.FromSeconds(1) * model.Graph.WaitHops.Where(hops => hops > 0).DefaultIfEmpty().Min() * Framing.Hop / Framing.SampleRate;
        return delay < wait ? delay + wait : delay;
    }

    /// <summary>Null too if the word is taken for a spotted stop, which is answered without waiting for its end.</summary>
    private static TimeSpan? Of(Model model, bool stock, string word)
    {
        short[] demo = DemoSpeech.Samples();
        int start = (int)(DemoSpeech.Script.First(said => said.Word == word).Start * Framing.SampleRate);
        short[] sound = demo[(start - (Framing.SampleRate * 7 / 10))..(start + (Framing.SampleRate * 3 / 2))];
        double wordEnd = (double)Levels.FindSpeech(Levels.ToFloats(sound)).End / Framing.SampleRate;

        // Asleep, the board would not answer. Nor would it obey a word that it takes too long over.
        var settings = new BoardSettings { [Setting.WakeWindowMs] = 0, [Setting.MaxDelayMs] = 0 };
        using var board = new SimulatedBoard(new BoardOptions { Stock = stock, Audio = new Recording(sound), Drive = VirtualDrive.Holding(model, settings) });
        TimeSpan? delay = null;
        board.Robot.Acted += acted => delay = acted.Reason is SendReason.Command or SendReason.Rejected && !(model.Version > 1 && acted.Code == model.StopCode)
            ? TimeSpan.FromSeconds(board.AudioSeconds(acted.Time) - wordEnd)
            : delay;
        board.RunToEnd();
        return delay;
    }
}
