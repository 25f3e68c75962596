using EarRecognizer.Training.ModelFile;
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
    public const float SpottedStayCost = PhoneAllowance;

    /// <summary>The evidence, in bits, from which a word is accepted.</summary>
    private const double Evidence = -1;

    /// <summary>A false waking moves nothing by itself, and a wake word meets only the starts of utterances.</summary>
    private const double WakeEvidence = -3.5;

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
            Row[] halves = [.. PhoneStates.Of(phones).Select(state => RowOf(trunk, state))];
            int states = Math.Max(1, (int)(share * phones.Length));
            Row At(double place) => halves[(int)(place * halves.Length / states)];
            return Enumerable.Range(0, states).Select(state => At(state + 0.25).Towards(At(state + 0.75), 0.5f)).Append(trunk.Phones[PhoneStates.Silence]);
        })];
    }

    /// <param name="state">One of the <see cref="PhoneStates"/>.</param>
    public static Row RowOf(Trunk trunk, byte state) => trunk.Phones[state] with { Bias = trunk.Phones[state].Bias + PhoneAllowance };

    /// <summary>The voices of a spelling as the trunk hears them, through varied surroundings.</summary>
    public static Polish.Sample[] Hear(TrunkEar ear, Spelling spelling, Surroundings surroundings, int seed)
    {
        var background = new Background(ear.Trunk.Phones);
        Rehearsal[] rehearsals = [.. spelling.Voices.SelectMany(word =>
            Rehearsal.Of([.. word], word.Count() * (spelling.Pronunciations.ContainsKey(word.Key) ? HearingsPerTake : HearingsPerOtherTake), surroundings, seed + StableHash.Of(word.Key)))];
        return InParallel.Map(rehearsals, rehearsal =>
        {
            Hearing hearing = ear.Hear(rehearsal.WithMargins(before: 4, after: 4));
            return new Polish.Sample(rehearsal.Word.Text, hearing, Array.ConvertAll(hearing.Sounds, background.Score));
        });
    }

    public static WordHmm ToHmm(Trunk trunk, Row[] states, Role role) => trunk.Evidence.AcceptedFrom(
        new WordHmm(states, new float[states.Length], Array.ConvertAll(states, _ => role == Role.Command ? 0 : SpottedStayCost), Trunk.PhoneBackground),
        role == Role.Wake ? WakeEvidence : Evidence,
        role == Role.Stop);
}
