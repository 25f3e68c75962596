using System.Numerics.Tensors;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Network;

/// <summary>How a network does on examples that it does not learn from. Each share is null where they have nothing to be a share of.</summary>
/// <param name="Loss">The mean for an example, weighted as in training.</param>
/// <param name="Heard">The commands that it gives an even chance or better.</param>
/// <param name="False">The other utterances that it gives such a chance of being a command.</param>
/// <param name="Sounds">The steps of speech whose sound it names.</param>
internal sealed record RoundReport(double Loss, double? Heard, double? False, double? Sounds)
{
    public static RoundReport Of(CausalNetwork network, NetworkSchedule schedule, IReadOnlyList<Example> examples)
    {
        using var workers = new ThreadLocal<NetworkWorker>(() => new NetworkWorker(network));
        int width = network.Head.OutputWidth;
        var judged = InParallel.Map(examples, example =>
        {
            NetworkWorker worker = workers.Value!;
            network.Scale.Apply(example.FeaturesQ6, worker.Input);
            worker.Forward(example.Frames);
            bool[] named = [.. example.States.Index().Where(step => step.Item is not (PhoneStates.Silence or PhoneStates.Unknown)).Select(step =>
                TensorPrimitives.IndexOfMax<float>(worker.Scores.AsSpan(step.Index * width, PhoneStates.Count)) is > 0 and int state && PhoneStates.PhoneOf((byte)state) == PhoneStates.PhoneOf(step.Item))];
            (WordTrial Trial, double Loss)[] trials = [.. example.Trials.Select(trial => (trial, WordLoss.Apply(trial, network, schedule.StopWord, worker.Scores, worker.ScoreGradient)))];
            double ofNumbers = schedule.Numbers?.Apply(example, worker.Scores, worker.ScoreGradient, width, schedule.NumberWeight) ?? 0;
            return (Loss: trials.Sum(trial => trial.Loss) + ofNumbers + FrameLoss.Apply(example, worker.Scores, worker.ScoreGradient, width, schedule.PhoneWeight, schedule.SpeechWeight), Trials: trials, Named: named);
        });

        static double? Share(IEnumerable<bool> cases) => cases.Average(holds => (double?)(holds ? 1 : 0));
        ILookup<bool, bool> isRight = judged.SelectMany(example => example.Trials).Where(each => !each.Trial.OnlyStop && !(network.Hesitates && each.Trial.Word == network.WordCount - 1)).ToLookup(each => each.Trial.Word != WordTrial.NoWord, each => each.Loss < Math.Log(2));
        return new RoundReport(judged.Average(example => example.Loss), Share(isRight[true]), 1 - Share(isRight[false]), Share(judged.SelectMany(example => example.Named)));
    }

    public override string ToString() => FormattableString.Invariant($"loss {Loss:0.000}{Clause(Heard, "of commands heard")}{Clause(False, "of other utterances taken for one")}{Clause(Sounds, "of speech sounds named")}");

    private static string Clause(double? share, string what) => share is null ? "" : FormattableString.Invariant($", {100 * share:0.0}% {what}");
}
