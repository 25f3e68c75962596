using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Fitting;

/// <summary>One HMM in floating point, as costs in bits.</summary>
/// <param name="Outputs">By stream, code and state.</param>
internal sealed record HmmCosts(double[] Enter, double[] Stay, double[][][] Outputs)
{
    /// <summary>
    /// Rounds the words and then the other models to the firmware's tables. A cost that every state of
    /// every HMM pays for a code decides nothing, so it is taken off to leave the byte its full range.
    /// </summary>
    public static TableHmms Round(IReadOnlyList<HmmCosts> hmms, int otherCount)
    {
        const double stepsPerBit = 256 >> OutputCosts.TableShift;
        var outputsQ3 = new List<byte>();
        for (int stream = 0; stream < hmms[0].Outputs.Length; stream++)
        {
            for (int code = 0; code < Framing.CodeCount; code++)
            {
                double[] costs = [.. hmms.SelectMany(hmm => hmm.Outputs[stream][code])];
                double least = costs.Min();
                outputsQ3.AddRange(costs.Select(cost => (byte)Math.Min(byte.MaxValue, Math.Round((cost - least) * stepsPerBit))));
            }
        }

        return new TableHmms(otherCount, ToQ8(hmms.SelectMany(hmm => hmm.Enter)), ToQ8(hmms.SelectMany(hmm => hmm.Stay)), [.. outputsQ3]);
    }

    private static short[] ToQ8(IEnumerable<double> costs) => [.. costs.Select(cost => (short)Math.Clamp(Math.Round(cost * 256), 0, short.MaxValue))];
}
