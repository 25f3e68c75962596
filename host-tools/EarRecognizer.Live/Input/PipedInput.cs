using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;

namespace EarRecognizer.Live.Input;

/// <summary>Sound from standard input, and then the quiet in which its last word ends.</summary>
internal sealed class PipedInput : SoundInput
{
    /// <param name="blocks">It may block for ever, so its thread is never waited for.</param>
    public PipedInput(IEnumerable<short[]> blocks) => new Thread(() => Gather(blocks)) { IsBackground = true, Name = "input" }.Start();

    public override string Name => StandardInput.Name;

    public override string Remedy => "Check the program that writes it.";

    public override double StartMs => double.PositiveInfinity;

    private void Gather(IEnumerable<short[]> blocks)
    {
        try
        {
            foreach (short[] block in Padding.Pad(blocks))
            {
                if (!Add(block, canWait: true))
                {
                    return;
                }
            }

            End();
        }
        catch (Exception error)
        {
            End(error);
        }
    }
}
