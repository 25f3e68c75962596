using System.Numerics.Tensors;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Common;
using EarRecognizer.Training.Augmentation;
using EarRecognizer.Training.Scenes;

namespace EarRecognizer.Training.Network;

/// <param name="Rounds">Each round has examples of its own.</param>
internal sealed record NetworkSchedule(int Rounds)
{
    /// <summary>Making an example costs as much as learning from it, so it serves more than once, warped afresh.</summary>
    public int PassesPerRound { get; init; } = 2;

    public float Rate { get; init; } = 0.004f;

    public float Decay { get; init; } = 0.02f;

    public double SkipChance { get; init; }

    public FeatureWarp Warp { get; init; } = new();

    /// <summary>What a frame's speech sound, its being speech and its voice weigh, where a word weighs 1.</summary>
    public float PhoneWeight { get; init; } = 0.01f;

    public float SpeechWeight { get; init; } = 0.01f;

    public float VoiceWeight { get; init; } = 0.01f;

    /// <summary>Null where numbers are not learnt.</summary>
    public NumberLoss? Numbers { get; init; }

    public float NumberWeight { get; init; } = 0.015f;

    public int StopWord { get; init; } = WordTrial.NoWord;

    /// <summary>The layers after these stay as they are.</summary>
    public int TrainedLayers { get; init; } = int.MaxValue;

    public int ExamplesPerShard { get; init; } = 4;

    /// <summary>An example whose words last had a smaller loss than this has little to teach, and sits out most passes.</summary>
    public double MasteredLoss { get; init; }
}

/// <summary>Mini-batch training on all cores. A batch is split the same way on any machine, so the result does not depend on their number.</summary>
internal sealed class NetworkTrainer(CausalNetwork network, NetworkSchedule schedule)
{
    private const string Stage = "Training the network";
    private const int Shards = 4;
    private const double WarmUpShare = 0.01;
    private const double MasteredChance = 0.2;

    private readonly NetworkWorker[] _workers = [.. Enumerable.Range(0, Shards).Select(_ => new NetworkWorker(network))];
    private readonly Optimizer _optimizer = new(network, schedule.Decay, Math.Min(schedule.TrainedLayers, network.Layers.Length));
    private float _usualNorm;

    /// <param name="checkpoint">Where the state is kept after each round, and taken up again from.</param>
    /// <param name="heldOut">Examples that it does not learn from. Each round reports on them, and the round that does best is kept.</param>
    public void Train(Func<int, Example[]> examplesOfRound, int seed, IWorkLog log, Checkpoint? checkpoint = null, IReadOnlyList<Example>? heldOut = null)
    {
        float[] norm = [0], bestLoss = [float.MaxValue], bestRound = [0], best = new float[network.Parameters.Length];
        float[][] state = [network.Parameters, norm, bestLoss, bestRound, best, .. _optimizer.State];
        int first = checkpoint?.Restore(state) ?? 0;
        _usualNorm = norm[0];
        network.RefreshTransposed();
        for (int round = first; round < schedule.Rounds; round++)
        {
            log.Progress(Stage, round, schedule.Rounds);
            TrainRound(examplesOfRound(round), round, seed);
            norm[0] = _usualNorm;
            RoundReport? report = heldOut is [_, ..] ? RoundReport.Of(network, schedule, heldOut) : null;
            if (report is not null)
            {
                log.Note($"Round {round + 1} of {schedule.Rounds}, in held-out scenes: {report}.");
            }

            if (report is null || report.Loss < bestLoss[0])
            {
                (bestLoss[0], bestRound[0]) = ((float)(report?.Loss ?? 0), round + 1);
                network.Parameters.CopyTo(best, 0);
            }

            checkpoint?.Save(round + 1, state);
        }

        if (bestRound[0] < schedule.Rounds)
        {
            log.Note($"Keeping round {bestRound[0]}, which did best.");
            best.CopyTo(network.Parameters, 0);
            network.RefreshTransposed();
        }

        log.Progress(Stage, schedule.Rounds, schedule.Rounds);
    }

    private void TrainRound(Example[] examples, int round, int seed)
    {
        Random[] randoms = [.. Enumerable.Range(0, Shards).Select(shard => RandomExtensions.Seeded(seed, round, -1 - shard))];
        Lesson[] lessons = Array.ConvertAll(examples, example => new Lesson(example));
        for (int pass = 0; pass < schedule.PassesPerRound; pass++)
        {
            randoms[0].Shuffle(lessons);
            Lesson[][] batches = [.. lessons.Where(lesson => lesson.Loss >= schedule.MasteredLoss || randoms[0].Chance(MasteredChance)).Chunk(Shards * schedule.ExamplesPerShard)];
            for (int batch = 0; batch < batches.Length; batch++)
            {
                InParallel.For(Shards, shard => Accumulate(_workers[shard], batches[batch].Where((_, i) => i % Shards == shard), randoms[shard]));
                double along = (round + ((pass + ((batch + 0.5) / batches.Length)) / schedule.PassesPerRound)) / schedule.Rounds;
                _optimizer.Step(SumGradients(), schedule.Rate * (float)Math.Min(along / WarmUpShare, 1 - along));
            }
        }
    }

    private void Accumulate(NetworkWorker worker, IEnumerable<Lesson> lessons, Random random)
    {
        Array.Clear(worker.Gradients);
        int width = network.Head.OutputWidth;
        foreach (Lesson lesson in lessons)
        {
            Example example = lesson.Example;
            lesson.Loss = 0;
            schedule.Warp.Apply(example.FeaturesQ6, network.Scale, worker.Input, random);
            worker.Forward(example.Frames, random, schedule.SkipChance);
            FrameLoss.Apply(example, worker.Scores, worker.ScoreGradient, width, schedule.PhoneWeight, schedule.SpeechWeight);
            FrameLoss.ApplyToVoice(example, network.Scale, worker.Scores, worker.ScoreGradient, width, schedule.VoiceWeight);
            schedule.Numbers?.Apply(example, worker.Scores, worker.ScoreGradient, width, schedule.NumberWeight);
            foreach (WordTrial trial in network.WordCount == 0 ? [] : new HeardTrials(network, example, worker.Scores).All())
            {
                lesson.Loss += WordLoss.Apply(trial, network, schedule.StopWord, worker.Scores, worker.ScoreGradient);
            }

            worker.Backward();
        }
    }

    /// <summary>The sum, held to twice its usual size, so that one bad batch cannot throw the momentum.</summary>
    private float[] SumGradients()
    {
        float[] sum = _workers[0].Gradients;
        foreach (NetworkWorker worker in _workers.AsSpan(1))
        {
            TensorPrimitives.Add(sum, worker.Gradients, sum);
        }

        float norm = TensorPrimitives.Norm<float>(sum) + 1e-9f, allowed = _usualNorm == 0 ? norm : Math.Min(norm, 2 * _usualNorm);
        _usualNorm = _usualNorm == 0 ? norm : float.Lerp(_usualNorm, allowed, 0.02f);
        TensorPrimitives.Multiply(sum, allowed / norm, sum);
        return sum;
    }

    private sealed record Lesson(Example Example)
    {
        /// <summary>Of its words, when it was last learnt from.</summary>
        public double Loss { get; set; } = double.MaxValue;
    }
}
