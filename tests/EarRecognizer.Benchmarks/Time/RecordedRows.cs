using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Board.Tests.Field;
using EarRecognizer.Common;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;

namespace EarRecognizer.Benchmarks.Time;

/// <summary>The figures that need real recordings. A word is lost to delay if a board that takes no time obeys it and the modelled one does not.</summary>
internal sealed class RecordedRows(string data, string commands, int every)
{
    private const int TalkTrials = 10;
    private const int TalkSamples = 60 * Sounds.Rate;

    private static readonly string[] TaughtWords = ["zero", "one", "two", "three", "four", "five", "six"];

    public static IEnumerable<(string Name, object Value)> Delays(string name, IEnumerable<double> delays)
    {
        double[] sorted = [.. delays.Order()];
        return sorted.Length == 0 ? [] : [($"{name}Ms", Math.Round(1000 * sorted[sorted.Length / 2])), ($"{name}WorstMs", Math.Round(1000 * sorted[^1]))];
    }

    public IEnumerable<(string Name, object Value)> Of(FieldRig rig)
    {
        SpokenWord[] words = Read(Corpus.Scan(Path.Combine(data, "commands", commands)).Where(clip => rig.Model.Words.Contains(clip.Word)));
        float[] talk = [.. Directory.GetFiles(Path.Combine(data, "other-words", "running"), "*.wav")
            .Order(StringComparer.Ordinal).SelectMany(path => Levels.ToFloats(AudioFile.Read(path))).Take(TalkTrials * TalkSamples)];
        string stop = rig.Model.Words[Array.IndexOf(rig.Model.Codes, rig.Model.StopCode)];
        Script[] stops = [.. talk.Chunk(TalkSamples).Zip(words.Where(word => word.Text == stop), Script.AfterTalk)];
        Script hurried = Hurried(words);
        FieldRig slower = rig with { Options = rig.Options with { Slowdown = BoardTimeBenchmark.Slower * rig.Options.Slowdown } };
        return
        [
            .. Compare("alone", rig, [.. words.Select(word => Script.Spaced([word], 0))]),
            .. Compare("hurried", rig, [hurried]),
            .. Compare("stopAfterTalk", rig, stops),
            ("slowerTalkLostSamples", new[] { hurried, stops[0] }.Sum(script => TimedRun.Play(slower, script, watched: true).LostSamples)),
            .. Taught(rig),
        ];
    }

    /// <summary>A minute of words 1.5 s apart. They take turns, so that an answer belongs to one of them.</summary>
    private static Script Hurried(SpokenWord[] words) => Script.Spaced(
        words.GroupBy(word => word.Text).SelectMany(takes => takes.Index()).OrderBy(take => take.Index).Select(take => take.Item).Take(40),
        seconds: 1.5);

    private static IEnumerable<(string Name, object Value)> Compare(string name, FieldRig rig, Script[] scripts)
    {
        FieldRig instant = rig with { Options = rig.Options with { Slowdown = 0 } };
        double[] delays = [.. scripts.SelectMany(script => TimedRun.Play(rig, script).Delays)];
        return
        [
            ($"{name}Words", scripts.Sum(script => script.Words.Count)),
            ($"{name}Obeyed", delays.Length),
            ($"{name}LostToDelay", scripts.Sum(script => TimedRun.Play(instant, script).Delays.Count) - delays.Length),
            .. Delays(name, delays),
        ];
    }

    /// <summary>One speaker's digits, taught from the first three takes and tried on takes 5 to 14.</summary>
    private IEnumerable<(string Name, object Value)> Taught(FieldRig rig)
    {
        Clip[] clips = [.. Corpus.Scan(Path.Combine(data, "digits")).Where(clip => TaughtWords.Contains(clip.Word))];
        Clip[][] takes = [.. clips.Where(clip => clip.Speaker == clips[0].Speaker).GroupBy(clip => clip.Word).Select(word => word.OrderBy(clip => clip.Path, StringComparer.Ordinal).ToArray())];
        var request = new TrainingRequest(new VocabularyPlan(TaughtWords).Resolve(), [.. Corpus.Read(takes.SelectMany(word => word[..3]), IWorkLog.None)]);
        FieldRig taught = rig with { Model = Trainer.Train(request, IWorkLog.None).Model };
        SpokenWord[] words = Read(takes.SelectMany(word => word[5..15]));
        return [.. Compare("taught", taught, [.. words.Select(word => Script.Spaced([word], 0))]), .. Compare("taughtHurried", taught, [Hurried(words)])];
    }

    private SpokenWord[] Read(IEnumerable<Clip> clips) =>
        [.. Corpus.Read(clips.Where((_, index) => index % every == 0), IWorkLog.None).Select(take => SpokenWord.From(take.Clip.Word, take.Samples))];
}
