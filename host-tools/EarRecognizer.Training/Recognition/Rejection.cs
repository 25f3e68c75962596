using System.Globalization;
using EarRecognizer.Core;
using EarRecognizer.Link;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Recognition;

/// <summary>Why an utterance was not obeyed, worked out from what its decision holds.</summary>
/// <param name="Reason">One of the constants. Programs read them, so they never change.</param>
/// <param name="Nearest">The likeliest word, or null where no word was scored.</param>
/// <param name="Why">A sentence for people, which names that word.</param>
internal sealed record Rejection(string Reason, string? Nearest, string Why)
{
    public const string Asleep = "asleep";
    public const string AudioLost = "audio-lost";
    public const string TooShort = "too-short";
    public const string SteadyNoise = "steady-noise";
    public const string AmidTalk = "amid-talk";
    public const string OtherSpeech = "other-speech";
    public const string CloseWords = "close-words";
    public const string UnderThreshold = "under-threshold";

    /// <summary>What a terminal says once, after a rejection that <see cref="IsMendedByTakes"/>.</summary>
    public const string Remedy = "If a command was missed, three takes of it in your own voice teach the model. "
        + "Use \"That was …\" in 'ear studio', or 'ear capture' and then 'ear train --from'.";

    private const string LostToOtherSpeech = "it sounded more like other speech.";

    /// <summary>The word that <see cref="Nearest"/> was too close to.</summary>
    public string? Rival { get; private init; }

    /// <summary>The model did not know the voice well enough, as against a mishap or a rule.</summary>
    public bool IsMendedByTakes => Reason is OtherSpeech or CloseWords or UnderThreshold;

    /// <summary>Of the recognizer's latest decision. Null if that was accepted, as for the other two.</summary>
    public static Rejection? Of(Recognizer recognizer)
    {
        var result = new WordResult();
        result.Describe(recognizer);
        return Of(result, recognizer.Model, recognizer.Decider.ThresholdQ15);
    }

    /// <param name="model">The one that scored it.</param>
    public static Rejection? Of(WordResult result, Model model, int thresholdQ15) => Of(result, model.Words, model.WakeWord, model.ThresholdQ15, model, thresholdQ15);

    /// <summary>Of a board's result. Only with its model at hand, which a shipped one always is, can talk and steady noise be told from the other reasons.</summary>
    /// <param name="candidate">A model that the board may hold.</param>
    public static Rejection? Of(WordResult result, BoardInfo board, IReadOnlyList<WordInfo> words, BoardSettings settings, GrammarInfo? grammar, Model? candidate = null)
    {
        if (result.IsAccepted)
        {
            return null;
        }

        Model? file = ModelFiles.ShippedNames.Select(ModelFiles.Shipped).Prepend(candidate).FirstOrDefault(model => model?.Crc == board.ModelCrc);
        int thousandths = settings[Setting.Threshold];
        return Of(
            result,
            [.. words.Select(word => word.Word)],
            grammar?.WakeWord ?? words.ToList().FindIndex(word => word.Code == RobotCodes.None),
            board.ModelThresholdQ15,
            board.HasKernel ? file : file?.ForStockImage(),
            thousandths == BoardSettings.ModelThreshold ? board.ModelThresholdQ15 : ((thousandths * Decider.CertainQ15) + 500) / 1000);
    }

    private static Rejection? Of(WordResult result, string[] words, int wakeWord, int ownThresholdQ15, Model? model, int thresholdQ15)
    {
        if (result.IsAccepted)
        {
            return null;
        }

        // A result may outlive its model, whose words it then no longer fits.
        int best = result.BestWord;
        int[] costsQ8 = result.CostsQ8;
        bool isScored = result.Frames > 0 && best < words.Length && costsQ8.Length >= words.Length && costsQ8[best] < Search.UnreachedQ8;
        string? nearest = isScored ? words[best] : null;
        if (result.Code == RobotCodes.None)
        {
            string wake = wakeWord == Model.NoWord ? "the wake word" : $"the wake word '{words[wakeWord]}'";
            string fault = result.MarginQ8 < 0 ? LostToOtherSpeech : "it was not clear enough.";
            return new(Asleep, nearest, best == wakeWord && isScored ? $"It was nearest to {wake}, but {fault}" : $"{Lead(nearest)}{wake} must come first.");
        }

        if (!result.IsWhole)
        {
            return new(AudioLost, nearest, $"{Lead(nearest)}some of the sound was lost.");
        }

        if (nearest is null)
        {
            return new(TooShort, null, "It was too short to be any of the words.");
        }

        int? neededQ15 = model is null ? null : Decider.ThresholdForQ15(model, best, thresholdQ15);
        if (result.ConfidenceQ15 >= neededQ15)
        {
            return new(SteadyNoise, nearest, $"{Lead(nearest)}it was as steady as a motor's noise.");
        }

        // The margin alone gives the confidence that the word would have had without the talk before it.
        if (model is not null && Confidence.LogisticQ15(Confidence.LogOddsQ8(model, result.MarginQ8, result.Frames)) >= neededQ15)
        {
            return new(AmidTalk, nearest, $"{Lead(nearest)}it came in the middle of talk. Pause before a command.");
        }

        if (result.MarginQ8 < 0)
        {
            return new(OtherSpeech, nearest, Lead(nearest) + LostToOtherSpeech);
        }

        // The margin is the lead over the nearest rival. A lead that the model itself would accept is not too small.
        int rival = Enumerable.Range(0, words.Length).FirstOrDefault(word => word != best && costsQ8[word] - costsQ8[best] == result.MarginQ8, Model.NoWord);
        if (rival != Model.NoWord && result.ConfidenceQ15 < ownThresholdQ15)
        {
            return new(CloseWords, nearest, $"{Lead(nearest)}'{words[rival]}' was almost as near.") { Rival = words[rival] };
        }

        // Two figures that differ must not read as equal.
        string format = neededQ15 is { } near && Figure(near, "0.00") == Figure(result.ConfidenceQ15, "0.00") ? "0.00000" : "0.00";
        string needed = neededQ15 is null ? "" : $" of {Figure(neededQ15.Value, format)}";
        return new(UnderThreshold, nearest, $"{Lead(nearest)}its confidence of {Figure(result.ConfidenceQ15, format)} is under the threshold{needed}.");
    }

    private static string Lead(string? nearest) => nearest is null ? "It was not obeyed, because " : $"It was nearest to '{nearest}', but ";

    private static string Figure(int confidenceQ15, string format) => ((double)confidenceQ15 / Decider.CertainQ15).ToString(format, CultureInfo.InvariantCulture);
}
