using System.Text;

namespace EarRecognizer.Training.Grammars;

internal enum TokenKind
{
    Word,
    Quoted,
    RuleName,
    Tag,
    Sign,
    End,
}

/// <param name="Text">Without its brackets or quotes.</param>
/// <param name="After">Just past its end.</param>
internal readonly record struct Token(TokenKind Kind, string Text, Position At, Position After)
{
    public bool Is(string sign) => Kind == TokenKind.Sign && Text == sign;

    public bool IsWord(string word) => Kind == TokenKind.Word && Text == word;
}

/// <summary>Cuts JSGF into tokens, and passes over its comments.</summary>
internal sealed class Tokens(string text)
{
    private const string Signs = "=;|()[]*+/>}";

    private int _at;
    private Position _position = new(1, 1);

    public List<Token> All()
    {
        var tokens = new List<Token>();
        for (SkipBlanks(); _at < text.Length; SkipBlanks())
        {
            Position start = _position;
            var (kind, content) = text[_at] switch
            {
                '<' => (TokenKind.RuleName, Enclosed('>')),
                '{' => (TokenKind.Tag, Enclosed('}')),
                '"' => (TokenKind.Quoted, Enclosed('"')),
                char sign when Signs.Contains(sign, StringComparison.Ordinal) => (TokenKind.Sign, Take().ToString()),
                _ => (TokenKind.Word, TakeWhile(letter => !char.IsWhiteSpace(letter) && !(Signs + "<{\"").Contains(letter, StringComparison.Ordinal))),
            };
            tokens.Add(new Token(kind, content, start, _position));
        }

        return [.. tokens, new Token(TokenKind.End, "", _position, _position)];
    }

    private bool IsNext(string start) => text.AsSpan(_at).StartsWith(start, StringComparison.Ordinal);

    private char Take()
    {
        char taken = text[_at++];
        _position = taken == '\n' ? new(_position.Line + 1, 1) : _position with { Column = _position.Column + (char.IsHighSurrogate(taken) ? 0 : 1) };
        return taken;
    }

    private string TakeWhile(Func<char, bool> belongs)
    {
        int start = _at;
        while (_at < text.Length && belongs(text[_at]))
        {
            Take();
        }

        return text[start.._at];
    }

    private void SkipBlanks()
    {
        for (TakeWhile(char.IsWhiteSpace); IsNext("//") || IsNext("/*"); TakeWhile(char.IsWhiteSpace))
        {
            int end = IsNext("//") ? text.IndexOf('\n', _at) is >= 0 and int lineEnd ? lineEnd : text.Length
                : text.IndexOf("*/", _at + 2, StringComparison.Ordinal) is >= 0 and int close ? close + 2
                : throw new GrammarException(_position, "This comment never ends. Close it with */.");
            TakeWhile(_ => _at < end);
        }
    }

    /// <summary>A backslash before the closing sign makes that a part of the text. Any other backslash stays.</summary>
    private string Enclosed(char closing)
    {
        Position start = _position;
        char opening = Take();
        var content = new StringBuilder();

        // What a robot is sent may be JSON.
        bool mayOpenAgain = IsNext(Tag.Send + "=");
        while (_at < text.Length && text[_at] != closing && text[_at] != '\n' && (text[_at] != opening || mayOpenAgain))
        {
            if (IsNext(@"\\"))
            {
                content.Append(Take());
            }
            else if (IsNext($"\\{closing}"))
            {
                Take();
            }

            content.Append(Take());
        }

        if (_at == text.Length || Take() != closing)
        {
            throw new GrammarException(start, $"This {opening} is not closed. Put a {closing} after what belongs to it.");
        }

        return content.ToString();
    }
}
