using System.Collections.Concurrent;
using EarRecognizer.Common;
using EarRecognizer.Training.Augmentation;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Words;

/// <summary>All that a training can hear, as <see cref="Rehearsal"/>s. Each is made when it is first asked for.</summary>
/// <param name="takes">The takes of the words that have some.</param>
internal sealed class Voices(TrainingRequest request, IReadOnlyDictionary<string, Spoken[]> takes, Spelling spelling)
{
    private const int MadeNoises = 24;
    private const int LeastRehearsals = 48;
    private const int TakesPerKeptWord = 24;

    private const int RehearsalsPerOther = 8;
    private const int MostOtherRehearsals = 800;

    /// <summary>About nine minutes, which are heard twice.</summary>
    private const int Sentences = 64;

    // A light trunk cannot hear through much noise, and synthesized voices are odd enough without it.
    private const double LightHarshness = 0.2;
    private const double SynthesizedHarshness = 0.6;

    private readonly Lazy<Surroundings> _surroundings = new(() => Surroundings.Of(request.Noises, request.Rooms, [], request.Seed, MadeNoises));
    private readonly ConcurrentDictionary<string, Spoken[]> _synthesized = new();

    public TrainingRequest Request => request;

    public IReadOnlyDictionary<string, Spoken[]> Takes => takes;

    public Spelling Spelling => spelling;

    /// <summary>Recorded sounds that are no command.</summary>
    public Spoken[] Others { get; init; } = [];

    public Surroundings Surroundings => _surroundings.Value;

    public Surroundings ForSynthesized => Surroundings with { Harshness = SynthesizedHarshness };

    public Role RoleOf(string word) => request.Vocabulary.RoleOf(request.Vocabulary.Words.First(known => known.Text == word));

    /// <summary>None, if the word has no takes.</summary>
    public Rehearsal[] Recorded(string word, bool isLight) =>
        takes.TryGetValue(word, out Spoken[]? own) ? Rehearsal.Of(own, Math.Max(LeastRehearsals, 2 * own.Length), For(isLight), request.Seed + StableHash.Of(word)) : [];

    /// <summary>None, if no synthesizer can say the word.</summary>
    /// <param name="isTrained">The word was learnt from many speakers. In a shipped model those spoke English, whatever the language of the new words.</param>
    public Rehearsal[] Synthesized(string word, bool isTrained, bool isLight)
    {
        Spoken[] said = _synthesized.GetOrAdd(word, _ => spelling.Pronunciations.ContainsKey(word) ? [.. spelling.Voices[word]] : Say(word, isTrained && IsShipped(word) ? "en" : request.Language));
        return Rehearsal.Of(said, 2 * said.Length, isLight ? For(isLight) : ForSynthesized, request.Seed + StableHash.Of(word));
    }

    public Rehearsal[] NoCommands(bool isLight) => Rehearsal.Of(Others, Math.Clamp(MostOtherRehearsals, Others.Length, RehearsalsPerOther * Others.Length), For(isLight), request.Seed);

    /// <summary>Synthesized sentences without the given typed words.</summary>
    public Rehearsal[] Talk(IEnumerable<string> without) => Rehearsal.Of(
        SmallTalk.Say(Sentences, [.. without.Select(word => spelling.Pronunciations[word].SelectMany(phones => phones).ToArray())], request.Language, request.Seed), 2 * Sentences, ForSynthesized, request.Seed);

    private static bool IsShipped(string word) => ModelFiles.PlainNames.Any(name => WordNames.IndexIn(ModelFiles.Shipped(name).Words, word) >= 0);

    private Surroundings For(bool isLight) => Surroundings with { Harshness = isLight ? LightHarshness : 1 };

    private Spoken[] Say(string word, string language)
    {
        try
        {
            return [.. InParallel.Map(TypedVoices.Say([(word, TakesPerKeptWord)], language, request.Seed, IWorkLog.None), take => Words.Takes.In(take).Take(1)).SelectMany(found => found)];
        }
        catch (UserException)
        {
            // Only typed words need a synthesizer. The advice says what could not be tried without one.
            return [];
        }
    }
}
