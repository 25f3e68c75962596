using EarRecognizer.Audio.Simulation;
using EarRecognizer.Core;
using EarRecognizer.Training.Augmentation;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Scenes;

/// <summary>A piece of sound for a scene, with its labels, which follow it through every change.</summary>
/// <param name="States">One of the <see cref="PhoneStates"/> for each hop.</param>
/// <param name="Power">Of its speech, or of its loud moments if it is no speech.</param>
internal sealed record Part(float[] Sound, byte[] States, WordPlace[] Words, double Power)
{
    private const int Hop = Framing.Hop;

    /// <summary>The text of a made-up word, which is no command.</summary>
    public const string Nonsense = "";

    public bool IsVocoded { get; init; }

    public int LoudStart => Words is [var first, ..] ? first.LoudStart : 0;

    public int LoudEnd => Words is [.., var last] ? last.LoudEnd : States.Length;

    public static Part OfNoise(float[] sound) => new(sound, new byte[sound.Length / Hop], [], Levels.FindSpeech(sound).Power);

    /// <summary>An everyday sound. Where it has a pitch it may be a cry or a bark, and the network need not tell that from speech.</summary>
    public static Part OfSound(float[] sound) =>
        OfNoise(sound) with { States = Array.ConvertAll(Periodicity.Of(sound), voicing => voicing < 1 ? PhoneStates.Silence : PhoneStates.Unknown) };

    public static Part Measured(float[] sound, byte[] states, IEnumerable<(string Text, int Start, int End)> words) =>
        Spoken.Measure(sound, words) is ([_, ..] places, double power) ? new Part(sound, states, places, power) : OfNoise(sound) with { States = states };

    /// <summary>Hops <paramref name="from"/> to <paramref name="to"/>. A word that they cut becomes nonsense.</summary>
    public static Part Of(Spoken spoken, int from, int to)
    {
        (from, to) = (Math.Max(from, 0), Math.Min(to, spoken.States.Length));
        float[] sound = Levels.ToFloats(spoken.Take.Samples.AsSpan((from * Hop)..(to * Hop)));
        System.Numerics.Tensors.TensorPrimitives.Subtract(sound, System.Numerics.Tensors.TensorPrimitives.Average<float>(sound), sound);
        int Within(int hop) => Math.Clamp(hop, from, to) - from;
        return new Part(
            sound,
            spoken.States[from..to],
            [
                .. spoken.Words.Where(word => word.LoudEnd > from && word.LoudStart < to).Select(word => new WordPlace(
                    word.LoudStart + 8 < from || word.LoudEnd - 2 > to ? Nonsense : word.Text, Within(word.Start), Within(word.End), Within(word.LoudStart), Within(word.LoudEnd))),
            ],
            spoken.Power);
    }

    /// <summary>Some of its hops, as one word of another name.</summary>
    public Part Between(int from, int to, string text)
    {
        from = Math.Clamp(from, 0, States.Length - 1);
        to = Math.Clamp(to, from + 1, States.Length);
        int start = Math.Clamp(LoudStart, from, to - 1) - from, end = Math.Clamp(LoudEnd - from, start + 1, to - from);
        return this with { Sound = Sound[(from * Hop)..(to * Hop)], States = States[from..to], Words = [new WordPlace(text, start, end, start, end)] };
    }

    public Part Named(string text) => this with { Words = Array.ConvertAll(Words, word => word with { Text = text }) };

    public Part Faded(int inSamples, int outSamples) => this with { Sound = Effects.Fade(Sound, inSamples, outSamples) };

    /// <summary>Played faster or slower, as by a smaller or larger person.</summary>
    public Part AtSpeed(double speed) => Retimed(Effects.ChangeSpeed(Sound, speed), hop => hop / speed, hop => hop * speed);

    /// <summary>The first word's first vowel is held <paramref name="times"/> as long.</summary>
    public Part DrawnOut(double times)
    {
        int start = Array.FindIndex(States, PhoneStates.IsVowel), length = start < 0 ? 0 : States.Skip(start).TakeWhile(PhoneStates.IsVowel).Count();
        if (length < 3)
        {
            return this;
        }

        float[] drawn = Effects.DrawOut(Sound, start * Hop, (start + length - 1) * Hop, (int)(length * Hop * (times - 1)));
        double added = (drawn.Length - Sound.Length) / (double)Hop;
        return Retimed(drawn, hop => hop + (added * Math.Clamp((hop - start) / length, 0, 1)), hop => hop - (added * Math.Clamp((hop - start) / (length + added), 0, 1)));
    }

