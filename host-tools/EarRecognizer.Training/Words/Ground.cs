using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Words;

/// <summary>A trunk with the words that it already has, to put more on.</summary>
internal sealed record Ground(Trunk Trunk, IReadOnlyDictionary<string, WordHmm> Words)
{
    /// <summary>A grammar's typed words are fitted to their places in its phrases, and are not handed on.</summary>
    public static Ground Of(Model model) => !model.HasGrammar
        ? Of(Trunk.Of(model), Vocabulary.KeptFrom(model), ((RowHmms)ModelReader.Read(model).Hmms).Words)
        : new(Trunk.Of(model), ModelReader.Read(model).Phrasing!.Lexicon
            .Where(entry => entry.Hmm.Background != Trunk.PhoneBackground || entry.Slack == 0 || model.SpottedWords.Any(word => model.Words[word] == entry.Text))
            .DistinctBy(entry => entry.Text, WordNames.Comparer).ToDictionary(entry => entry.Text, entry => entry.Hmm, WordNames.Comparer));

    public static Ground Of(Trunk trunk, Vocabulary words, IEnumerable<WordHmm> hmms) => new(trunk, words.Words.Select(word => word.Text).Zip(hmms).ToDictionary(WordNames.Comparer));

    /// <summary>Whether the word was trained together with the network, on many voices.</summary>
    public bool HasTrained(string word) => Words.TryGetValue(word, out WordHmm? hmm) && hmm.Background == 0;

    /// <summary>Whether takes of the word adapt the network. One trained word is too little to keep it whole by.</summary>
    public bool Adapts(string word) => HasTrained(word) && Words.Keys.Count(HasTrained) > 1;
}
