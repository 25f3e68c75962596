namespace EarRecognizer.Studio.Teaching;

/// <summary>What the page shows that asks for the taught model. The terminal may have changed the corpus since. A null part is not compared.</summary>
/// <param name="Method">The <see cref="Syllabus.Method"/> of its last state.</param>
internal sealed record Shown(IReadOnlyList<WordRequest>? Words, string? Method)
{
    public bool Matches(Syllabus syllabus) =>
        (Method ?? syllabus.Method) == syllabus.Method
        && Words?.SequenceEqual(syllabus.Vocabulary.Words.Select(word => new WordRequest(word.Text, word.Code, word.IsMotion))) != false;
}