    /// <summary>With silence put in at the quietest moments of its middle, where its words most likely meet.</summary>
    public Part Paused(int places, int hops)
    {
        double[] powers = Levels.FramePowers(Sound);
        double span = (LoudEnd - LoudStart) / (places + 1.0);
        return Enumerable.Range(1, places).Reverse().Aggregate(this, (part, place) =>
        {
            int at = Enumerable.Range((int)(LoudStart + ((place - 0.45) * span)), 1 + (int)(0.9 * span)).MinBy(hop => powers[Math.Min(hop, powers.Length - 1)]);
            at = Math.Min(at, States.Length);
            int New(int hop) => hop > at ? hop + hops : hop;
            return new Part(
                [.. Effects.Fade(part.Sound[..(at * Hop)], 0, Hop / 2), .. new float[hops * Hop], .. Effects.Fade(part.Sound[(at * Hop)..], Hop / 2, 0)],
                [.. part.States[..at], .. new byte[hops], .. part.States[at..]],
                Array.ConvertAll(part.Words, word => new WordPlace(word.Text, New(word.Start), New(word.End), New(word.LoudStart), New(word.LoudEnd))),
                Power);
        });
    }

    public Part Reversed()
    {
        int hops = States.Length;
        return new Part(
            [.. Enumerable.Reverse(Sound[..(hops * Hop)])],
            [.. Enumerable.Reverse(States).Select(state => state == PhoneStates.Silence ? state : PhoneStates.Unknown)],
            [.. Enumerable.Reverse(Words).Select(word => new WordPlace(Nonsense, hops - word.End, hops - word.Start, hops - word.LoudEnd, hops - word.LoudStart))],
            Power);
    }

    /// <summary>The part up to a hop, and then the same backwards. Half of it is a word, and the whole is none.</summary>
    public Part Mirrored(int middle)
    {
        Part half = new(Sound[..(middle * Hop)], States[..middle], [], Power), back = half.Reversed();
        return Measured([.. half.Sound, .. back.Sound], [.. half.States, .. back.States], [(Nonsense, Math.Min(Words[0].Start, middle - 1), (2 * middle) - Math.Min(Words[0].Start, middle - 1))]);
    }

    /// <summary>Said again by the <see cref="Vocoder"/>.</summary>
    public Part InManner(Manner manner, Random random)
    {
        // A creaky vowel does not repeat itself, but is voiced.
        double[] powers = Levels.FramePowers(Sound);
        float[] voicing = [.. Periodicity.Of(Sound).Take(States.Length).Select((measured, hop) => PhoneStates.IsVowel(States[hop]) && powers[hop] > Power / 16 ? 1 : measured)];
        var starts = new double[States.Length + 1];
        for (int hop = 0; hop < States.Length; hop++)
        {
            starts[hop + 1] = starts[hop] + (PhoneStates.IsVowel(States[hop]) ? manner.VowelTimes : States[hop] == PhoneStates.Silence ? 1 : manner.ConsonantTimes);
        }

        double OldOf(double hop)
        {
            int found = Array.BinarySearch(starts, hop), whole = Math.Min(found < 0 ? ~found - 1 : found, States.Length - 1);
            return whole + ((hop - starts[whole]) / (starts[whole + 1] - starts[whole]));
        }

        double start = starts[Math.Clamp(LoudStart, 0, States.Length)], end = starts[Math.Clamp(LoudEnd, 0, States.Length)];
        float[] sound = new Vocoder(manner, random).Say(Sound, [
            .. from step in Enumerable.Range(0, (int)starts[^1] * Hop / Vocoder.Step)
            let hop = (step + 0.5) * Vocoder.Step / Hop
            let old = OldOf(hop)
            select ((int)(old * Hop), voicing[(int)old], (hop - start) / Math.Max(1, end - start))]);
        Part said = Retimed(sound, hop => starts[Math.Clamp((int)hop, 0, States.Length)], hop => OldOf(hop + 0.5) - 0.5);
        return Measured(sound, said.States, said.Words.Select(word => (word.Text, word.Start, word.End))) with { IsVocoded = true };
    }

    private Part Retimed(float[] sound, Func<double, double> newOf, Func<double, double> oldOf)
    {
        int New(int hop) => (int)Math.Round(newOf(hop));
        var states = new byte[sound.Length / Hop];
        for (int hop = 0; hop < states.Length; hop++)
        {
            states[hop] = States[Math.Clamp((int)Math.Round(oldOf(hop)), 0, States.Length - 1)];
        }

        return this with { Sound = sound, States = states, Words = Array.ConvertAll(Words, word => new WordPlace(word.Text, New(word.Start), New(word.End), New(word.LoudStart), New(word.LoudEnd))) };
    }
}
