using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Scenes;

/// <summary>Says which number words may be heard in each frame of a scene.</summary>
/// <param name="lexicon">It has every one of <see cref="NumberWords.English"/>.</param>
internal sealed class NumberLabels(IReadOnlyDictionary<string, byte[]> lexicon)
{
    public const uint Silence = 1;
    public const uint AnythingElse = 2;

    /// <summary>A word's place is known to about so many hops.</summary>
    private const int SlackHops = 4;

    /// <summary>So much of the silence beside a word is looked at too, where a second might be heard.</summary>
    private const int MarginHops = 12;

    /// <summary>Amid more words than these, no grammar would take another word for a number.</summary>
    private const int MostWordsBesideOthers = 3;

    public byte[][] Phones { get; } = [.. NumberWords.English.Select(word => lexicon[word])];

    /// <summary>For each frame, a bit for silence, one for "anything else", and one for each word. With none, the frame teaches nothing.</summary>
    public uint[] Of(WordPlace[][] utterances, int frames, bool hasTalker)
    {
        var allowed = new uint[frames];
        void Mark(int from, int to, Func<uint, uint> change)
        {
            for (int frame = Math.Max(0, from + PhoneStates.DelayHops); frame < Math.Min(frames, to + PhoneStates.DelayHops); frame++)
            {
                allowed[frame] = change(allowed[frame]);
            }
        }

        (WordPlace Place, int Number, bool Teaches)[] words =
        [
            .. from utterance in utterances
            from word in utterance
            let number = Array.IndexOf(NumberWords.English, word.Text)
            select (word, number, number >= 0 || (utterance.Length <= MostWordsBesideOthers && !HoldsNumber(word.Text))),
        ];
        Array.ForEach(words, word => Mark(word.Place.Start - MarginHops, word.Place.End + MarginHops, known => word.Teaches ? Silence | (hasTalker ? AnythingElse : 0) : known));
        foreach (var (place, _, _) in words.Where(word => word.Number >= 0))
        {
            Mark(place.LoudStart + SlackHops, place.LoudEnd - SlackHops, _ => 0);
        }

        foreach (var (place, number, teaches) in words)
        {
            uint own = number >= 0 ? 4u << number : teaches ? AnythingElse : uint.MaxValue;
            Mark(place.Start - SlackHops, place.End + SlackHops, known => teaches || known != 0 ? known | own : 0);
        }

        return allowed;
    }

    /// <summary>As "for" and "often" do. To reject those would be no fair test.</summary>
    private bool HoldsNumber(string text) => lexicon.TryGetValue(text, out byte[]? own) && Phones.Any(number => number.Length > 2 ? own.AsSpan().IndexOf(number) >= 0 : own.SequenceEqual(number));
}
