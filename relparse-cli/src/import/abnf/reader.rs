//! Reading ABNF as it is pasted from an RFC.
//!
//! A rule begins where a name has `=` after it, so lines and margins can be passed over. They are checked afterwards.

use std::str::FromStr;

use relparse::Limits;

use super::syntax::{Count, Definition, Element, Repetition, Sequence, Unit, Value, Word};
use crate::files::File;
use crate::stderr::Notice;

/// The passes over a rule recurse. This allows about forty groups in each other.
const LIMITS: Limits = Limits::new().depth(100);

relparse::grammar! {
    struct Abnf;

    skip r"[ \t\x0c\u{a0}]+|\r\n?|\n";
    skip COMMENT = r";[^\r\n]*";
    // The foot of a page, and the head of the next.
    skip r"(?mR)^[^;=\r\n]*\[Page [0-9]+\][ \t]*$";
    skip r"(?mR)^[ \t\x0c]*(RFC [0-9]+|Internet-Draft)  [^=\r\n]*$";

    #[label = "a name"]
    token NAME = r"[A-Za-z][A-Za-z0-9_-]*";
    #[label = "a count"]
    token COUNT: Count = r"[0-9]+|[0-9]*\*[0-9]*";
    #[label = "a string"]
    token STRING: Value = r#"(%[sSiI])?"[^"\r\n]*""#;
    #[label = "a value"]
    token VALUE: Value = r"%[xXdDbB][0-9A-Fa-f]+((\.[0-9A-Fa-f]+)+|-[0-9A-Fa-f]+)?";
    #[label = "prose"]
    token PROSE = r"<[^<>]*>";

    pub definitions: Vec<Definition> = definition+;
    definition: Definition = name:word is_addition:sign alternatives:alternatives => Self;
    sign: bool = "=" => { false } | "=/" => { true };
    word: Word = NAME => Self;
    alternatives: Vec<Sequence> = (repetition+) ++ "/";
    repetition: Repetition = count:count element:element => Self;
    count: Count = COUNT | () => { Count::ONE };
    element: Element
        = word => Name
        | "(" alternatives ")" => Group
        | "[" alternatives "]" => Option
        | (STRING | VALUE) => Value
        | prose:PROSE => { Element::Prose(prose[1..prose.len() - 1].trim().to_string()) };
}

pub fn read(file: File) -> Result<Unit, Notice> {
    let parser = Abnf::new().with_limits(LIMITS);
    let refuse = |error: relparse::Error| {
        file.error(error.span(), error.message()).help(help(&file.text[error.span()]))
    };
    let definitions = parser.parse(&file.text).map_err(refuse)?;
    let tree = parser.tree(&file.text).map_err(refuse)?;
    let skips = tree.tokens().flat_map(|token| token.skips_before()).chain(tree.skips_at_end());
    let comments = skips.filter(|skip| skip.name().is_some()).map(|skip| skip.span()).collect();
    let unit = Unit { file, definitions, comments };
    unit.definitions.iter().try_for_each(|definition| check_margins(&unit, definition))?;
    Ok(unit)
}

/// For the notations that are taken for ABNF.
fn help(found: &str) -> &'static str {
    match found {
        "#" => "lists with `#` are HTTP's own; write `1#a` as `a *( OWS \",\" OWS a )`",
        "|" => "ABNF parts alternatives with `/`",
        ":" => "ABNF defines a rule with `=`",
        "'" => "ABNF has only double quotes",
        "." | "," => "if this is the text around the rules, delete it, or put `;` before each line",
        _ => "",
    }
}

/// Without this, a rule that has lost its `=` would be taken for more of the one before it.
fn check_margins(unit: &Unit, definition: &Definition) -> Result<(), Notice> {
    let Word(name, span) = &definition.name;
    let Some(own) = unit.margin(span.start) else {
        return Err(unit.file.error(span.clone(), format!("the rule `{name}` does not begin its line")));
    };
    for part in definition.alternatives.iter().flat_map(|sequence| &sequence[1..]) {
        if let Element::Name(Word(_, span)) = &part.element
            && unit.margin(span.start).is_some_and(|margin| margin <= own)
        {
            let help =
                format!("put `=` after it, or if it goes on with `{name}`, indent it further than that");
            return Err(unit
                .file
                .error(span.clone(), "this begins a line as a rule does, but is none")
                .help(help));
        }
    }
    Ok(())
}

impl FromStr for Count {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let bound = |digits: &str| {
            (!digits.is_empty()).then(|| digits.parse().or(Err("this count is too large"))).transpose()
        };
        let (least, most) = text.split_once('*').unwrap_or((text, text));
        let count = Self { least: bound(least)?.unwrap_or(0), most: bound(most)? };
        if count.most.is_some_and(|most| most < count.least) {
            Err("the fewest rounds are more than the most")
        } else {
            Ok(count)
        }
    }
}

impl FromStr for Value {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        if let Some((prefix, quoted)) = text.split_once('"') {
            let codes = quoted.trim_end_matches('"').chars().map(u32::from).collect();
            return Ok(if prefix.eq_ignore_ascii_case("%s") {
                Self::Exact(codes)
            } else {
                Self::AnyCase(codes)
            });
        }
        let radix = match &text[..2] {
            "%b" | "%B" => 2,
            "%d" | "%D" => 10,
            _ => 16,
        };
        let number = |digits| {
            u32::from_str_radix(digits, radix).or(Err("this value has a wrong digit, or is too large"))
        };
        let Some((first, last)) = text[2..].split_once('-') else {
            return Ok(Self::Exact(text[2..].split('.').map(number).collect::<Result<_, _>>()?));
        };
        let (first, last) = (number(first)?, number(last)?);
        if first > last { Err("this range ends before it begins") } else { Ok(Self::Range(first, last)) }
    }
}
