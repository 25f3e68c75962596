using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Board.Tests.Field;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Speech;
using MathNet.Numerics.Statistics;
using static EarRecognizer.Benchmarks.Recognition.CrowdBenchmark;

namespace EarRecognizer.Benchmarks.Recognition;

/// <summary>A crowd model around a moving robot: "stop" however it is said, and talk and sounds that must move nothing.</summary>
internal static class ListeningBenchmark
{
    private const int TrialsPerStop = 5;
    private const double ChildSpeed = 1.35;
    private const int TakesPerNearWord = 12;

    private static readonly string[] NearWords =
        "cup pup app hop top shop step less lift let loft ride light night white rate town dawn done gown goat goal glow grow know so toe yet guess mess".Split(' ');

    public static int Run(string[] args)
    {
        bool stock = args.Contains("--stock");
        if (args.Where(arg => arg != "--stock").ToArray() is not [string root, .. { Length: <= 1 } rest])
        {
            throw new UsageException("Usage: listening DATA [MODEL] [--stock]");
        }

        var data = new DataFolder(root);
        var rig = new FieldRig(ModelFiles.Load(rest.FirstOrDefault() ?? (stock ? "drive-light" : "drive")), stock);
        Model model = rig.Model;
        ILookup<bool, Take> isCommand = data.Words("commands/dev").Concat(data.Words("words/dev", clip => !model.Words.Contains(clip.Word))).ToLookup(take => model.Words.Contains(take.Clip.Word));
        Take[] commands = [.. isCommand[true]];
        SpokenWord[] words = Spoken(commands), others = Spoken(isCommand[false]);
        string stop = model.Words.First(model.IsStop);
        short[][] talk = data.Talk(without: stop);
        Console.WriteLine($"{model.Name} (CRC {model.Crc:X8}) on the virtual board, {(stock ? "stock image" : "with the kernel")}");

        PrintStops(rig, words, others, talk, data.Noise("running_tap"));
        foreach (var (name, recordings) in new[] { ("talk/dev", talk), ("sounds/dev", data.Sounds("sounds/dev")) })
        {
            foreach (double pause in (double[])[0.3, 3])
            {
                var (stops, motions) = rig.PerHour(recordings, pause);
                Console.WriteLine($"an hour of {name}, {pause} s apart: {stops:0.0} stops, {motions:0.0} other commands");
            }
        }

        Console.WriteLine($"single clips: obeyed {Percent(rig.Obeyed(commands))}, wrong {Percent(rig.Wrong(commands))}");
        Console.WriteLine($"in a child's pitch: obeyed {Percent(rig.Obeyed(commands.Select(take => take with { Samples = Faster(take.Samples) })))}");
        PrintSequences(rig, words, others);
        PrintNearWords(rig, data);
        PrintDelays(rig, commands);
        PrintNamedRecordings(rig, Path.Combine(root, "field"));
        return 0;
    }

    private static SpokenWord[] Spoken(IEnumerable<Take> takes) => [.. takes.Select(take => SpokenWord.From(take.Clip.Word, take.Samples))];

    private static short[] Faster(short[] samples) => Pcm.ToShorts(Resampler.Resample(Pcm.ToFloats(samples), (int)(ChildSpeed * AudioFile.SampleRate), AudioFile.SampleRate));

    private static void PrintStops(FieldRig rig, SpokenWord[] words, SpokenWord[] others, short[][] talk, short[] tap)
    {
        SpokenWord[] stops = [.. words.Where(word => rig.Model.IsStop(word.Text))], motions = [.. words.Where(word => rig.Model.IsMotion(word.Text))];
        SpokenWord[] notStops = [.. words.Except(stops), .. others.Where(word => word.Text == "no")];
        static IEnumerable<float> AtPowerOne(float[] sound) => sound.Times(1 / Math.Sqrt(Levels.FindSpeech(sound).Power + 1));
        StopStage Stage(int trial, Random random) => new(
            Trial.InQuietRoom(new Random(random.Next())),
            stops[trial % stops.Length],
            random.Pick(motions),
            random.Pick(notStops),
            AtPowerOne(Effects.Excerpt(random.Pick(talk), 5 * Sounds.Rate, random)),
            AtPowerOne(Effects.Excerpt(tap, 5 * Sounds.Rate, random)),
            random);
        foreach (StopScene scene in stops.Length == 0 ? [] : StopScene.All)
        {
            string?[] last = [.. Enumerable.Range(0, TrialsPerStop * stops.Length).Select(trial => rig.Play(scene.Make(Stage(trial, RandomExtensions.Seeded(1, trial)))).Commands.LastOrDefault())];
            Console.WriteLine($"stop, {scene.Name,-13} the last command is stop {Percent(last.Average(word => rig.Model.IsStop(word) ? 1 : 0))}, a motion {Percent(last.Average(word => rig.Model.IsMotion(word) ? 1 : 0))}");
        }
    }

