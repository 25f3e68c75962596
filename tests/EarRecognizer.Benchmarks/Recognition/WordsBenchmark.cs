using System.Diagnostics;
using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Board.Tests.Field;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training;
using EarRecognizer.Training.Evaluation;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using EarRecognizer.VirtualBoard;
using EarRecognizer.VirtualBoard.Sound;
using static EarRecognizer.Benchmarks.Recognition.CrowdBenchmark;

namespace EarRecognizer.Benchmarks.Recognition;

/// <summary>Taught, typed, added and adapted words, and the wake word, on the virtual board. No setting was chosen on these recordings.</summary>
internal sealed class WordsBenchmark(DataFolder data, bool stock)
{
    private const string Usage = "Usage: words DATA [--stock] [arabic|sizes|digits|typed|added|adapted|wake ...]";

    private static readonly string[] Directions = ["forward", "backward", "left", "right", "up", "down", "stop"];
    private static readonly string[] Digits = ["zero", "one", "two", "three", "four", "five", "six"];
    private static readonly string[] Typed = ["bed", "cat", "happy", "zero", "one", "five", "eight"];

    public static int Run(string[] args)
    {
        if (args.Where(arg => arg != "--stock").ToArray() is not [string root, .. var wanted])
        {
            throw new UsageException(Usage);
        }

        var self = new WordsBenchmark(new DataFolder(root), args.Contains("--stock"));
        Dictionary<string, Action> parts = new()
        {
            ["arabic"] = self.Arabic,
            ["sizes"] = self.Sizes,
            ["digits"] = self.TaughtDigits,
            ["typed"] = self.TypedWords,
            ["added"] = self.Added,
            ["adapted"] = self.Adapted,
            ["wake"] = self.Wake,
        };
        foreach (string part in wanted is [] ? [.. parts.Keys] : wanted)
        {
            parts.GetValueOrDefault(part, () => throw new UsageException(Usage))();
        }

        return 0;
    }

    private static Model Train(VocabularyPlan plan, IEnumerable<Take> takes, string[]? typed = null, Model? basis = null)
    {
        plan = basis is null ? plan : plan.Keeping(Vocabulary.KeptFrom(basis));
        return Trainer.Train(new TrainingRequest(plan.Resolve(), [.. takes]) { TypedWords = typed ?? [], Basis = basis }, IWorkLog.None).Model;
    }

    private static T Timed<T>(string name, Func<T> work)
    {
        var clock = Stopwatch.StartNew();
        T result = work();
        Console.WriteLine($"{name}: trained in {clock.Elapsed.TotalSeconds:0.0} s on {Environment.ProcessorCount} cores");
        return result;
    }

    private FieldRig Rig(Model model) => new(stock ? model.ForStockImage() : model, stock);

    /// <summary>Speakers 6 to 15, each with a model from takes 1 to 3, and takes 4 to 10 to try.</summary>
    private IEnumerable<(FieldRig Rig, Take[] Commands, Take[] Others)> ArabicSpeakers(Func<string[], int, string[]> pick) =>
        data.Words("arabic", clip => string.CompareOrdinal(clip.Speaker, "s06") >= 0).GroupBy(take => take.Clip.Speaker).Select((speaker, index) =>
            Taught(speaker, pick([.. speaker.Select(take => take.Clip.Word).Distinct()], index), number => number <= 3, number => number >= 4));

    private (FieldRig Rig, Take[] Commands, Take[] Others) Taught(IEnumerable<Take> takes, string[] words, Func<int, bool> teaches, Func<int, bool> tries)
    {
        ILookup<bool, Take> tried = takes.Where(take => tries(DataFolder.NumberOf(take))).ToLookup(take => words.Contains(take.Clip.Word));
        return (Rig(Train(new VocabularyPlan(words), takes.Where(take => teaches(DataFolder.NumberOf(take)) && words.Contains(take.Clip.Word)))), [.. tried[true]], [.. tried[false]]);
    }

    private void Arabic()
    {
        var tap = new Conditions(Noise: data.Noise("running_tap"));
        var speakers = Timed("ten models of seven Arabic words", () => ArabicSpeakers((_, _) => Directions).ToArray());
        Console.WriteLine($"  obeyed {Percent(speakers.Average(each => each.Rig.Obeyed(each.Commands)))}, wrong {Percent(speakers.Average(each => each.Rig.Wrong(each.Commands)))}, "
            + $"the other 33 words accepted {Percent(speakers.Average(each => each.Rig.Wrong(each.Others)))}");
        Console.WriteLine($"  obeyed through the simulated in-ear channel {Percent(speakers.Average(each => each.Rig.Obeyed(each.Commands, new(InEar: true))))}");
        Console.WriteLine($"  by the tap at 10 dB: obeyed {Percent(speakers.Average(each => each.Rig.Obeyed(each.Commands, tap)))}, wrong {Percent(speakers.Average(each => each.Rig.Wrong(each.Commands, tap)))}, "
            + $"other words accepted {Percent(speakers.Average(each => each.Rig.Wrong(each.Others.Where((_, index) => index % 4 == 0), tap)))}");
        short[][] talk = data.Talk();
        (double Stops, double Others)[] hours = [.. speakers.Select((each, index) => each.Rig.PerHour([.. talk.Where((_, sentence) => sentence % 2 == index % 2)], pauseSeconds: 0.3))];
        Console.WriteLine($"  an hour of talk/dev: {hours.Average(hour => hour.Stops):0.0} stops, {hours.Average(hour => hour.Others):0.0} other commands");
    }

