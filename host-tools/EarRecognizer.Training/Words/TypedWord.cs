using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recognition;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Words;

/// <summary>A word from its pronunciation: the trunk's rows for its sounds, one after another, against the best sound of each step.</summary>
internal static class TypedWord
{
    /// <summary>Each takes a step, so no sound may be shorter than 60 ms.</summary>
    private const int StatesPerPhone = 4;

    /// <summary>A step counts for the word while its sound is within this many nats of the likeliest.</summary>
    private const float PhoneAllowance = 1.5f;

    /// <summary>A spotted word may pick any stretch of talk. If it gained by lingering on the sounds that fit, those would outweigh the ones that do not.</summary>
    private const float SpottedStayCost = PhoneAllowance;

    /// <summary>The evidence, in bits, from which a word is accepted.</summary>
    private const double Evidence = -1;

    /// <summary>A false waking moves nothing by itself, and a wake word meets only the starts of utterances.</summary>
    private const double WakeEvidence = -5;

    private const int HearingsPerTake = 3;
    private const int HearingsPerOtherTake = 2;

    /// <param name="parts">The phones of each word of the phrase.</param>
    public static int StatesFor(byte[][] parts) => parts.Sum(phones => (phones.Length * StatesPerPhone) + 1);

    /// <summary>A state of silence follows each part. It takes a phrase's pause, and the wait for the utterance's end.</summary>
    public static Row[] States(Trunk trunk, byte[][] parts, int count)
    {
        double share = (double)(count - parts.Length) / parts.Sum(phones => phones.Length);
        return [.. parts.SelectMany(phones =>
        {
            Row[] halves = [.. PhoneStates.Of(phones).Select(state => trunk.Phones[state] with { Bias = trunk.Phones[state].Bias + PhoneAllowance })];
            int states = Math.Max(1, (int)(share * phones.Length));
            Row At(double place) => halves[(int)(place * halves.Length / states)];
            return Enumerable.Range(0, states).Select(state => At(state + 0.25).Towards(At(state + 0.75), 0.5f)).Append(trunk.Phones[PhoneStates.Silence]);
        })];
    }

    /// <summary>The voices of a spelling as the trunk hears them, through varied surroundings.</summary>
    public static Polish.Sample[] Hear(Trunk trunk, Spelling spelling, Surroundings surroundings, int seed)
    {
        var (coder, background) = (new FrameCoder(trunk.Quantizer), new Background(trunk.Phones));
        Rehearsal[] rehearsals = [.. spelling.Voices.SelectMany(word =>
            Rehearsal.Of([.. word], word.Count() * (spelling.Pronunciations.ContainsKey(word.Key) ? HearingsPerTake : HearingsPerOtherTake), surroundings, seed + StableHash.Of(word.Key)))];
        return InParallel.Map(rehearsals, rehearsal =>
        {
            float[][] sounds = rehearsal.WithMargins(before: 4, after: 4).Through(coder).Sounds;
            return new Polish.Sample(rehearsal.Word.Text, sounds, Array.ConvertAll(sounds, background.Score));
        });
    }

    public static WordHmm ToHmm(Trunk trunk, Row[] states, Role role) => trunk.Evidence.AcceptedFrom(
        new WordHmm(states, new float[states.Length], Array.ConvertAll(states, _ => role == Role.Command ? 0 : SpottedStayCost), Trunk.PhoneBackground),
        role == Role.Wake ? WakeEvidence : Evidence,
        role == Role.Stop);
}
