using System.Numerics.Tensors;

namespace EarRecognizer.Audio.Simulation;

/// <summary>What rooms, tape speed and other sounds do to a recording.</summary>
internal static class Effects
{
    /// <summary>Plays faster or slower, which moves pitch and formants too. Cubic interpolation is enough for training.</summary>
    public static float[] ChangeSpeed(ReadOnlySpan<float> samples, double speed)
    {
        var played = new float[Math.Max(0, (int)((samples.Length - 4) / speed))];
        for (int i = 0; i < played.Length; i++)
        {
            double at = i * speed;
            int whole = (int)at;
            float t = (float)(at - whole);
            float a = samples[whole], b = samples[whole + 1], c = samples[whole + 2], d = samples[whole + 3];
            played[i] = b + (0.5f * t * (c - a + (t * ((2 * a) - (5 * b) + (4 * c) - d + (t * ((3 * (b - c)) + d - a))))));
        }

        return played;
    }

    /// <summary>Holds the sound between two samples for longer at the same pitch, by overlapping grains where they fit best.</summary>
    public static float[] DrawOut(float[] samples, int start, int end, int addedSamples)
    {
        const int grain = 160, reach = 60;
        (start, end) = (Math.Max(start, reach), Math.Min(end, samples.Length - (2 * grain) - reach));
        if (end <= start)
        {
            return samples;
        }

        List<float> drawn = [.. samples[..start]];
        int follows = start, grains = (end - start + addedSamples) / grain;
        for (int i = 0; i < grains; i++)
        {
            int best = Enumerable.Range(start + ((end - start) * i / grains) - reach, 2 * reach).MaxBy(at => TensorPrimitives.Dot(samples.AsSpan(at, grain), samples.AsSpan(follows, grain)));
            drawn.AddRange(Enumerable.Range(0, grain).Select(n => float.Lerp(samples[follows + n], samples[best + n], (float)n / grain)));
            follows = best + grain;
        }

        return [.. drawn, .. samples[follows..]];
    }

    /// <summary>A random room: sparse reflections that die away over 0.15 to 0.6 s, 0 to 18 dB under the direct sound.</summary>
    public static float[] Reverberate(float[] samples, Random random)
    {
        const int reflections = 80;
        double decaySamples = random.Between(0.15, 0.6) * AudioFile.SampleRate;
        int longest = (int)(decaySamples * 0.6);
        int[] delays = [.. Enumerable.Range(0, reflections).Select(_ => 16 + (int)(longest * Math.Pow(random.NextDouble(), 1.5)))];
        float[] gains = [.. delays.Select(delay => (float)random.Gaussian() * Levels.Amplitude(-60 * delay / decaySamples))];
        float scale = Levels.Amplitude(-random.Between(0, 18)) / TensorPrimitives.Norm<float>(gains);

        var wet = new float[samples.Length + longest + 16];
        samples.CopyTo(wet, 0);
        for (int i = 0; i < reflections; i++)
        {
            Add(wet, samples, delays[i], gains[i] * scale);
        }

        return wet;
    }

    /// <summary>What follows the direct sound in a room's impulse response, for 0.5 s and at a power of 1.</summary>
    public static float[] RoomTail(short[] response)
    {
        const int directSamples = 16;
        float[] all = Levels.ToFloats(response);
        int peak = TensorPrimitives.IndexOfMaxMagnitude<float>(all);
        float[] tail = Fade(all[peak..Math.Min(all.Length, peak + (AudioFile.SampleRate / 2))], 0, AudioFile.SampleRate / 10);
        tail.AsSpan(0, Math.Min(directSamples, tail.Length)).Clear();
        TensorPrimitives.Divide(tail, TensorPrimitives.Norm<float>(tail) + 1e-9f, tail);
        return tail;
    }

    /// <summary>A real room, with the direct sound this far over its <see cref="RoomTail"/>. The length and the power stay.</summary>
    public static float[] Reverberate(float[] samples, float[] roomTail, double directDb)
    {
        float wet = Levels.Amplitude(-directDb);
        var taps = new float[roomTail.Length];
        TensorPrimitives.Multiply(roomTail, wet, taps);
        taps[0] = 1;
        TensorPrimitives.Divide(taps, MathF.Sqrt(1 + (wet * wet)), taps);
        Array.Reverse(taps);
        return Fir.Correlate([.. new float[taps.Length - 1], .. samples], taps);
    }

    /// <summary>Adds as much of <paramref name="sound"/> as fits from <paramref name="at"/> on.</summary>
    public static void Add(Span<float> mix, ReadOnlySpan<float> sound, int at, float gain)
    {
        Span<float> part = mix.Slice(at, Math.Min(sound.Length, mix.Length - at));
        TensorPrimitives.MultiplyAdd(sound[..part.Length], gain, part, part);
    }

    /// <summary>Adds noise that is as long as the mix, at a ratio to the speech's power.</summary>
    public static void AddNoise(Span<float> mix, ReadOnlySpan<float> noise, double speechPower, double snrDb)
    {
        double noisePower = Levels.Power(noise);
        Add(mix, noise, 0, noisePower == 0 ? 0 : (float)Math.Sqrt(speechPower / noisePower) * Levels.Amplitude(-snrDb));
    }

    /// <summary>A stretch from a random place, going round where the recording is too short.</summary>
    public static float[] Excerpt(ReadOnlySpan<short> recording, int length, Random random)
    {
        int start = random.Next(recording.Length > length ? recording.Length - length : recording.Length);
        var excerpt = new short[length];
        for (int filled = 0; filled < length; start = 0)
        {
            int count = Math.Min(length - filled, recording.Length - start);
            recording.Slice(start, count).CopyTo(excerpt.AsSpan(filled));
            filled += count;
        }

        return Levels.ToFloats(excerpt);
    }

    /// <summary>Ramps both ends, so that a cut does not click.</summary>
    public static float[] Fade(float[] samples, int inSamples, int outSamples)
    {
        for (int i = 0; i < Math.Min(inSamples, samples.Length); i++)
        {
            samples[i] *= (float)i / inSamples;
        }

        for (int i = 0; i < Math.Min(outSamples, samples.Length); i++)
        {
            samples[^(i + 1)] *= (float)i / outSamples;
        }

        return samples;
    }
}
