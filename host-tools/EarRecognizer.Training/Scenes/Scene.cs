using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Scenes;

/// <summary>Six seconds of words, talk and sounds, one after another, with their labels. The voice has a power of 1.</summary>
internal sealed class Scene
{
    public const int Hops = 400;

    private const int StumbleHops = 100;

    private readonly List<WordPlace> _words = [];
    private readonly List<WordPlace> _sounds = [];

    public float[] Sound { get; } = new float[Hops * Framing.Hop];

    /// <summary>One of the <see cref="PhoneStates"/> for each hop.</summary>
    public byte[] States { get; } = new byte[Hops];

    /// <summary>The hops whose voice is the vocoder's, and not a person's.</summary>
    public bool[] IsVocoded { get; } = new bool[Hops];

    /// <summary>How many parts it was made of.</summary>
    public int Parts { get; private set; }

    /// <summary>The last may end after the scene does.</summary>
    public IReadOnlyList<WordPlace> Words => _words;

    /// <param name="stopWord">Its index among the cast's commands, or −1. It often comes in one breath with other words, and with itself.</param>
    /// <param name="isPlain">The voices stay much as they were recorded.</param>
    public static Scene Compose(Cast cast, int stopWord, Random random, bool isPlain = false)
    {
        var scene = new Scene();
        double speed = isPlain ? 1 : random.Chance(cast.ChildChance) ? random.Between(1.15, 1.5) : random.Scale(0.85, 1.17);
        bool isAllTalk = cast.Talk.Count > 0 && random.Chance(cast.AllTalkChance), isClose = false;
        for (int at = random.Chance(0.15) ? random.Next(4) : random.Next(cast.LeadInHops); at < Hops - 20;)
        {
            if (cast.StumbleChance > 0 && !isAllTalk && !isClose && at < Hops - StumbleHops && random.Chance(cast.StumbleChance))
            {
                at = scene.AddInTurn(Stumble.Draw(isPlain ? cast with { VocodedChance = 0 } : cast, random), at, speed, random) + (int)random.Scale(24, 90);
                continue;
            }

            bool isStop = stopWord >= 0 && !isAllTalk && random.Chance(isClose ? 0.35 : 0.11);
            Part part = (isAllTalk ? cast.Sentence(random) : isStop ? cast.ForStop().Command(stopWord, random) : cast.Next(random)).AtSpeed(speed * random.Scale(0.96, 1.04));
            part = isPlain ? part : (isStop ? cast.ForStop() : cast).Varied(part, random);
            scene.Add(part, at - part.LoudStart, part.Words is [] ? random.Between(-22, 10) : random.Between(-4, 4));
            isClose = random.Chance(isStop ? 0.4 : 0.2);
            at += part.LoudEnd - part.LoudStart + (isClose ? random.Next(11) : (int)random.Scale(24, 90));
        }

        return scene;
    }

    /// <summary>The words' places where the scene is read with hops that end at these samples.</summary>
    public WordPlace[] WordsAt(int[] ends) => At(_words, ends);

    /// <summary>The same for the loud stretches of the sounds that are no speech.</summary>
    public WordPlace[] SoundsAt(int[] ends) => At(_sounds, ends);

    private static WordPlace[] At(List<WordPlace> places, int[] ends)
    {
        int FrameOf(int hop) => hop > Hops ? 2 * ends.Length : Array.BinarySearch(ends, (hop * Framing.Hop) + (Framing.Hop / 2)) is var found && found < 0 ? ~found : found;
        return [.. places.Select(word => new WordPlace(word.Text, FrameOf(word.Start), FrameOf(word.End), FrameOf(word.LoudStart), FrameOf(word.LoudEnd)))];
    }

    /// <summary>Returns the hop at which the last part ends.</summary>
    private int AddInTurn(IEnumerable<(int Pause, Part Part)> parts, int at, double speed, Random random)
    {
        double gainDb = random.Between(-3, 3);
        foreach (var (pause, recorded) in parts)
        {
            Part part = recorded.AtSpeed(speed);
            Add(part, at + pause - part.LoudStart, gainDb + random.Between(-2, 2));
            at += pause + part.LoudEnd - part.LoudStart;
        }

        return at;
    }

    private void Add(Part part, int firstHop, double gainDb)
    {
        int skipped = Math.Max(0, -firstHop);
        if (part.Power == 0 || skipped >= part.States.Length || firstHop >= Hops)
        {
            return;
        }

        Effects.Add(Sound, part.Sound.AsSpan(skipped * Framing.Hop), (firstHop + skipped) * Framing.Hop, Levels.Amplitude(gainDb) / (float)Math.Sqrt(part.Power));
        for (int hop = skipped; hop < part.States.Length && firstHop + hop < Hops; hop++)
        {
            States[firstHop + hop] = part.States[hop] == PhoneStates.Silence ? States[firstHop + hop] : part.States[hop];
            IsVocoded[firstHop + hop] |= part.IsVocoded;
        }

        double[] powers = part.Words is [] ? Levels.FramePowers(part.Sound) : [];
        _sounds.AddRange(Runs.Where(powers.Length, hop => powers[hop] > part.Power / 30).Select(run => new WordPlace("", run.Start, run.End, run.Start, run.End).Moved(firstHop)));
        Parts++;
        _words.AddRange(part.Words.Where(word => firstHop + word.LoudStart < Hops).Select(word => word.Moved(firstHop)));
    }
}
