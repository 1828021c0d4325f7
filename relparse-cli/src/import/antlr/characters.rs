//! Literals and sets: from ANTLR's escapes to those of a pattern.

use std::fmt::Write;
use std::iter::Peekable;
use std::str::Chars;

use super::properties::property;

/// Matches nothing. It stands for a surrogate, which no text has.
pub const NOTHING: &str = r"[^\s\S]";

/// A part of a set. ANTLR's characters may be surrogates, so they are numbers.
#[derive(Clone, PartialEq)]
pub enum Member {
    Range(u32, u32),
    /// A property, as a pattern has it.
    Property(String),
}

/// What is wrong with a literal or set.
pub type Read<T> = Result<T, String>;

fn inside(delimited: &str) -> Peekable<Chars<'_>> {
    delimited[1..delimited.len() - 1].chars().peekable()
}

/// The characters of `'text'`. A pair of surrogates is one.
pub fn literal(quoted: &str) -> Read<Vec<u32>> {
    let mut rest = inside(quoted);
    let mut characters = Vec::new();
    while let Some(next) = rest.next() {
        let own = if next == '\\' { escape(&mut rest)? } else { next.into() };
        match (characters.last_mut(), own) {
            (Some(high @ 0xd800..0xdc00), 0xdc00..0xe000) => {
                *high = 0x10000 + (*high - 0xd800) * 0x400 + (own - 0xdc00)
            }
            _ => characters.push(own),
        }
    }
    if characters.is_empty() { Err("a literal cannot be empty".to_string()) } else { Ok(characters) }
}

/// The text of `'text'`, if it is well-formed and has no surrogate.
pub fn text(quoted: &str) -> Option<String> {
    literal(quoted).ok()?.into_iter().map(char::from_u32).collect()
}

/// The members of `[a-z]`.
pub fn set(bracketed: &str) -> Read<Vec<Member>> {
    let mut rest = inside(bracketed);
    let mut members = Vec::new();
    let mut is_single = false;
    while let Some(next) = rest.next() {
        match members.last_mut() {
            Some(Member::Range(first, last)) if next == '-' && is_single && rest.peek().is_some() => {
                *last = match rest.next().unwrap_or(next) {
                    '\\' => escape(&mut rest)?,
                    plain => plain.into(),
                };
                if first > last {
                    return Err("a range in this set runs backward".into());
                }
                is_single = false;
            }
            _ if next == '\\' && matches!(rest.peek(), Some('p' | 'P')) => {
                let open: String = rest.by_ref().take_while(|&next| next != '}').collect();
                members.push(Member::Property(property(&open)?));
                is_single = false;
            }
            _ => {
                let character = if next == '\\' { escape(&mut rest)? } else { next.into() };
                members.push(Member::Range(character, character));
                is_single = true;
            }
        }
    }
    if members.is_empty() { Err("a set cannot be empty".to_string()) } else { Ok(members) }
}

/// What follows a backslash.
fn escape(rest: &mut Peekable<Chars>) -> Read<u32> {
    Ok(match rest.next().unwrap_or('\\') {
        'n' => 0x0a,
        'r' => 0x0d,
        't' => 0x09,
        'b' => 0x08,
        'f' => 0x0c,
        'u' => {
            let is_braced = rest.next_if_eq(&'{').is_some();
            let digits: String = if is_braced {
                rest.take_while(|&next| next != '}').collect()
            } else {
                rest.take(4).collect()
            };
            let number = u32::from_str_radix(&digits, 16)
                .ok()
                .filter(|&number| number <= char::MAX.into() && (is_braced || digits.len() == 4));
            number.ok_or(r"`\u` needs four hexadecimal digits, or a character's number in braces")?
        }
        other if other.is_alphanumeric() => return Err(format!("`\\{other}` is no escape")),
        other => other.into(),
    })
}

/// Adds the other case of each range, as ANTLR does: only where both its ends have one case, and are as far apart in the other.
pub fn with_both_cases(members: &[Member]) -> Vec<Member> {
    let mut all = members.to_vec();
    for member in members {
        let &Member::Range(first, last) = member else { continue };
        let [first_lower, first_upper] = cases(first);
        let [last_lower, last_upper] = cases(last);
        if (first_lower == first) == (last_lower == last)
            && last_lower.checked_sub(first_lower) == last_upper.checked_sub(first_upper)
        {
            for range in [Member::Range(first_lower, last_lower), Member::Range(first_upper, last_upper)] {
                if !all.contains(&range) {
                    all.push(range);
                }
            }
        }
    }
    all
}

/// Lower and upper.
fn cases(number: u32) -> [u32; 2] {
    let only = |all: Vec<char>| if let [only] = all[..] { only.into() } else { number };
    char::from_u32(number)
        .map_or([number; 2], |own| [only(own.to_lowercase().collect()), only(own.to_uppercase().collect())])
}

pub fn has_case(number: u32) -> bool {
    cases(number) != [number; 2]
}

/// One character of a pattern, outside a class.
pub fn plain(number: u32) -> String {
    char::from_u32(number).map_or(NOTHING.to_string(), |character| escaped(character, r"\.+*?()|[]{}^$"))
}

fn escaped(character: char, special: &str) -> String {
    match character {
        '\n' | '\r' | '\t' => character.escape_default().to_string(),
        _ if special.contains(character) => format!("\\{character}"),
        _ if character == ' ' || character.is_ascii_graphic() || has_case(character.into()) => {
            character.to_string()
        }
        _ => format!("\\x{{{:X}}}", u32::from(character)),
    }
}

/// A class of a pattern.
pub fn class(members: &[Member], is_negated: bool) -> String {
    let mut inner = String::new();
    for member in members {
        let (first, last) = match member {
            Member::Property(property) => {
                inner += property;
                continue;
            }
            &Member::Range(first, last) => {
                (char::from_u32(first).unwrap_or('\u{e000}'), char::from_u32(last).unwrap_or('\u{d7ff}'))
            }
        };
        // Doubled, `&` and `~` would be operators.
        let [from, to] =
            [first, last].map(|end| escaped(end, if inner.ends_with(end) { r"\[]^-&~" } else { r"\[]^-" }));
        _ = match first.cmp(&last) {
            std::cmp::Ordering::Less => write!(inner, "{from}-{to}"),
            std::cmp::Ordering::Equal => write!(inner, "{from}"),
            std::cmp::Ordering::Greater => Ok(()),
        };
    }
    match (inner.is_empty(), is_negated) {
        (true, true) => r"[\s\S]".to_string(),
        (true, false) => NOTHING.to_string(),
        (false, true) => format!("[^{inner}]"),
        (false, false) => format!("[{inner}]"),
    }
}
