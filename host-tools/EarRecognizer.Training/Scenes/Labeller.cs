using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Augmentation;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Scenes;

/// <summary>Says what the network should make of a scene.</summary>
/// <param name="Labels">For a word's text, its index in the vocabulary or <see cref="Doubtful"/>. Any other word is to be rejected.</param>
internal sealed record Labeller(IReadOnlyDictionary<string, int> Labels, int StopWord)
{
    /// <summary>The label of a word that it would be unfair to reject, such as "stopped".</summary>
    public const int Doubtful = -2;

    /// <summary>The label of a word that is one sound from the stop word. By itself it may be a stop that was badly heard, and so may count as one.</summary>
    public const int NearStop = -3;

    /// <summary>The text of a stop word that has lost its first sounds.</summary>
    public const string BrokenStop = "-";

    /// <summary>The text of a command's first sounds, where the speaker breaks off and begins again.</summary>
    public const string FalseStart = "(false start)";

    /// <summary>The network says "speech" for this long after the last of it, so that a gap inside a word ends nothing.</summary>
    public const int HangoverHops = 10;

    /// <summary>It need not say so until it has heard this much.</summary>
    public const int OnsetHops = 3;

    /// <summary>After the hangover, the firmware takes about this long to be sure of the pause.</summary>
    public const int PauseHops = 2;

    /// <summary>The stop word must be known this soon after its end.</summary>
    private const int StopDelayHops = 10;

    /// <summary>And this long after its end it must have died away, so that it can be heard again.</summary>
    private const int StopGoneHops = 30;

    /// <summary>How long before its utterance a word's weak first sound may begin.</summary>
    public const int LeadHops = 14;

    /// <summary>The firmware lets it begin at any time, so the network must learn that waiting in the room gains it nothing.</summary>
    private const int LongLeadHops = 70;

    /// <summary>A command that another word follows must be known by the time that this much of the other has been heard.</summary>
    private const int OverlapHops = 5;

    private const int NoWord = WordTrial.NoWord;

    /// <summary>The network's word for "uh" and for false starts. With one, a command may follow those, and other commands.</summary>
    public int Hesitation { get; init; } = NoWord;

    /// <summary>Null where numbers are not learnt.</summary>
    public NumberLabels? Numbers { get; init; }

    /// <summary>The labels for each hop, without its features.</summary>
    /// <param name="ends">The sample of the scene at which each hop ends.</param>
    public Example Label(Scene scene, int[] ends, bool hasTalker, Random random)
    {
        WordPlace[][] utterances = [.. Utterances(scene.WordsAt(ends))];
        byte StateAt(int frame) => scene.States[(ends[frame] - (Framing.Hop / 2)) / Framing.Hop];
        bool?[] isSpeech = SpeechOf(utterances, ends.Length, frame => hasTalker || StateAt(frame) == PhoneStates.Unknown);
        var states = new byte[ends.Length];
        for (int frame = 0; frame < states.Length; frame++)
        {
            int heard = frame - PhoneStates.DelayHops;
            byte state = heard < 0 ? PhoneStates.Unknown : StateAt(heard);
            states[frame] = hasTalker && state == PhoneStates.Silence && isSpeech[frame] != true ? PhoneStates.Unknown : state;
        }

        return new Example([], states, isSpeech, Labels.Count == 0 ? [] : [.. Trials(utterances, ends.Length, random), .. SoundTrials(scene.SoundsAt(ends), isSpeech)])
        {
            Numbers = Numbers?.Of(utterances, ends.Length, hasTalker) ?? [],
        };
    }

    /// <summary>The stop word wins over whatever is said with it. Any other command must come last, and after no other talk.</summary>
    public int LabelOf(IReadOnlyList<WordPlace> words)
    {
        int[] labels = [.. words.Select(word => Labels.GetValueOrDefault(word.Text, NoWord))];
        return StopWord != NoWord && labels.Contains(StopWord) ? StopWord : labels.Contains(Doubtful) ? Doubtful
            : labels is [int only] ? only
            : Hesitation != NoWord && labels[words.TakeWhile(Hesitates).Count()..] is [.., int last] commands && commands.All(label => label >= 0) ? last : NoWord;
    }

    /// <summary>The word that should win an utterance. Where the stop word is said, no other may count even if that is missed.</summary>
    public IEnumerable<(int Word, bool WithoutStop)> Answers(IReadOnlyList<WordPlace> words) => LabelOf(words) switch
    {
        Doubtful => [],
        NearStop => [(NoWord, true)],
        int label when label == StopWord && label != NoWord => words.Count > 1 ? [(NoWord, true)] : [(StopWord, false), (NoWord, true)],
        NoWord when words is [_, ..] && words.All(Hesitates) => [(Hesitation, false)],
        int label => [(label, false)],
    };

    private static bool Hesitates(WordPlace word) => word.Text == FalseStart || TypedVoices.Interjections.Contains(word.Text);

