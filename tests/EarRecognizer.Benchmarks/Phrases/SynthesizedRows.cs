using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Board.Tests.Field;
using EarRecognizer.Training.Fitting;

namespace EarRecognizer.Benchmarks.Phrases;

/// <summary>Whole phrases by synthesized voices, in which the words run together. Nobody has recorded these.</summary>
/// <param name="tunes">Takes other voices than those that are reported on.</param>
internal sealed class SynthesizedRows(bool tunes)
{
    private const int Voices = 12;

    /// <summary>With the command that `rover` names for each.</summary>
    public static (string Said, string Wanted)[] RoverPhrases { get; } =
    [
        ("left ninety", "left 90"), ("turn left forty five", "left 45"), ("turn right one eighty", "right 180"), ("right thirty degrees", "right 30"),
        ("turn left a hundred and twenty degrees", "left 120"), ("right fifteen", "right 15"), ("go three meters", "go 3"), ("forward two", "go 2"),
        ("backward one", "backward 1"), ("reverse four meters", "backward 4"), ("speed seven", "speed 7"), ("turn right", "right"), ("forward", "go"), ("backward", "backward"),
        ("camera", "camera"),
    ];

    public Row Rover() => new("rover's phrases, synthesized", Say(RoverPhrases), Row.Exactly, Row.AnythingElse);

    public Row AfterWakeWord(string name) =>
        new($"\"{name}\" and a command, synthesized as one phrase", Say([.. ((string[])["up", "down", "left", "right", "go"]).Select(word => ($"{name} {word}", word))]), Row.Exactly, Row.AnythingElse);

    public IEnumerable<(SpokenWord Phrase, string Wanted)> Takes((string Said, string Wanted)[] phrases) =>
        phrases.SelectMany(phrase => Synthesizer.Say(phrase.Said, Voices, seed: tunes ? 901 : 902).Select(take => (SpokenWord.From(phrase.Said, take.Samples), phrase.Wanted)));

    private Attempt[] Say((string Said, string Wanted)[] phrases) =>
        [.. Takes(phrases).Select((take, index) => new Attempt(new CodedRecording(Splicer.Join([take.Phrase], () => 0, new Random(index))), take.Wanted))];
}
