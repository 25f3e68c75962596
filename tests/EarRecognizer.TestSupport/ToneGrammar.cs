using EarRecognizer.Core;
using EarRecognizer.Training.Grammars;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.TestSupport;

/// <summary>Grammars in the vowels of <see cref="ToneModels"/>. The stop word is "u", and the number two is said as "e".</summary>
internal static class ToneGrammar
{
    /// <summary>"a" is 1, "i" is 2, and "ie" is 2 with an amount of 2. "o" goes to a mode in which "a" is 20 and starts no motion, and back.</summary>
    public static Model Driving { get; } = Of("""
        #JSGF V1.0;
        grammar tones;
        public <drive> = a {code=1} | i [<2-2>] {code=2} | o {mode=camera};
        public <camera> = a {code=20} {still} | i [<2-2>] {code=2} | o {mode=drive};
        """);

    /// <summary>It carries a light model of the single words. A word that is no vowel sounds like "e", so the only number is two.</summary>
    public static Model Of(string text, string stopWord = "u")
    {
        var grammar = new Grammar(text, stopWord: stopWord);
        ModelBuilder Builder(Model vowels, Phrasebook phrases)
        {
            ModelBuilder parts = ModelReader.Read(vowels);
            Entry EntryOf(string word) => new(word, ((RowHmms)parts.Hmms).Words[Array.IndexOf(vowels.Words, vowels.Words.Contains(word) ? word : "e")]);
            return parts with { Vocabulary = grammar.Vocabulary, StockModel = null, Phrasing = new Phrasing { Grammar = phrases, Lexicon = [.. phrases.Words.Union([stopWord]).Select(EntryOf)] } };
        }

        Phrasebook twos = grammar.Phrasebook with { Steps = [.. grammar.Phrasebook.Steps.Where(step => !step.IsOfNumber || step.Word is null or "two")] };
        return (Builder(ToneModels.Waking, twos) with { StockModel = Builder(ToneModels.Waking.ForStockImage(), grammar.Phrasebook.SingleWords(_ => true)).Build() }).Build();
    }
}