    private static void PrintSequences(FieldRig rig, SpokenWord[] words, SpokenWord[] others)
    {
        double Obeyed(SpokenWord[]? before, double pauseSeconds) => words.Index().Average(word =>
        {
            Random random = RandomExtensions.Seeded(1, word.Index);
            Trial trial = Trial.InQuietRoom(random);
            trial = before is null ? trial : trial.Say(random.Pick(before), Sounds.Rate);
            return rig.Play(trial.ThenSay(word.Item, trial.LastEnd + Sounds.SampleAt(pauseSeconds))).IsObeyed ? 1 : 0;
        });
        Console.WriteLine($"obeyed in a quiet room {Percent(Obeyed(null, 1))}; 0.8 s after a word that is no command {Percent(Obeyed(others, 0.8))}; 0.4 s after a command {Percent(Obeyed(words, 0.4))}");
    }

    /// <summary>Words a sound or two from a command. The real ones were held aside from training, and the synthesized ones have other voices than training's.</summary>
    private static void PrintNearWords(FieldRig rig, DataFolder data)
    {
        Take[] heldAside =
        [
            .. Corpus.Read(((string[])["crowd", "studio"]).SelectMany(folder => TrainingSources.OtherClips(Path.Combine(data.Root, "other-words", folder))).Where(TrainingSources.IsHeldAside), IWorkLog.None),
            .. data.Words("commands/dev", clip => clip.Word == "no"),
        ];
        Dictionary<string, byte[]> phones = Transcript.Pronounce(heldAside.Select(take => take.Clip.Word).Concat(NearWords).Concat(rig.Model.Words), "en");
        bool IsNear(string word) => rig.Model.Words.Min(command => Phones.Distance(phones[word], phones[command])) is 1 or 2;
        short[][] real = [.. heldAside.Where(take => IsNear(take.Clip.Word)).Select(take => take.Samples)];
        short[][] synthesized = [.. NearWords.Where(IsNear).SelectMany(word => Synthesizer.Say(word, TakesPerNearWord, seed: 4242)).Select(take => take.Samples)];
        string Moved(short[][] takes) => $"{Percent(takes.Average(samples => rig.Commands(samples).Exists(answer => rig.Model.IsMotion(answer.Word)) ? 1 : 0))} of {takes.Length}";
        Console.WriteLine($"near words taken for a motion: real {Moved(real)}, synthesized {Moved(synthesized)}");
    }

    /// <summary>Recordings whose names give the right answer, as in expect-stop_far.wav.</summary>
    private static void PrintNamedRecordings(FieldRig rig, string folder)
    {
        string[] paths = [.. AudioFile.Find(folder).Where(path => Path.GetFileName(path).StartsWith("expect-", StringComparison.Ordinal))];
        int right = 0;
        foreach (string path in paths)
        {
            string?[] commands = [.. rig.Commands(AudioFile.Read(path)).Select(answer => answer.Word)];
            bool isRight = Path.GetFileName(path).Split('_')[0] switch
            {
                "expect-stop" => commands.Length > 0 && commands.All(rig.Model.IsStop),
                "expect-stop-last" => rig.Model.IsStop(commands.LastOrDefault()),
                "expect-stop-or-nothing" => commands.All(rig.Model.IsStop),
                _ => commands is [],
            };
            right += isRight ? 1 : 0;
            Console.Write(isRight ? "" : $"  {Path.GetRelativePath(folder, path)} gave [{string.Join(", ", commands)}]\n");
        }

        Console.WriteLine($"field recordings with their named answer: {right} of {paths.Length}");
    }

    private static void PrintDelays(FieldRig rig, Take[] commands)
    {
        ILookup<bool, double> isStop = commands
            .SelectMany(take => rig.Commands(take.Samples).Where(answer => answer.Word == take.Clip.Word).Take(1), (take, answer) =>
                (answer.Word, Ms: 1000 * (answer.Seconds - ((double)Levels.FindSpeech(Levels.ToFloats(take.Samples)).End / Sounds.Rate))))
            .ToLookup(each => rig.Model.IsStop(each.Word), each => each.Ms);
        Console.WriteLine($"word end to robot byte, modelled median: stop {isStop[true].Median():0} ms, others {isStop[false].Median():0} ms");
    }
}
