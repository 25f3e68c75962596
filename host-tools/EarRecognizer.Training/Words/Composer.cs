using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Recipes;
using EarRecognizer.Training.Speech;

namespace EarRecognizer.Training.Words;

/// <param name="Taught">The words that were fitted to takes.</param>
/// <param name="Advice">What could not be done as it was asked for.</param>
internal sealed record Composition(ModelBuilder Model, IReadOnlyDictionary<string, TaughtWord> Taught, IReadOnlyList<string> Advice);

/// <summary>Puts a vocabulary on a trunk: each word is kept, adapted, taught or typed.</summary>
internal sealed class Composer(Voices voices)
{
    /// <summary>More states than these would take the kernel, or the stock image, too long.</summary>
    private const int MostStates = 300;
    private const int MostLightStates = 128;

    private TrainingRequest Request => voices.Request;

    private IReadOnlyDictionary<string, Spoken[]> Takes => voices.Takes;

    private IReadOnlyDictionary<string, byte[][]> Typed => voices.Spelling.Pronunciations;

    /// <summary>The light model for the stock image; or null, if a word was typed or comes from a model that has no light one.</summary>
    public Composition? ComposeForStock(int mostBytes)
    {
        Ground? kept = Request.Basis?.ForStockImage() is { IsLight: true } twin ? Ground.Of(twin) : null;
        string[] taught = [.. Takes.Keys.Where(word => Takes[word].Length >= PersonalRecipe.LeastTakes || kept?.Words.ContainsKey(word) != true)];
        if (Request.Ground.IsLight || !Request.Words.All(word => taught.Contains(word) || kept?.Words.ContainsKey(word) == true))
        {
            return null;
        }

        Dictionary<string, Rehearsal[]> rehearsals = taught.ToDictionary(word => word, word => voices.Recorded(word, isLight: true));
        bool isAllNew = Request.Words.All(taught.Contains), hasPhrases = HasPhrases(taught);
        Ground ground = isAllNew ? new Ground(OwnTrunk.Fit([.. rehearsals.Values], hasPhrases, Request.Seed), new Dictionary<string, WordHmm>()) : kept!;
        return hasPhrases && ground.Trunk.Quantizer.TailHops < Phrases.WaitHops ? null : Put(ground, rehearsals, Recipe.Personal, mostBytes, isCarried: true);
    }

    /// <param name="mostBytes">The words get fewer states where the file would be larger than this.</param>
    public Composition Compose(Ground ground, Recipe recipe, int mostBytes)
    {
        string[] adapted = [.. Takes.Keys.Where(ground.Adapts)], recorded = [.. Takes.Keys.Except(adapted)];
        Trunk trunk = adapted.Length == 0 ? ground.Trunk : Adaptation.Apply(ground, Request.Vocabulary, [.. adapted.Select(word => Takes[word])], voices.Surroundings, Request.Seed);
        trunk = HasPhrases(recorded.Concat(Typed.Keys)) ? Phrases.Patient(trunk) : trunk.IsLight ? trunk : Phrases.Patient(trunk, Phrases.WaitFor(recorded.SelectMany(word => Takes[word])));
        Composition composed = Put(ground with { Trunk = trunk }, recorded.ToDictionary(word => word, word => voices.Recorded(word, trunk.IsLight)), recipe, mostBytes, isCarried: false);

        string[] shifted = [.. Request.Words.Where(word => adapted.Length > 0 && !Takes.ContainsKey(word) && ground.Words.GetValueOrDefault(word)?.Background == Trunk.CentreBackground)];
        return shifted is [] ? composed : composed with
        {
            Advice = [.. composed.Advice, $"Adapting changed the network on which {Wording.Quoted(shifted)} had been taught. Add those takes to this corpus, so that they are taught anew."],
        };
    }

    private bool HasPhrases(IEnumerable<string> words) =>
        words.Any(word => Phrases.PausesIn(word) > 0 || (Takes.TryGetValue(word, out Spoken[]? takes) && 2 * takes.Count(Phrases.Pauses) > takes.Length));

    private Role RoleOf(string word) => voices.RoleOf(word);

