//! Reading a `.g4` file.

use relparse::Limits;

use super::syntax::{
    Alternative, Atom, Command, Element, Extra, Item, Rule, Setting, Span, Specification, Word,
};
use crate::files::File;
use crate::stderr::Notice;

/// The passes over a rule recurse. This allows about forty groups in each other.
const LIMITS: Limits = Limits::new().depth(200);

relparse::grammar! {
    struct Antlr;

    skip r"\s+";
    skip COMMENT = r"//[^\r\n]*|(?s:/\*.*?\*/)";

    pattern LETTER = r"[A-Za-z\x{c0}-\x{1fff}\x{2070}-\x{218f}\x{2c00}-\x{2fef}\x{3001}-\x{fefe}]";
    pattern REST = r"((?&LETTER)|[0-9_\x{b7}\x{203f}\x{2040}])*";
    pattern BRACE = r"(\s|//[^\r\n]*[\r\n]|/\*([^*]|\*+[^*/])*\*+/)*\{";

    #[label = "a name"]
    #[priority = -1]
    token LOWER = r"(?&LETTER)(?&REST)";
    #[label = "a name"]
    token UPPER = r"\p{Uppercase}(?&REST)";
    #[label = "a number"]
    token NUMBER = r"[0-9]+";
    #[label = "a literal"]
    token LITERAL = r"'([^'\\\r\n]|\\[^\r\n])*'";
    #[label = "a set"]
    token SET = r"\[([^\]\\\r\n]|\\[^\r\n])*\]";
    #[label = "arguments"]
    #[contextual]
    #[scan(code)]
    token ARGUMENTS = "[";
    #[label = "an action"]
    #[scan(code)]
    token ACTION = "{";
    #[label = "`options {`"]
    token OPTIONS = r"options(?&BRACE)";
    #[label = "`tokens {`"]
    token TOKENS = r"tokens(?&BRACE)";
    #[label = "`channels {`"]
    token CHANNELS = r"channels(?&BRACE)";

    pub specification: Specification = half:("lexer" | "parser")? "grammar" name:name ";" items:item* => Self;

    item: Item
        = extra => Extra
        | "import" ((_:name "=")? name) ++ "," ";" => Imports
        | _:TOKENS names "}" => Tokens
        | _:CHANNELS _:names "}" => Channels
        | "mode" name ";" => Mode
        | rule => Rule;
    names: Vec<Word> = () => { Vec::new() } | name ++ "," ","?;

    extra: Extra
        = _:OPTIONS (setting ";")* "}" => Options
        | "@" (_:(name | "lexer" | "parser") "::")? _:name _:ACTION => Code { 0: "the action" };
    setting: Setting = name:name value:("=" value)? => Self;
    settings: Vec<Setting> = "<" setting ** "," ">";
    value: String = parts:name ++ "." => { parts[parts.len() - 1].text.clone() } | text:(LITERAL | NUMBER | ACTION) => { text.into() };

    rule: Rule
        = modifiers:("fragment" | "public" | "private" | "protected")* name:name extras:header*
          ":" alternatives:alternative ++ "|" ";" handlers:handler* => Self;
    header: Extra
        = extra
        | _:ARGUMENTS => Code { 0: "the parameters" }
        | "returns" _:ARGUMENTS => Code { 0: "the results" }
        | "locals" _:ARGUMENTS => Code { 0: "the variables" }
        | "throws" _:name ++ ("," | ".") => Code { 0: "the exceptions" };
    handler: Extra = ("catch" _:ARGUMENTS | "finally") _:ACTION => Code { 0: "the handler" };

    alternative: Alternative = settings:settings? elements:element* commands:("->" command ++ ",")? label:("#" name)? => Self;
    command: Command = name:(name | word<"mode">) argument:("(" (name | word<NUMBER>) ")")? => Self;

    // ANTLR heeds no option of an element but `fail`, which is a message. It comes after the `?` of a predicate.
    element: Element = label:(name ("=" | "+="))? atom:atom _:settings? suffix:suffix => Self;
    suffix: Vec<&str> = () => { Vec::new() } | sign:("?" | "*" | "+") lazy:"?"? settings? => { [sign].into_iter().chain(lazy).collect() };
    atom: Atom
        = word<UPPER> => Token
        | word<LOWER> word<ARGUMENTS>? => Rule
        | word<LITERAL> => Literal
        | word<LITERAL> ".." word<LITERAL> => Between
        | word<SET> => Set
        | "." => Any
        | "~" atom => Not
        | "(" (extra* ":")? alternative ++ "|" ")" => Group
        | word<ACTION> => Action;

    name: Word = word<(UPPER | LOWER)>;
    word<spelling>: Word = text:spelling => Self;
}

/// The length of code in another language, up to the bracket that closes it. Brackets in its strings do not count, nor
/// do those in the comments of an action.
fn code(opening: &str, rest: &str) -> Option<usize> {
    let (open, close) = if opening == "{" { (b'{', b'}') } else { (b'[', b']') };
    let bytes = rest.as_bytes();
    let mut depth = 1;
    let mut at = 0;
    while depth > 0 {
        depth += i32::from(*bytes.get(at)? == open) - i32::from(bytes[at] == close);
        at += match bytes[at..] {
            [b'\\', ..] => 2,
            [b'/', b'/', ..] if open == b'{' => rest[at..].find('\n')?,
            [b'/', b'*', ..] if open == b'{' => rest[at + 2..].find("*/")? + 4,
            [b'"' | b'\'', ..] => quoted(&bytes[at..]).unwrap_or(1),
            _ => 1,
        };
    }
    Some(at)
}

/// The length of a string, if it ends on its line.
fn quoted(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    while *bytes.get(at).filter(|&&byte| byte != b'\n')? != bytes[0] {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    Some(at + 1)
}

/// The grammar, and where its comments are.
pub fn read(file: &File) -> Result<(Specification, Vec<Span>), Notice> {
    let parser = Antlr::new().with_limits(LIMITS);
    let help =
        if file.path.ends_with(".g4") { "" } else { "this was read as ANTLR's; for ABNF, pass `--abnf`" };
    let refuse = |error: relparse::Error| file.error(error.span(), error.message()).help(help);
    let specification = parser.parse(&file.text).map_err(refuse)?;
    let tree = parser.tree(&file.text).map_err(refuse)?;
    let skips = tree.tokens().flat_map(|token| token.skips_before()).chain(tree.skips_at_end());
    Ok((specification, skips.filter(|skip| skip.name().is_some()).map(|skip| skip.span()).collect()))
}
