using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.Network;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.ModelFile;

/// <summary>The part of a model that knows speech and no words: its network and codebooks, and the rows that words are measured against.</summary>
/// <param name="Phones">A row for each of the <see cref="PhoneStates"/>, of which typed words are made. A light trunk has none.</param>
/// <param name="Centres">Rows <see cref="Row.Around"/> the usual sounds of speech, which taught words are measured against.</param>
internal sealed record Trunk(QuantizerParts Quantizer, Row Speech, Row[] Centres, Row[] Phones)
{
    public const string RecipeName = "trunk";

    /// <summary>A model has at least two words, so one by itself gets this for a second. It is never heard.</summary>
    public const string Placeholder = "(none)";

    public const int CentreBackground = 1;
    public const int PhoneBackground = 2;

    /// <summary>
    /// A taught state's score is this share of the distance to the nearest centre, less the distance to the state.
    /// So an unusual sound, as in noise, counts less against the word.
    /// </summary>
    private const float CentreShare = 0.55f;

    /// <summary>The log-odds of speech, summed over hops, that open an utterance.</summary>
    public const float SpeechEvidence = 4;

    public static Model Shipped => ShippedModel.Value;

    private static Lazy<Model> ShippedModel { get; } = new(() => ModelFiles.Shipped(RecipeName));

    public Pace Pace => Quantizer.Pace!;

    public bool IsLight => Pace.HopsPerFrame > 1;

    /// <summary>"Uh", or the false start of a word, if the network was trained to know those.</summary>
    public WordHmm? Hesitation { get; init; }

    /// <summary>The "stop" of many voices, where a model's own stop word was taught by one. Either stops the robot.</summary>
    public WordHmm? BystandersStop { get; init; }

    public EvidenceScale Evidence { get; init; } = EvidenceScale.Wary(Quantizer.Pace!.HopsPerStep);

    public Background CentreRows => new([.. Centres.Select(row => row.Times(CentreShare))], (1 - CentreShare) / 2);

    /// <summary>One that knows nothing of speech, so that each sound that the endpointer finds is an utterance.</summary>
    public static Trunk Light(QuantizerParts quantizer, Row[] centres) => new(quantizer, new Row(new float[centres[0].Weights.Length], SpeechEvidence), centres, Phones: []);

    public static Trunk Of(Model model) =>
        model.Version > 1 && ModelReader.Read(model) is { Hmms: RowHmms { Backgrounds: [_] or [_, { Rows.Length: PhoneStates.Count }] } hmms } parts
            ? new Trunk(parts.Quantizer, hmms.Speech, [.. hmms.Backgrounds[0].Rows.Select(row => row.Times(1 / (1 - (2 * hmms.Backgrounds[0].EnergyWeight))))], hmms.Backgrounds is [_, var phones] ? phones.Rows : [])
            {
                Evidence = EvidenceScale.Of(model),
                Hesitation = parts.Phrasing?.Hesitation,
                BystandersStop = parts.Phrasing?.BystandersStop,
            }
            : throw new UserException($"The model '{model.Name}' has no trunk to build on: it is a basic model, or from release 1.0. Train it again with this release, or start from 'drive'.");

    public ModelBuilder With(string name, string recipe, Vocabulary vocabulary, IReadOnlyList<WordHmm> words) => words.Count == 1
        ? With(name, recipe, vocabulary with { Words = [.. vocabulary.Words, new(Placeholder, vocabulary.CodeThatIsNoStop, IsMotion: false)] }, [.. words, Unheard])
        : new(name, recipe, vocabulary, Quantizer, new RowHmms(words, Speech, Phones is [] ? [CentreRows] : [CentreRows, new Background(Phones)], SkipCost, SpeechEvidence / Pace.HopsPerStep), Evidence.Decision)
        {
            Phrasing = IsLight ? null : new Phrasing { Hesitation = Hesitation, BystandersStop = BystandersStop },
        };

    private WordHmm Unheard => new([Speech.Times(0) with { Bias = -1000 }], [0], [0]);

    private float SkipCost => IsLight ? WordLoss.GatedSkipCost : WordLoss.SkipCost;
}
