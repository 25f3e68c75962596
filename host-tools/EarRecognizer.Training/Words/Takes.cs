using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Common;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Words;

/// <summary>The one way in which a word is found in a user's recordings, for training and for show.</summary>
internal static class Takes
{
    /// <summary>If that gives a word too few takes, a pause of 0.15 s parts them too.</summary>
    private const int HurriedPauseHops = 10;

    // Beside a recording's clearest speech, what is 15 dB weaker or under 40% as long is a mutter and no take.
    private const double MutterPowerRatio = 32;
    private const double MutterLengthShare = 0.4;

    private static readonly Lazy<WordFinder> SharedFinder = new(() => new WordFinder(NetworkImporter.Import(Trunk.Of(Trunk.Shipped), wordCount: 0, new Random(0))));

    /// <summary>The takes in a recording, each with its one word. There are none if it holds no speech.</summary>
    public static Spoken[] In(Take recording, int pauseHops = WordFinder.PhrasePauseHops)
    {
        Spoken[] found = [.. SharedFinder.Value.Listen(recording, recording.Clip.Word, pauseHops).EachWord().Where(take => take.Words.Length > 0)];
        Spoken? clearest = found.MaxBy(take => take.Power * LengthOf(take));
        return [.. found.Where(take => take.Power * MutterPowerRatio >= clearest!.Power && LengthOf(take) >= MutterLengthShare * LengthOf(clearest))];
    }

    /// <summary>The takes in the recordings of one word.</summary>
    public static Spoken[] Of(IEnumerable<Take> recordings, int wanted, IWorkLog log)
    {
        Take[] files = [.. recordings];
        Spoken[][] found = InParallel.Map(files, file => In(file));
        if (found.Sum(takes => takes.Length) < wanted && InParallel.Map(files, file => In(file, HurriedPauseHops)) is var hurried && hurried.Sum(takes => takes.Length) >= wanted
            && hurried.All(takes => takes.Length is not 2))
        {
            found = hurried;
        }

        foreach (Spoken[] takes in found.Where(takes => takes.Length > 1))
        {
            log.Note($"{takes[0].Take.Clip.Path} holds {takes.Length} takes of '{takes[0].Take.Clip.Word}', and was split into them.");
        }

        return [.. found.SelectMany(takes => takes)];
    }

    /// <summary>Whether a recording has a sound that lasts like a word, speech or not.</summary>
    public static bool HasSound(Take recording) =>
        Levels.FindSpeech(Levels.ToFloats(recording.Samples)) is var sound && sound.End - sound.Start > AudioFile.SampleRate / 10 && !TakeFaults.IsTooQuiet(recording.Samples);

    private static int LengthOf(Spoken take) => take.Words[0].End - take.Words[0].Start;
}
