using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recognition;
using MathNet.Numerics.LinearAlgebra;

namespace EarRecognizer.Training.Fitting;

/// <summary>A decision on a word whose truth is known.</summary>
internal readonly record struct Trial(int MarginQ8, bool IsRight);

/// <summary>Logistic regression from margins to the chance that the best word is right.</summary>
internal static class Calibration
{
    private const int Rounds = 30;

    /// <summary>The share of trials taken to be mislabelled, which keeps the slope finite where the trials separate.</summary>
    private const double Doubt = 0.004;

    public static DecisionParts Fit(IReadOnlyList<Trial> trials)
    {
        double[] margins = [.. trials.Select(trial => trial.MarginQ8 / 256.0)];
        double unit = Math.Max(margins.Select(Math.Abs).DefaultIfEmpty(1).Average(), 1e-3);

        // Newton's method, drawn gently towards a slope of 2 for each typical margin.
        Vector<double> prior = Vector<double>.Build.DenseOfArray([0, 2]);
        Vector<double> weights = prior.Clone();
        for (int round = 0; round < Rounds; round++)
        {
            Vector<double> gradient = (weights - prior) * 0.05;
            Matrix<double> curvature = Matrix<double>.Build.DenseIdentity(2) * 0.05;
            for (int i = 0; i < margins.Length; i++)
            {
                double x = margins[i] / unit;
                double chance = 1 / (1 + Math.Exp(-weights[0] - (weights[1] * x)));
                double error = chance - (trials[i].IsRight ? 1 - Doubt : Doubt);
                double bend = Math.Max(chance * (1 - chance), 1e-3);
                gradient[0] += error;
                gradient[1] += error * x;
                curvature[0, 0] += bend;
                curvature[1, 0] = curvature[0, 1] += bend * x;
                curvature[1, 1] += bend * x * x;
            }

            weights -= curvature.Solve(gradient) * 0.5;
        }

        int slopeQ16 = (int)Math.Clamp(Math.Round(weights[1] / unit / Math.Log(2) * 65536), 1, Model.MaxSlopeQ16);
        return new DecisionParts(
            LogOddsOffsetQ8: (int)Math.Round(weights[0] / Math.Log(2) * 256),
            MarginSlopeQ16: slopeQ16,
            FrameMarginSlopeQ16: 0);
    }

    public static int ToQ15(double share) => (int)Math.Round(share * Decider.CertainQ15);

    /// <summary>Puts a word's frames through the firmware's search and decision. <paramref name="word"/> is past the vocabulary for an other word.</summary>
    public static Trial Try(Model model, byte[][] codes, int word)
    {
        var search = new Search(model, VectorMatrix.Factory);
        var costsQ8 = new int[model.HmmCount];
        for (int frame = 0; frame < codes.Length; frame++)
        {
            search.Step(codes[frame], frame == 0, costsQ8);
        }

        var (decider, decision) = (new Decider(model, new HopMarks()), new Decision(model));
        decider.Open(0);
        decider.Close(costsQ8, codes.Length, codes.Length, codes.Length, isScored: true, decision);
        return new Trial(decision.MarginQ8, decision.BestWord == word);
    }
}