    private static IEnumerable<WordPlace[]> Utterances(WordPlace[] words)
    {
        for (int first = 0, last = 0; first < words.Length; first = ++last)
        {
            while (last + 1 < words.Length && words[last + 1].LoudStart - words[last].LoudEnd < HangoverHops + PauseHops)
            {
                last++;
            }

            yield return words[first..(last + 1)];
        }
    }

    /// <summary>A sound by itself is no command, whether or not it passes for speech.</summary>
    private static IEnumerable<WordTrial> SoundTrials(WordPlace[] sounds, bool?[] isSpeech) =>
        from run in Utterances(sounds)
        let first = Math.Max(0, run[0].Start - LeadHops)
        let end = run[^1].End + HangoverHops + PauseHops
        where end <= isSpeech.Length && Array.IndexOf(isSpeech, true, first, end - first) < 0
        select new WordTrial(first, run[0].Start + OnsetHops, end, NoWord);

    /// <param name="mayPass">Whether a frame has a sound that need not be told from speech: someone in the background, or a cry.</param>
    private static bool?[] SpeechOf(WordPlace[][] utterances, int frames, Func<int, bool> mayPass)
    {
        var isSpeech = new bool?[frames];
        for (int frame = 0, until = 0; frame < frames; frame++)
        {
            until = mayPass(frame) ? frame + HangoverHops : until;
            isSpeech[frame] = frame < until ? null : false;
        }

        foreach (WordPlace[] words in utterances)
        {
            for (int frame = Math.Max(0, Math.Min(words[0].Start, words[0].LoudStart)); frame < Math.Min(frames, words[^1].LoudEnd + HangoverHops); frame++)
            {
                isSpeech[frame] = frame >= words[0].LoudStart + OnsetHops ? true : isSpeech[frame] == true ? true : null;
            }
        }

        return isSpeech;
    }

    private List<WordTrial> Trials(WordPlace[][] utterances, int frames, Random random)
    {
        var trials = new List<WordTrial>();
        void Add(int first, int start, int end, int word, bool onlyStop = false, bool withoutStop = false)
        {
            if (end <= frames && start < end && end - Math.Max(first, 0) >= Framing.StateCount && word != Doubtful && !(onlyStop && StopWord == NoWord))
            {
                trials.Add(new WordTrial(Math.Max(first, 0), start, end, word, onlyStop) { WithoutStop = withoutStop });
            }
        }

        int lastEnd = 0;
        foreach (var (index, words) in utterances.Index())
        {
            // Now and then a breath or an echo passes for a part of the utterance.
            int next = index + 1 < utterances.Length ? utterances[index + 1][0].Start : frames, label = LabelOf(words);
            int start = words[0].LoudStart + OnsetHops + random.Next(-3, 5), end = words[^1].LoudEnd + HangoverHops + PauseHops + random.Next(-3, 4);
            start = random.Chance(0.25) ? Math.Min(start, Math.Max(lastEnd, start - random.Next(30))) : start;
            end = random.Chance(0.3) ? Math.Max(end, Math.Min(next, end + random.Next(24))) : end;

            int earliest = Math.Max(lastEnd, start - (random.Chance(0.3) ? LongLeadHops : LeadHops));
            foreach (var (word, withoutStop) in Answers(words))
            {
                Add(earliest, start, words.Length > 3 && label == NoWord ? Math.Min(end, frames) : end, word, withoutStop: withoutStop);
            }

            // After a wake word, the utterance starts afresh in the same breath.
            if (words is [.., var before, var last] && words.Length <= 3 && (label != StopWord || label == NoWord) && LabelOf([last]) != NearStop && random.Chance(0.5))
            {
                int woken = before.LoudEnd + random.Next(8);
                Add(woken, woken, end, LabelOf([last]));
            }

            // In a grammar, other words follow a command. So it must not wait to see whether any do.
            if (Hesitation != NoWord && words is [var leading, var following, ..] && words.Length <= 3 && following.LoudStart > leading.LoudEnd + 1 && LabelOf([leading]) is >= 0 and int own && own != StopWord)
            {
                Add(earliest, start, following.LoudStart + OverlapHops, own);
            }

            lastEnd = end;
        }

        // The stop word must be spotted soon after each time that it is said, and nowhere else.
        (int first, int from) = (0, 0);
        foreach (WordPlace word in utterances.SelectMany(words => words.Where(word => StopWord != NoWord && (LabelOf([word]) == StopWord || LabelOf([word]) == Doubtful || LabelOf(words) == NearStop))))
        {
            Add(first, from, Math.Min(frames, word.LoudStart), NoWord, onlyStop: true);
            Add(word.LoudStart - LeadHops, word.LoudStart, word.LoudEnd + StopDelayHops, LabelOf([word]) == StopWord ? StopWord : Doubtful, onlyStop: true);
            (first, from) = (word.LoudStart - LeadHops, word.LoudEnd + StopGoneHops);
        }

        Add(first, from, frames, NoWord, onlyStop: true);
        return trials;
    }
}
