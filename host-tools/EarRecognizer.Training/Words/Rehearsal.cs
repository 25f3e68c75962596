using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recognition;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Words;

/// <summary>A take as the firmware would hear it on some day.</summary>
/// <param name="Sounds">A vector for each step of the HMMs, with the room before and after the word.</param>
/// <param name="Word">The word's steps, with its weak edges.</param>
/// <param name="Loud">Those that it must account for.</param>
internal sealed record Hearing(int Take, bool IsOriginal, float[][] Sounds, Range Word, Range Loud)
{
    public float[][] WordSounds => Sounds[Word];
}

/// <summary>Plays takes again at other speeds and levels, in rooms, noises and ears, and puts them through a trunk.</summary>
internal sealed class Rehearsal(Trunk trunk, Lazy<Surroundings> surroundings)
{
    private const int RoomBeforeHops = 36;
    private const int RoomAfterHops = 22;

    /// <summary>A phrase is also heard with a pause of up to this, 0.33 s, between its words.</summary>
    private const int LongestPauseHops = 22;

    private readonly FrameCoder _coder = new(trunk.Quantizer);

    /// <summary>The first hearing of each take is the take as it is.</summary>
    /// <param name="pauses">How many places the speaker may pause in.</param>
    public Hearing[] Of(IReadOnlyList<Spoken> takes, int pauses, int seed) => InParallel.Map(Math.Max((int)Tune.O("cp", 48), 2 * takes.Count), index =>
    {
        Random random = RandomExtensions.Seeded(seed, index);
        Spoken take = takes[index % takes.Count];
        Part part = Part.Of(take, take.Words[0].Start - RoomBeforeHops, take.Words[^1].End + RoomAfterHops);
        if (index >= takes.Count)
        {
            part = pauses > 0 && random.Chance(0.5) ? part.Paused(pauses, random.Next(LongestPauseHops + 1)) : part;
            part = part.AtSpeed(random.Scale(1 / Tune.O("spd", 1.06), Tune.O("spd", 1.06))).Faded(200, 200);
        }

        int before = RoomBeforeHops - part.Words[0].Start + random.Next(trunk.Pace.HopsPerStep);
        before = Math.Max(before, 0);
        var sound = new float[(before + part.Words[^1].End + RoomAfterHops) * Framing.Hop];
        Effects.Add(sound, part.Sound, (before * Framing.Hop) + (index < takes.Count ? 0 : random.Next(Framing.Hop)), 1 / (float)Math.Sqrt(part.Power + 1));
        float[][] sounds = Hear(index < takes.Count ? Levels.ToSamples(sound, 10 * Math.Log10(part.Power + 1)) : (surroundings.Value with { Harshness = Tune.O("h", trunk.IsLight ? Surroundings.LightHarshness : 1) }).Record(sound, random).Samples);
        int StepOf(int hop) => Math.Min(sounds.Length - 1, (before + hop + PhoneStates.DelayHops) / trunk.Pace.HopsPerStep);
        return new Hearing(
            index % takes.Count,
            index < takes.Count,
            sounds,
            StepOf(part.Words[0].Start - (int)Tune.O("pre", 0))..(StepOf(part.Words[^1].End + (int)Tune.O("post", 0)) + 1),
            StepOf(part.LoudStart)..(StepOf(part.LoudEnd) + 1));
    });

    private float[][] Hear(short[] samples)
    {
        int frameSamples = trunk.Pace.HopsPerFrame * Framing.Hop;
        return _coder.Sounds(Cepstra.At(samples, [.. Enumerable.Range(0, samples.Length / frameSamples).Select(frame => (frame * frameSamples) + Framing.Hop)], isShort: trunk.IsLight));
    }
}
