using System.Numerics.Tensors;
using EarRecognizer.Audio;
using EarRecognizer.Audio.Simulation;
using EarRecognizer.Training.Augmentation;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Scenes;

/// <summary>How often each kind of noise is drawn, where the short recorded sounds together weigh 1.</summary>
/// <param name="Lasting">The long recordings. Made hiss and hum weigh twice as much.</param>
internal sealed record NoiseMix(int Lasting = 1, int Babble = 2, int Robots = 0);

/// <summary>What lies between a voice and the converter: a room, other sounds, a microphone and a gain.</summary>
/// <param name="NoiseKinds">Each kind is drawn as often as any other.</param>
/// <param name="Rooms">Impulse responses of real rooms.</param>
/// <param name="Talkers">Sentences for one person to say in the background.</param>
internal sealed record Surroundings(IReadOnlyList<IReadOnlyList<short[]>> NoiseKinds, IReadOnlyList<float[]> Rooms, IReadOnlyList<Spoken> Talkers)
{
    private const double FullScaleDb = 90.3;
    private const double LeastSnrDb = 3;
    private const int LongNoiseSamples = 15 * AudioFile.SampleRate;

    /// <summary>Scales the chance of every hardship.</summary>
    public double Harshness { get; init; } = 1;

    public double NoiseChance { get; init; } = 0.6;

    public double InEarChance { get; init; } = 0.22;

    /// <summary>Scales the chance of an echo and of another talker, which only a large network can hear through.</summary>
    public double CrowdedShare { get; init; } = 1;

    /// <summary>How often the sound has been through a phone's denoiser, and as often through its gain control.</summary>
    public double ProcessedChance { get; init; }

    /// <summary>Adds made noises, and babble where there are voices to make it of.</summary>
    /// <param name="singleWords">Half of the babble is made of these, which are slower and clearer than talk.</param>
    public static Surroundings Of(
        IReadOnlyList<Take> noises, IEnumerable<short[]> rooms, IReadOnlyList<Spoken> talkers, int seed, int madeNoises, IReadOnlyList<Spoken>? singleWords = null, NoiseMix? mix = null)
    {
        mix ??= new NoiseMix();
        short[][] babble = talkers.Count == 0 ? [] : InParallel.Map(2 * madeNoises, index => MadeNoise.Babble(singleWords is [_, ..] && index % 2 == 0 ? singleWords : talkers, RandomExtensions.Seeded(seed, index, -3)));
        short[][] made = MadeNoise.Bank(madeNoises, seed);
        short[][] lasting = [.. noises.Where(IsLong).Select(noise => noise.Samples)], robots = mix.Robots == 0 ? [] : RobotNoise.Bank(madeNoises, seed);
        IReadOnlyList<short[]>[] kinds =
        [
            .. Enumerable.Repeat(lasting, mix.Lasting), Balanced(noises.Where(noise => !IsLong(noise))), .. Enumerable.Repeat(made, 2 * mix.Lasting),
            .. Enumerable.Repeat(babble, mix.Babble), .. Enumerable.Repeat(robots, mix.Robots),
        ];
        return new Surroundings([.. kinds.Where(kind => kind.Count > 0)], [.. rooms.Select(Effects.RoomTail)], talkers);
    }

    public static bool IsLong(Take noise) => noise.Samples.Length > LongNoiseSamples;

    /// <summary>Repeats the sounds so that each folder weighs the root of its size, and a thousand coughs do not crowd out ten dogs.</summary>
    public static short[][] Balanced(IEnumerable<Take> sounds)
    {
        ILookup<string, short[]> kinds = sounds.ToLookup(sound => sound.Clip.Word, sound => sound.Samples);
        return [.. kinds.SelectMany(kind => Enumerable.Repeat(kind, (int)Math.Round(Math.Sqrt((double)kinds.Max(each => each.Count()) / kind.Count())))).SelectMany(kind => kind)];
    }

    /// <summary>The voice as it was recorded, at some level.</summary>
    public static short[] Plain(float[] voice, Random random)
    {
        Effects.AddNoise(voice, MadeNoise.Hiss(voice.Length, random), 1, random.Between(35, 75));
        return Levels.ToSamples(voice, FullScaleDb + random.Between(-40, -14));
    }

    /// <param name="voice">At a power of 1. It is used up.</param>
    public (short[] Samples, bool HasTalker) Record(float[] voice, Random random)
    {
        float[] mix = (random.NextDouble() / (CrowdedShare * Harshness)) switch
        {
            < 0.2 when Rooms.Count > 0 => Effects.Reverberate(voice, random.Pick(Rooms), random.Between(-5, 18)),
            < 0.27 => Effects.Reverberate(voice, random)[..voice.Length],
            _ => voice,
        };
        Channel? channel = random.Chance(InEarChance * Harshness) ? Channel.RandomInEar(random) : random.Chance(0.45) ? Channel.RandomColour(random, 14) : null;
        bool noiseSharesChannel = random.Chance(0.5);
        mix = channel is null || noiseSharesChannel ? mix : Through(channel, mix);

        bool hasTalker = Talkers.Count > 0 && random.Chance(0.14 * CrowdedShare * Harshness);
        if (hasTalker)
        {
            Effects.Add(mix, MadeNoise.Talking(Talkers, mix.Length, random), 0, Levels.Amplitude(-random.Between(5, 20)));
        }

        if (random.Chance(NoiseChance * Harshness / (hasTalker ? 3 : 1)))
        {
            AddNoise(mix, double.Lerp(LeastSnrDb, 34, Math.Pow(random.NextDouble(), 1.4)), random);
        }
        else if (random.Chance(0.5))
        {
            Effects.AddNoise(mix, Effects.Excerpt(random.Pick(random.Pick(NoiseKinds)), mix.Length, random), 1, random.Between(35, 60));
        }

        mix = channel is not null && noiseSharesChannel ? Through(channel, mix) : mix;
        if (random.Chance(ProcessedChance))
        {
            PhoneProcessing.Denoise(mix, random);
        }

        if (random.Chance(ProcessedChance))
        {
            PhoneProcessing.Compress(mix, random);
        }

        return (Levels.ToSamples(mix, FullScaleDb + (random.Chance(0.55) ? random.Between(-34, -12) : random.Between(-64, 2))), hasTalker);
    }

    /// <summary>Keeps the power, so that ratios to the voice hold.</summary>
    private static float[] Through(Channel channel, float[] sound)
    {
        float[] filtered = channel.Apply(sound);
        TensorPrimitives.Multiply(filtered, (float)Math.Sqrt((Levels.Power(sound) + 1e-9) / (Levels.Power(filtered) + 1e-9)), filtered);
        return filtered;
    }

    /// <summary>Now and then it starts or stops on the way, as a motor does.</summary>
    private void AddNoise(float[] mix, double snrDb, Random random)
    {
        int from = random.Chance(0.12) ? random.Next(mix.Length / 2) : 0, to = random.Chance(0.08) ? random.Next(from + AudioFile.SampleRate / 2, mix.Length) : mix.Length;
        float[] noise = Effects.Excerpt(random.Pick(random.Pick(NoiseKinds)), to - from, random);
        Effects.AddNoise(mix.AsSpan(from..to), random.Chance(0.4) ? Channel.RandomColour(random, 18).Apply(noise) : noise, 1, snrDb);
    }
}
