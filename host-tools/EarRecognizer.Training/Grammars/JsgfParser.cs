using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using EarRecognizer.Core;
using EarRecognizer.Training.ModelFile;

namespace EarRecognizer.Training.Grammars;

/// <summary>Reads the rules of a JSGF grammar. No package does that with the place of each mistake.</summary>
internal sealed partial class JsgfParser
{
    private readonly List<Token> _tokens;
    private string _grammarName = "";
    private int _next;

    private JsgfParser(string text) => _tokens = new Tokens(text).All();

    private Token Next => _tokens[_next];

    /// <summary>A rule begins with an optional "public", a name and "=".</summary>
    private bool IsAtRule => _next + (Next.IsWord("public") ? 1 : 0) is int name && _tokens[name].Kind == TokenKind.RuleName && _tokens[name + 1].Is("=");

    /// <exception cref="GrammarException">The text is not JSGF as we take it.</exception>
    public static List<Rule> Parse(string text) => text.Length > GrammarLimits.Characters
        ? throw new GrammarException(new(1, 1), FormattableString.Invariant($"The text has more than {GrammarLimits.Characters:N0} characters. Check that it is the grammar, or shorten it."))
        : new JsgfParser(text).Rules();

    private static string Shown(Token token) => token.Kind switch
    {
        TokenKind.End => "the end of the text",
        TokenKind.RuleName => $"<{token.Text}>",
        TokenKind.Tag => $"{{{token.Text}}}",
        _ => $"'{token.Text}'",
    };

    private static string Storable(Position at, string text, string what) => text.Any(char.IsControl) || Encoding.UTF8.GetByteCount(text) > Model.MaxTextBytes
        ? throw new GrammarException(at, $"A {what} has at most {Model.MaxTextBytes} bytes and no control characters. Shorten this one.")
        : text;

    private static Word WordOf(Position at, string text) => Spelling().IsMatch(Storable(at, text, "word"))
        ? new Word(at, text.ToLowerInvariant())
        : throw new GrammarException(at, $"'{text}' is not a word. Use letters and digits, and put | between the phrases.");

    private static Tag TagOf(Token token)
    {
        string[] parts = token.Text.Split('=', 2);
        string name = parts[0].Trim();
        var tag = new Tag(token.At, name, parts is [_, var value] ? name == Tag.Send ? value : value.Trim() : null);
        string? fault = tag switch
        {
            { Name: Tag.Still, Value: not null } => "{still} takes no value. Leave out the = and what follows.",
            { Name: Tag.Still } => null,
            { Name: "" } or { Value: null or "" } => $"{Shown(token)} is not a tag. Write {{code=3}}, {{still}}, {{mode=name}}, {{send=text}}, or your own as {{name=value}}.",
            { Name: Tag.Code } when !(int.TryParse(tag.Value, NumberStyles.None, CultureInfo.InvariantCulture, out int code) && RobotCodes.IsFreeForWord(code)) =>
                $"'{tag.Value}' is not a code: {VocabularyPlan.CodeRule}. Choose another.",
            { Name: Tag.Send } => RobotTexts.FaultIn(tag.Value),
            _ => null,
        };
        Storable(token.At, tag.IsUsers ? $"{tag.Name}={tag.Value}" : tag.Value ?? "", "tag");
        return fault is null ? tag : throw new GrammarException(token.At, fault);
    }

    [GeneratedRegex(@"^[\p{L}\p{N}][\p{L}\p{M}\p{N}'’_.\-]*$")]
    private static partial Regex Spelling();

    [GeneratedRegex(@"^(-?[0-9]+)\s*(?:-|\.\.)\s*(-?[0-9]+)$")]
    private static partial Regex Range();

    private List<Rule> Rules()
    {
        if (Next.Kind == TokenKind.Word && Next.Text.Equals("#JSGF", StringComparison.OrdinalIgnoreCase))
        {
            int line = Next.At.Line;
            _next = _tokens.FindIndex(token => token.Kind != TokenKind.Word || token.At.Line > line);
            Expect(";", "The first line must end with a semicolon, as in #JSGF V1.0;");
        }

        if (Next.IsWord("grammar") && _tokens[_next + 1].Kind == TokenKind.Word)
        {
            _grammarName = _tokens[_next + 1].Text;
            _next += 2;
            Expect(";", "The grammar's name must end with a semicolon, as in grammar robot;");
        }

        var rules = new List<Rule>();
        while (Next.Kind != TokenKind.End)
        {
            rules.Add(NextRule());
        }

        return rules;
    }