    private void Sizes()
    {
        foreach (int size in (int[])[2, 30])
        {
            var speakers = ArabicSpeakers((words, speaker) => [.. words.OrderBy(word => StableHash.Of(word + speaker)).Take(size)]).ToArray();
            Console.WriteLine($"{size} Arabic words: obeyed {Percent(speakers.Average(each => each.Rig.Obeyed(each.Commands)))}, others accepted {Percent(speakers.Average(each => each.Rig.Wrong(each.Others)))}");
        }
    }

    private void TaughtDigits()
    {
        var speakers = data.Words("digits").GroupBy(take => take.Clip.Speaker).Select(speaker => Taught(speaker, Digits, number => number <= 2, number => number >= 5)).ToArray();
        double[] accepted = [.. speakers.Select(each => each.Rig.Wrong(each.Others))];
        Console.WriteLine($"digits: accuracy {Percent(speakers.Average(each => new Evaluator(each.Rig.Model).Evaluate(each.Commands).Accuracy))}, "
            + $"obeyed {Percent(speakers.Average(each => each.Rig.Obeyed(each.Commands)))}, others accepted {Percent(accepted.Average())}, by the worst speaker {Percent(accepted.Max())}");
    }

    private void TypedWords()
    {
        FieldRig rig = Rig(Timed("seven typed words", () => Train(new VocabularyPlan(Typed), [], Typed)));
        ILookup<bool, Take> isCommand = data.Words("words/dev").Concat(data.Words("commands/dev")).ToLookup(take => Typed.Contains(take.Clip.Word));
        Console.WriteLine($"  accuracy {Percent(new Evaluator(rig.Model).Evaluate([.. isCommand[true]]).Accuracy)}, obeyed {Percent(rig.Obeyed(isCommand[true]))}, "
            + $"wrong {Percent(rig.Wrong(isCommand[true]))}, others accepted {Percent(rig.Wrong(isCommand[false]))}");

        string[] words = ["go", "stop"];
        FieldRig spotting = Rig(Train(new VocabularyPlan(words), [], words));
        Console.WriteLine($"  a typed stop word: obeyed {Percent(spotting.Obeyed(data.Words("commands/dev", clip => clip.Word == "stop")))}, "
            + $"{spotting.PerHour(data.Talk(without: "stop"), pauseSeconds: 0.3).Stops:0.0} false stops in an hour of talk/dev");
    }

    private void Added()
    {
        Model drive = ModelFiles.Load("drive");
        Take[] old = data.Words("commands/dev", clip => drive.Words.Contains(clip.Word));
        FieldRig rig = Rig(Train(new VocabularyPlan(["happy"]), [], ["happy"], drive));
        Console.WriteLine($"drive with a typed \"happy\": old words obeyed {Percent(rig.Obeyed(old))}, against {Percent(Rig(drive).Obeyed(old))} before; "
            + $"the new one {Percent(rig.Obeyed(data.Words("words/dev", clip => clip.Word == "happy")))}");
    }

    /// <summary>Three takes of each word and then the rest of commands/dev, all through one channel that training never drew.</summary>
    private void Adapted()
    {
        Model drive = ModelFiles.Load(stock ? "drive-light" : "drive");
        Take[] dev = data.Words("commands/dev");
        foreach (var (name, channel) in HarshChannels.All)
        {
            Take[] heard = [.. dev.Select(take => take with { Samples = channel(take.Samples) })], commands = [.. heard.Where(take => drive.Words.Contains(take.Clip.Word))];
            Take[] teaching = [.. commands.GroupBy(take => take.Clip.Word).SelectMany(word => word.Take(PersonalRecipe.LeastTakes))];
            Take[] tried = [.. commands.Except(teaching)];
            FieldRig before = Rig(drive), after = Rig(Train(new VocabularyPlan([]), teaching, basis: drive));
            Console.WriteLine($"adapted to {name}: missed {Percent(1 - before.Obeyed(tried))} before and {Percent(1 - after.Obeyed(tried))} after; "
                + $"\"no\" accepted {Percent(before.Wrong(heard.Except(commands)))} and {Percent(after.Wrong(heard.Except(commands)))}");
        }
    }

    private void Wake()
    {
        Model drive = ModelFiles.Load("drive");
        SpokenWord[] lefts = [.. data.Words("commands/dev", clip => clip.Word == "left").Select(take => SpokenWord.From("left", take.Samples))];
        short[][] talk = data.Talk();
        foreach (IGrouping<string, Take> takes in data.Words("wake-words").GroupBy(take => take.Clip.Word))
        {
            FieldRig rig = Rig(Train(new VocabularyPlan([takes.Key]) { WakeWord = takes.Key }, [], [takes.Key], drive));
            double Obeyed(double leastPause, double mostPause) => takes.Index().Average(take =>
            {
                Random random = RandomExtensions.Seeded(1, take.Index);
                Trial woken = Trial.InQuietRoom(random).Say(SpokenWord.From(takes.Key, take.Item.Samples), Sounds.Rate);
                return rig.Play(woken.ThenSay(random.Pick(lefts), woken.LastEnd + Sounds.SampleAt(random.Between(leastPause, mostPause)))).IsObeyed ? 1 : 0;
            });
            using SimulatedBoard board = rig.Boot(new Recording(OnBoard.Joined(talk, pauseSeconds: 0.3)));
            int moved = 0, woken = 0;
            rig.Listen(board, answer => moved += answer.Word is null || drive.IsStop(answer.Word) ? 0 : 1);
            board.Woke += () => woken++;
            board.RunToEnd();
            Console.WriteLine($"typed \"{takes.Key}\" and then \"left\": obeyed {Percent(Obeyed(0.4, 1.5))} after a pause, {Percent(Obeyed(0.03, 0.15))} in one breath; "
                + $"{woken} wakings and {moved} commands other than stop in all of talk/dev");
        }
    }
}
