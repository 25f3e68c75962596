using EarRecognizer.Audio;
using EarRecognizer.Audio.Synthesis;
using EarRecognizer.Common;
using EarRecognizer.Core;
using EarRecognizer.Training.Fitting;
using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.ModelFile;
using EarRecognizer.Training.Speech;
using EarRecognizer.Training.Words;

namespace EarRecognizer.Training.Recipes;

/// <summary>A model for a grammar. Each word comes from the model that it builds on, or else from takes, or else from its spelling.</summary>
internal sealed class GrammarRecipe(Grammar grammar, TrainingRequest request)
{
    public const string Name = "grammar";

    private readonly List<string> _advice = [.. grammar.Warnings];

    /// <summary>A model with no takes of its own.</summary>
    /// <param name="basis">Null for the trunk.</param>
    public static TrainingResult Type(string text, Model? basis, string? wakeWord = null)
    {
        var grammar = new Grammar(text, basis: basis is null ? null : Vocabulary.KeptFrom(basis), wakeWord: wakeWord);
        return new GrammarRecipe(grammar, new TrainingRequest(SpokenWords(grammar), []) { Basis = basis }).Train(IWorkLog.None);
    }

    /// <summary>The words whose takes count. Any other takes are sounds to reject.</summary>
    public static Vocabulary SpokenWords(Grammar grammar) => grammar.Vocabulary with
    {
        Words = [.. grammar.Vocabulary.Words.Where(word => grammar.Vocabulary.RoleOf(word) != Role.Command)
            .UnionBy(grammar.Phrasebook.Words.Select(word => new CommandWord(word, grammar.Vocabulary.CodeThatIsNoStop, IsMotion: false)), word => word.Text, WordNames.Comparer)],
    };

    public TrainingResult Train(IWorkLog log)
    {
        Ground basis = Ground.Of(request.Ground);
        Vocabulary spoken = SpokenWords(grammar);
        string[] typed = [.. spoken.Words.Where(word => spoken.RoleOf(word) == Role.Command).Select(word => word.Text).Where(word => IsTyped(word, basis))];
        Dictionary<string, byte[]> phones = Pronounce(needed: basis.Trunk.IsLight ? [] : typed);
        var alikes = new SoundAlikes(grammar, phones);
        alikes.RefuseTwins();
        _advice.AddRange(alikes.Warnings(basis.HasTrained));

        Model learnt = Learn(spoken with { Words = [.. spoken.Words.Where(word => !typed.Contains(word.Text))] }, [.. UsableTakes(typed)], basis, log);
        HashSet<string> lone = [.. grammar.Phrasebook.LoneWords()];
        PhraseWord KindOf(string word) => !grammar.Places.ContainsKey(word) || NumberWords.English.Contains(word) ? PhraseWord.Number : lone.Contains(word) ? PhraseWord.Lone : PhraseWord.Joined;
        Ground ground = Ground.Of(learnt);
        ModelBuilder model = ground.Trunk.IsLight ? Light(ground) ?? throw NoLightModel(ground) : Assemble(
            typed is [] ? ground : OnScaleOfPhrases(ground),
            grammar.Phrasebook,
            typed.Select(word => KindOf(word).Of(ground.Trunk, word, phones[word])));
        Model twin = learnt.ForStockImage();
        return new TrainingResult(Build(twin == learnt ? model : model with { StockModel = Light(Ground.Of(twin))?.Build() }), _advice);
    }

    private bool IsTyped(string word, Ground basis) =>
        !basis.Words.ContainsKey(word) && Takes.Of(request.TakesOf(word), PersonalRecipe.LeastTakes, IWorkLog.None).Length < PersonalRecipe.LeastTakes;

    /// <summary>Any take that is of no learnt word would be taught as a sound to reject, which a word or a phrase of the grammar is not.</summary>
    private IEnumerable<Take> UsableTakes(string[] typed)
    {
        HashSet<string> words = new(grammar.Phrasebook.Words, WordNames.Comparer);
        string[] few = [.. typed.Where(word => request.TakesOf(word).Any())];
        string[] phrases = [.. request.Takes.Select(take => take.Clip.Word).Distinct().Where(text => Phrases.WordsOf(text) is [_, _, ..] parts && parts.Any(words.Contains))];
        _advice.AddRange(few.Select(word => $"The takes of '{word}' were not used, as it has fewer than {PersonalRecipe.LeastTakes}. Record more."));
        _advice.AddRange(phrases.Select(text => $"The takes of '{text}' were not used, as a grammar learns single words. Record each of its words in a folder of its own."));
        return request.Takes.Except(few.Concat(phrases).SelectMany(request.TakesOf));
    }

    private Model Build(ModelBuilder builder)
    {
        Model model;
        try
        {
            model = builder.Build();
        }
        catch (Exception error) when (error is ModelFormatException or OverflowException)
        {
            throw GrammarLimits.TooLarge(grammar.SourceOf(0));
        }

        int states = model.Graph.StatesOf(model.Hmms);
        string? excess = model.WordCount > Model.MaxWords ? $"{model.WordCount} commands, where a board takes {Model.MaxWords}"
            : states > Model.MaxBoardStates ? FormattableString.Invariant($"{states:N0} states, where a board takes {Model.MaxBoardStates:N0}")
            : !model.FitsBoard ? FormattableString.Invariant($"{model.Bytes.Length:N0} bytes, where a board takes {Model.MaxBytes:N0}") : null;
        _advice.AddRange(excess is null ? [] : [$"This grammar is too large for the board: it has {excess}. It runs on a computer, with 'ear listen' and 'ear recognize'. For a board, use fewer phrases."]);
        return model;
    }