    private void Expect(string sign, string fault) => _next += Next.Is(sign) ? 1 : throw new GrammarException(_tokens[_next - 1].After, fault);

    private Rule NextRule()
    {
        bool isPublic = Next.IsWord("public");
        _next += isPublic ? 1 : 0;
        Token name = Next;
        if (name.Kind != TokenKind.RuleName)
        {
            throw new GrammarException(name.At, name.IsWord("import")
                ? "Imports are not supported. Copy the rules that you need into this file."
                : $"A rule should begin here, as in public <drive> = left | right; but this is {Shown(name)}. Check its spelling.");
        }

        _next++;
        if (Atom(name) is not Reference { Name: [_, ..] defined })
        {
            throw new GrammarException(name.At, $"{Shown(name)} cannot be a rule's name. Choose one of letters.");
        }

        Expect("=", $"The name {Shown(name)} must be followed by =. Put one here.");
        Expansion body = Alternatives(depth: 0);
        if (Next.Kind == TokenKind.Sign && !Next.Is(";"))
        {
            throw new GrammarException(Next.At, $"{Shown(Next)} does not belong here. Remove it, or check the brackets before it.");
        }

        Expect(";", $"The rule {Shown(name)} does not end. Put a semicolon here.");
        return new Rule(name.At, Storable(name.At, defined, "rule's name"), isPublic, body);
    }

    private Expansion Alternatives(int depth)
    {
        List<Expansion> items = [Items(depth)];
        while (Next.Is("|"))
        {
            _next++;
            items.Add(Items(depth));
        }

        return items is [var only] ? only : new Choice(items[0].At, items);
    }

    private Expansion Items(int depth)
    {
        var items = new List<Expansion>();
        while ((Next.Kind is not (TokenKind.Sign or TokenKind.End) && !IsAtRule) || Next.Is("(") || Next.Is("["))
        {
            Expansion item = Item(depth);
            for (; Next.Is("*") || Next.Is("+"); _next++)
            {
                item = item is Repeat repeat ? repeat with { MayBeAbsent = repeat.MayBeAbsent || Next.Is("*") } : new Repeat(item.At, item, Next.Is("*"));
            }

            items.Add(item);
        }

        return Next.Is("/") ? throw new GrammarException(Next.At, "Weights are not supported. Remove the number and its slashes.")
            : items is [] ? throw new GrammarException(Next.At, $"A word should come here, before {Shown(Next)}. Add one, or remove the sign that is left over.")
            : items is [var only] ? only : new Sequence(items[0].At, items);
    }

    private Expansion Item(int depth)
    {
        Token token = _tokens[_next++];
        if (token.Kind != TokenKind.Sign)
        {
            return Atom(token);
        }

        string closing = token.Is("(") ? ")" : "]";
        Expansion inner = depth < GrammarLimits.Nesting ? Alternatives(depth + 1) : throw GrammarLimits.TooDeep(token.At);
        _next += Next.Is(closing) ? 1 : throw new GrammarException(token.At, $"This {token.Text} is not closed. Put a {closing} before {Shown(Next)} on line {Next.At.Line}.");
        return token.Is("(") ? inner : new Choice(token.At, [inner, new Sequence(token.At, [])]);
    }

    private Expansion Atom(Token token) => token.Kind switch
    {
        TokenKind.Word => WordOf(token.At, token.Text),
        TokenKind.Quoted => new Sequence(token.At, [.. token.Text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => WordOf(token.At, word))]),
        TokenKind.Tag => TagOf(token),
        _ => token.Text.Trim() switch
        {
            "NULL" => new Sequence(token.At, []),
            "VOID" => new Choice(token.At, []),
            var name when Range().Match(name) is { Success: true } range =>
                int.TryParse(range.Groups[1].ValueSpan, CultureInfo.InvariantCulture, out int least) && int.TryParse(range.Groups[2].ValueSpan, CultureInfo.InvariantCulture, out int most)
                    && least >= 0 && least <= most && most <= GrammarLimits.MostAmount
                    ? new Number(token.At, least, most)
                    : throw new GrammarException(token.At, $"{Shown(token)} is not a range of numbers. Give the smaller first, and keep both from 0 to {GrammarLimits.MostAmount}."),
            var name => new Reference(token.At, name.StartsWith(_grammarName + ".", StringComparison.Ordinal) ? name[(_grammarName.Length + 1)..] : name),
        },
    };
}
