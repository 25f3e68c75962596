namespace EarRecognizer.Audio.Simulation;

/// <summary>A microphone's colour, as a linear-phase filter with a response given every 250 Hz.</summary>
internal sealed class Channel
{
    /// <summary>From 0 to 4,000 Hz.</summary>
    public const int Knots = 17;

    /// <summary>
    /// An in-ear microphone against an air microphone, measured from one speaker's pairs in the EBEN
    /// demo by Julien Hauret. Knots that lie between or beyond the measurements are interpolated or held.
    /// </summary>
    private static readonly double[] InEarDb = [0, 0, -9, -14, -25, -21.5, -18, -15, -12, -16.5, -21, -22.5, -24, -33, -42, -42, -42];

    private readonly float[] _taps;

    /// <param name="halfLength">Taps on each side of the middle; more follow sharp bends more closely.</param>
    public Channel(double[] responseDb, int halfLength = 32)
    {
        // Frequency sampling: the inverse DFT of the response at 2 × halfLength + 1 even steps.
        int length = (2 * halfLength) + 1;
        double[] cosines = [.. Enumerable.Range(0, length).Select(i => Math.Cos(2 * Math.PI * i / length))];
        _taps = new float[length];
        for (int bin = 0; bin <= halfLength; bin++)
        {
            double knot = bin * 2.0 / length * (Knots - 1);
            double gain = Levels.Amplitude(double.Lerp(responseDb[(int)knot], responseDb[(int)knot + 1], knot % 1)) * (bin == 0 ? 1.0 : 2.0) / length;
            for (int lag = 0; lag <= halfLength; lag++)
            {
                _taps[halfLength - lag] = _taps[halfLength + lag] += (float)(gain * cosines[bin * lag % length]);
            }
        }
    }

    public static Channel InEar { get; } = new(InEarDb, halfLength: 160);

    /// <summary>Another ear and earpiece: the measured curve made weaker or stronger, moved along the axis, and roughened.</summary>
    public static Channel RandomInEar(Random random)
    {
        double depth = random.Between(0.5, 1.25);
        double stretch = random.Between(0.75, 1.3);
        double[] ripple = Ripple(random, random.Between(1, 5));
        return new Channel([.. ripple.Select((rippleDb, knot) =>
        {
            double from = Math.Min(knot * stretch, Knots - 1.001);
            return (depth * double.Lerp(InEarDb[(int)from], InEarDb[(int)from + 1], from % 1)) + rippleDb;
        })]);
    }

    /// <summary>A tilt of up to <paramref name="rangeDb"/> either way, with bumps.</summary>
    public static Channel RandomColour(Random random, double rangeDb)
    {
        double tiltDb = random.Between(-rangeDb, rangeDb);
        double[] response = [.. Ripple(random, rangeDb / 4).Select((rippleDb, knot) => rippleDb + (tiltDb * (Math.Sqrt(knot / (Knots - 1.0)) - 0.4)))];
        response[0] -= random.Between(0, rangeDb);
        return new Channel(response, halfLength: 16);
    }

    /// <summary>The result has the same length and no delay.</summary>
    public float[] Apply(ReadOnlySpan<float> samples)
    {
        int half = _taps.Length / 2;
        if (samples.IsEmpty)
        {
            return [];
        }

        // The ends are held, so that a DC offset does not ring.
        var extended = new float[samples.Length + (2 * half)];
        extended.AsSpan(0, half).Fill(samples[0]);
        extended.AsSpan(half + samples.Length).Fill(samples[^1]);
        samples.CopyTo(extended.AsSpan(half));
        return Fir.Correlate(extended, _taps);
    }

    private static double[] Ripple(Random random, double deviationDb)
    {
        var ripple = new double[Knots];
        ripple[0] = deviationDb * random.Gaussian();
        for (int knot = 1; knot < Knots; knot++)
        {
            ripple[knot] = (0.7 * ripple[knot - 1]) + (0.7 * deviationDb * random.Gaussian());
        }

        return ripple;
    }
}
