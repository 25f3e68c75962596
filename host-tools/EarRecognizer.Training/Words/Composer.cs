using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Recognition;
using EarRecognizer.Training.Scenes;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Words;

/// <summary>Puts a vocabulary on a trunk: each word is kept, adapted, taught or typed.</summary>
/// <param name="Takes">The takes of the words that have some.</param>
internal sealed record Composer(TrainingRequest Request, IReadOnlyDictionary<string, Spoken[]> Takes, Spelling Spelling)
{
    private const int LeastStates = 3;

    /// <summary>More states than these would take the kernel, or the stock image, too long.</summary>
    private const int MostStates = 300;
    private const int MostLightStates = 128;

    private const int MadeNoises = 24;
    private const int LeastRehearsals = 48;

    // A light trunk cannot hear through much noise, and synthesized voices are odd enough without it.
    private const double LightHarshness = 0.2;
    private const double TypedHarshness = 0.6;

    private readonly Lazy<Surroundings> _surroundings = new(() => Surroundings.Of(Request.Noises, Request.Rooms, [], Request.Seed, MadeNoises));

    /// <summary>The light model for the stock image; or null, if a word was typed or comes from a model that has no light one.</summary>
    public Model? ComposeForStock(Recipe recipe, int mostBytes)
    {
        Ground? kept = Request.Basis?.ForStockImage() is { IsLight: true } twin ? Ground.Of(twin) : null;
        if (Request.Ground.IsLight || !Request.Words.All(word => Takes.ContainsKey(word) || kept?.Words.ContainsKey(word) == true))
        {
            return null;
        }

        Dictionary<string, Rehearsal[]> rehearsals = Rehearse(Takes.Keys, isLight: true);
        bool isAllNew = Request.Words.All(Takes.ContainsKey), hasPhrases = HasPhrases(Takes.Keys);
        Ground ground = isAllNew ? new Ground(OwnTrunk.Fit([.. rehearsals.Values], hasPhrases, Request.Seed), new Dictionary<string, WordHmm>()) : kept!;
        return hasPhrases && ground.Trunk.Quantizer.TailHops < Phrases.WaitHops ? null : Put(ground, rehearsals, typed: [], recipe, mostBytes).Model.Build();
    }

    /// <param name="mostBytes">The words get fewer states where the file would be larger than this.</param>
    public (ModelBuilder Model, IReadOnlyDictionary<string, TaughtWord> Taught) Compose(Ground ground, Recipe recipe, int mostBytes)
    {
        string[] adapted = [.. Takes.Keys.Where(ground.HasTrained)], taught = [.. Takes.Keys.Except(adapted)], typed = [.. Spelling.Pronunciations.Keys];
        Trunk trunk = adapted.Length == 0 ? ground.Trunk : Adaptation.Apply(ground, Request.Vocabulary, [.. adapted.Select(word => Takes[word])], _surroundings.Value, Request.Seed);
        trunk = HasPhrases(taught.Concat(typed)) ? Phrases.Patient(trunk) : trunk.IsLight ? trunk : Phrases.Patient(trunk, Phrases.WaitFor(taught.SelectMany(word => Takes[word])));
        return Put(ground with { Trunk = trunk }, Rehearse(taught, trunk.IsLight), typed, recipe, mostBytes);
    }

    private bool HasPhrases(IEnumerable<string> words) =>
        words.Any(word => Phrases.PausesIn(word) > 0 || (Takes.TryGetValue(word, out Spoken[]? takes) && 2 * takes.Count(Phrases.Pauses) > takes.Length));

    private Dictionary<string, Rehearsal[]> Rehearse(IEnumerable<string> words, bool isLight) => words.ToDictionary(
        word => word, word => Rehearsal.Of(Takes[word], Math.Max(LeastRehearsals, 2 * Takes[word].Length), _surroundings.Value with { Harshness = isLight ? LightHarshness : 1 }, Request.Seed + StableHash.Of(word)));

    private (ModelBuilder Model, IReadOnlyDictionary<string, TaughtWord> Taught) Put(Ground ground, Dictionary<string, Rehearsal[]> rehearsals, string[] typed, Recipe recipe, int mostBytes)
    {
        Trunk trunk = ground.Trunk;
        string[] words = Request.Words, taught = [.. rehearsals.Keys];
        var coder = new FrameCoder(trunk.Quantizer);
        Dictionary<string, Hearing[]> hearings = taught.ToDictionary(word => word, word => InParallel.Map(rehearsals[word], rehearsal => rehearsal.Through(coder)));
        Dictionary<string, int> states = Share(
            new([
                .. taught.Select(word => KeyValuePair.Create(word, TaughtWord.StatesFor(trunk, hearings[word]))),
                .. typed.Select(word => KeyValuePair.Create(word, (double)TypedWord.StatesFor(Spelling.Pronunciations[word]))),
            ]),
            RoomForStates(trunk, recipe, mostBytes) - words.Except(taught).Except(typed).Sum(word => ground.Words[word].States.Length));

        Dictionary<string, TaughtWord> fitted = taught.Zip(InParallel.Map(taught, word => new TaughtWord(trunk, hearings[word], states[word]))).ToDictionary();
        Polish.Sample[] samples = typed is [] ? [] : TypedWord.Hear(trunk, Spelling, _surroundings.Value with { Harshness = TypedHarshness }, Request.Seed);
        Row[] Spelt(string word, Role role) => Polish.Apply(TypedWord.States(trunk, Spelling.Pronunciations[word], states[word]), word, role, samples, new Random(Request.Seed));
        WordHmm HmmOf(string word, Role role) =>
            fitted.TryGetValue(word, out TaughtWord? own) ? own.ToHmm(Strictness.LeastFit(trunk, own, fitted.Values), role)
            : typed.Contains(word) ? TypedWord.ToHmm(trunk, Spelt(word, role), role)
            : ground.Words[word];
        return (Request.Assemble(recipe, trunk, Request.Vocabulary, InParallel.Map(Request.Vocabulary.Words, word => HmmOf(word.Text, Request.Vocabulary.RoleOf(word)))), fitted);
    }

    /// <summary>Each word gets the states that it wants, or all get the same share of them.</summary>
    private static Dictionary<string, int> Share(Dictionary<string, double> wanted, int room)
    {
        double More(double states) => Math.Clamp(states, LeastStates, HmmLayout.MaxStatesPerWord) - LeastStates;
        double share = Math.Min(1, (room - (LeastStates * wanted.Count)) / Math.Max(wanted.Values.Sum(More), 1));
        return share >= 0
            ? wanted.ToDictionary(word => word.Key, word => LeastStates + (int)(share * More(word.Value)))
            : throw new UserException("The model has no room for more words. Add fewer, or train all the words afresh without --from.");
    }

    private int RoomForStates(Trunk trunk, Recipe recipe, int mostBytes)
    {
        int BytesWith(int states) => Request.Assemble(
            recipe, trunk, Request.Vocabulary, [.. Request.Words.Select(_ => new WordHmm([.. Enumerable.Repeat(trunk.Speech, states)], new float[states], new float[states]))]).ToBytes().Length;
        int words = Request.Words.Length, withOne = BytesWith(1), perState = (BytesWith(2) - withOne) / words;
        return Math.Min(trunk.IsLight ? MostLightStates : MostStates, words + ((mostBytes - withOne) / perState));
    }
}