    /// <summary>Words that need no synthesizer are compared by their letters where there is none.</summary>
    private Dictionary<string, byte[]> Pronounce(string[] needed)
    {
        Dictionary<string, byte[]> said = [];
        try
        {
            said = Transcript.Pronounce(grammar.Phrasebook.Words.Select(Synthesizer.PlainWords), request.Language);
        }
        catch (UserException) when (needed is [])
        {
        }

        return grammar.Phrasebook.Words.ToDictionary(word => word, word => said.Count > 0 && said[Synthesizer.PlainWords(word)] is [_, ..] phones ? phones
            : !needed.Contains(word) ? System.Text.Encoding.UTF8.GetBytes(word)
            : throw new GrammarException(
                grammar.Places.GetValueOrDefault(word, grammar.SourceOf(0)), $"The synthesizer gives no sounds for '{word}' in the language '{request.Language}'. Check its spelling and the language, or record the word."));
    }

    /// <summary>A model of the words that are kept or taught, with the stop word and the wake word, each by itself.</summary>
    private Model Learn(Vocabulary words, Take[] takes, Ground basis, IWorkLog log)
    {
        if (words.Words.Count > Model.MaxWords)
        {
            throw new UserException($"A grammar may have takes of {Model.MaxWords} words, and this one has {words.Words.Count}. Move some words' folders out of the corpus, so that those are learnt from their spelling.");
        }

        string[] typed = [.. words.Words.Select(word => word.Text).Where(word => IsTyped(word, basis))];
        if (basis.Trunk.IsLight && typed is [_, ..])
        {
            throw new UsageException($"'{request.Ground.Name}' is a light model, which is too small to learn '{typed[0]}' from its spelling. Record the word, or start from another model.");
        }

        TrainingResult learnt = PersonalRecipe.Train(request with { Vocabulary = words, Takes = takes, TypedWords = typed }, log, advises: false).Result;
        _advice.AddRange(learnt.Advice);
        return learnt.Model;
    }

    /// <summary>The costs of a <see cref="PhraseWord"/> were chosen on this scale. A warier one would reject most amounts.</summary>
    private Ground OnScaleOfPhrases(Ground ground)
    {
        var scale = EvidenceScale.Trained(ground.Trunk.Pace.HopsPerStep);
        string stop = grammar.Vocabulary.Words[grammar.Vocabulary.StopWord].Text;
        return new Ground(
            ground.Trunk with { Evidence = scale, BystandersStop = ground.Trunk.BystandersStop is { } second ? scale.TakenFrom(ground.Trunk.Evidence, second, isStop: true) : null },
            ground.Words.ToDictionary(word => word.Key, word => scale.TakenFrom(ground.Trunk.Evidence, word.Value, WordNames.Comparer.Equals(word.Key, stop)), WordNames.Comparer));
    }

    private ModelBuilder Assemble(Ground ground, Phrasebook phrases, IEnumerable<Entry> typed) =>
        ground.Trunk.With(request.Name ?? Name, Name, grammar.Vocabulary, []) with
        {
            Phrasing = new Phrasing
            {
                Grammar = phrases,
                Lexicon = [.. ground.Words.Where(word => word.Key != Trunk.Placeholder).Select(word => new Entry(word.Key, word.Value)), .. typed],
                Hesitation = ground.Trunk.Hesitation,
                BystandersStop = ground.Trunk.BystandersStop,
                Silence = ground.Trunk.Phones.ElementAtOrDefault(PhoneStates.Silence),
                RivalMargin = PhraseWord.RivalMargin,
                RestartSlack = PhraseWord.RestartSlack,
            },
        };

    /// <summary>The phrases of one word, for the stock image. Null if those leave a mode with no way in or out.</summary>
    private ModelBuilder? Light(Ground ground)
    {
        Phrasebook single = grammar.Phrasebook.SingleWords(ground.Words.ContainsKey);
        if (single.Steps.Count == 0 || single.LostMode(grammar.Vocabulary) is not null)
        {
            return null;
        }

        string[] lost = [.. grammar.Phrasebook.Ends.Values.Except(single.Ends.Values).Select(word => grammar.Vocabulary.Words[word].Text)];
        if (lost is not [] || grammar.Phrasebook.Steps.Count(step => step.Word is not null) > single.Steps.Count)
        {
            _advice.Add("The stock image hears only single words that were recorded, and no amounts." + (lost is [] ? "" : $" It will not obey {Wording.Quoted(lost)}."));
        }

        return Assemble(ground, single, []);
    }

    private UserException NoLightModel(Ground ground) => new(
        $"'{request.Ground.Name}' is a light model, which hears only single words that it knows or that were recorded: {Wording.Quoted(ground.Words.Keys.Where(word => word != Trunk.Placeholder))}. "
        + "With those, not every mode of the grammar can be reached and left. Record its other words, or start from 'drive'.");
}
