using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.ModelFile;

/// <summary>The part of a model that knows speech and no words: its network and codebooks, and its rows for speech and for the speech sounds.</summary>
internal sealed record Trunk(QuantizerParts Quantizer, Row Speech, Row[] Phones)
{
    /// <summary>A word that is measured against the speech sounds has this background.</summary>
    public const int PhoneBackground = 1;

    /// <summary>The log-odds of speech, summed over hops, that open an utterance.</summary>
    public const float SpeechEvidence = 4;

    private static readonly Lazy<Trunk> ShippedFull = new(() => Of(ModelFiles.Shipped("trunk")));
    private static readonly Lazy<Trunk> ShippedLight = new(() => Of(ModelFiles.Shipped("trunk-light")));

    public static Trunk Full => ShippedFull.Value;

    /// <summary>For the stock image.</summary>
    public static Trunk Light => ShippedLight.Value;

    public Pace Pace => Quantizer.Pace!;

    public static bool IsIn(Model model) => model.Version > 1 && model.Hmms.BackgroundEnds is [_, PhoneStates.Count, ..];

    public static Trunk Of(Model model) => IsIn(model) && ModelReader.Read(model) is { Hmms: RowHmms hmms } parts
        ? new Trunk(parts.Quantizer, hmms.Speech, hmms.Backgrounds[PhoneBackground - 1])
        : throw new UserException($"The model '{model.Name}' has no trunk to build on: it is a basic model, or one of release 1.0. Train it again with this release, or start from 'drive'.");
}