    /// <param name="isCarried">It is the model for the stock image, inside another.</param>
    private Composition Put(Ground ground, Dictionary<string, Rehearsal[]> rehearsals, Recipe recipe, int mostBytes, bool isCarried)
    {
        var (trunk, ear, advice) = (ground.Trunk, new TrunkEar(ground.Trunk), new List<string>());
        Dictionary<string, Hearing[]> hearings = rehearsals.ToDictionary(word => word.Key, word => ear.Hear(word.Value));
        Dictionary<string, WordHmm> hmms = Request.Words.Where(word => !hearings.ContainsKey(word) && !Typed.ContainsKey(word)).ToDictionary(word => word, word => ground.Words[word]);
        foreach (string word in hearings.Keys.Where(word => ground.HasTrained(word) && !ground.Adapts(word)))
        {
            Hearing[][] others = [.. hearings.Where(other => other.Key != word).Select(other => other.Value)];
            var (hmm, serves) = TrainedStop.Fit(trunk, ground.Words[word], RoleOf(word), hearings[word], others);
            if (serves || Takes[word].Length < PersonalRecipe.LeastTakes)
            {
                hmms[word] = hmm;
            }
            else if (!trunk.IsLight && RoleOf(word) == Role.Stop && !TrainedStop.TakesOthers(trunk, ground.Words[word], Role.Stop, others))
            {
                trunk = trunk with { BystandersStop = ground.Words[word] };
            }
            else
            {
                advice.Add($"The '{word}' that was learnt from many English speakers does not suit your words, so it was taught from your takes alone. It may not obey a bystander.");
            }
        }

        int WantedBy(string word) => hearings.TryGetValue(word, out Hearing[]? own) ? (int)TaughtWord.StatesFor(trunk, own)
            : RoleOf(word) == Role.Stop ? TypedStop.StatesFor(Typed[word]) : TypedWord.StatesFor(Typed[word]);
        var room = new Room(
            Request.Words.Except(hmms.Keys).Select(word => new Wish(word, WantedBy(word), RoleOf(word), Typed.ContainsKey(word))),
            RoomForStates(trunk, recipe, mostBytes) - hmms.Values.Sum(hmm => hmm.States.Length));
        advice.AddRange(room.Advice(isCarried ? "the smaller model for the stock image" : "the model"));

        // A trained stop word is fitted too, so that its takes are checked like the others.
        string[] recorded = [.. hearings.Keys.Where(word => room.States.ContainsKey(word) || Takes[word].Length >= PersonalRecipe.LeastTakes)];
        Dictionary<string, TaughtWord> taught = recorded.Zip(InParallel.Map(
            recorded, word => new TaughtWord(trunk, hearings[word], room.States.GetValueOrDefault(word, Math.Max(1, WantedBy(word)))))).ToDictionary();
        foreach (var (word, own) in taught.Where(word => room.States.ContainsKey(word.Key)))
        {
            hmms[word] = own.ToHmm(Strictness.LeastFit(trunk, own, taught.Values), RoleOf(word));
        }

        Spell(ear, room, hmms);
        IReadOnlyList<string> unlearnt = NegativeLesson.Teach(ear, voices, hmms, hearings);
        return new Composition(Request.Assemble(recipe, trunk, Request.Vocabulary, [.. Request.Words.Select(word => hmms[word])]), taught, [.. advice, .. isCarried ? [] : unlearnt]);
    }

    private void Spell(TrunkEar ear, Room room, Dictionary<string, WordHmm> hmms)
    {
        string[] typed = [.. Typed.Keys], stops = [.. typed.Where(word => RoleOf(word) == Role.Stop)];
        Polish.Sample[] samples = typed is [] ? [] : TypedWord.Hear(ear, voices.Spelling, voices.ForSynthesized, Request.Seed);
        Hearing[] talk = stops is [] ? [] : ear.Hear(voices.Talk(without: stops));
        WordHmm HmmOf(string word) => stops.Contains(word)
            ? TypedStop.Fit(ear.Trunk, Typed[word], room.States[word], talk, [.. samples.Where(sample => !stops.Contains(sample.Text)).Select(sample => sample.Hearing)], stops.Length)
            : TypedWord.ToHmm(ear.Trunk, Polish.Apply(TypedWord.States(ear.Trunk, Typed[word], room.States[word]), word, RoleOf(word), samples, new Random(Request.Seed)), RoleOf(word));
        foreach (var (word, hmm) in typed.Zip(InParallel.Map(typed, HmmOf)))
        {
            hmms[word] = hmm;
        }
    }

    private int RoomForStates(Trunk trunk, Recipe recipe, int mostBytes)
    {
        int BytesWith(int states) => Request.Assemble(
            recipe, trunk, Request.Vocabulary, [.. Request.Words.Select(_ => new WordHmm([.. Enumerable.Repeat(trunk.Speech, states)], new float[states], new float[states]))]).ToBytes().Length;
        int words = Request.Words.Length, withOne = BytesWith(1), perState = (BytesWith(2) - withOne) / words;
        return Math.Min(trunk.IsLight ? MostLightStates : MostStates, words + ((mostBytes - withOne) / perState));
    }
}
