//! Showing pieces of the input in a message.

use crate::prelude::*;

pub(super) const LONGEST_EXCERPT: usize = 32;

/// Characters that cannot be seen, or that pass for others. They come of pasting from documents and web pages.
const DECEIVERS: [(char, &str); 22] = [
    ('\u{a0}', "a no-break space"),
    ('\u{ad}', "a soft hyphen"),
    ('\u{2002}', "an en space"),
    ('\u{2003}', "an em space"),
    ('\u{2009}', "a thin space"),
    ('\u{200b}', "a zero-width space"),
    ('\u{200c}', "a zero-width non-joiner"),
    ('\u{200d}', "a zero-width joiner"),
    ('\u{200e}', "a left-to-right mark"),
    ('\u{200f}', "a right-to-left mark"),
    ('\u{2010}', "a hyphen that is not ASCII"),
    ('\u{2011}', "a non-breaking hyphen"),
    ('\u{2013}', "an en dash"),
    ('\u{2014}', "an em dash"),
    ('\u{2028}', "a line separator"),
    ('\u{202f}', "a narrow no-break space"),
    ('\u{2060}', "a word joiner"),
    ('\u{2212}', "a minus sign that is not ASCII"),
    ('\u{2800}', "a blank Braille pattern"),
    ('\u{3000}', "an ideographic space"),
    ('\u{3164}', "a Hangul filler"),
    ('\u{feff}', "a byte-order mark"),
];

/// An [`excerpt`] in backticks. If it is a character that deceives the eye, its name follows.
pub(super) fn quoted(text: &str) -> String {
    let mut characters = text.chars();
    let name = match (characters.next(), characters.next()) {
        (Some(only), None) => name_of(only),
        _ => None,
    };
    match name {
        Some(name) => format!("`{}` ({name})", excerpt(text)),
        None => format!("`{}`", excerpt(text)),
    }
}

fn name_of(character: char) -> Option<&'static str> {
    if let Some((_, name)) = DECEIVERS.iter().find(|(own, _)| *own == character) {
        return Some(name);
    }
    match character {
        '\u{2018}'..='\u{201f}' => Some("a curly quote"),
        '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => Some("a mark of writing direction"),
        '\u{fe00}'..='\u{fe0f}' => Some("a variation selector"),
        _ if character.is_whitespace() && !character.is_ascii() => Some("a space that is not ASCII"),
        _ => None,
    }
}

/// A piece of input made fit for one line of a message.
pub fn excerpt(text: &str) -> String {
    one_line(text, LONGEST_EXCERPT)
}

/// `text` with control characters escaped, cut after `longest` characters.
pub fn one_line(text: &str, longest: usize) -> String {
    let mut line = String::new();
    for (count, character) in text.chars().enumerate() {
        match character {
            _ if count == longest => return line + "…",
            ' '..='~' => line.push(character),
            // A combining mark is escaped only where it has nothing to combine with.
            _ if count == 0 => line.extend(character.escape_debug()),
            _ => line.extend(format!(" {character}").escape_debug().skip(1)),
        }
    }
    line
}
