//! Keeping text from acting on the terminal that shows it.

use alloc::borrow::Cow;
use alloc::string::String;

/// For a name or a token, on one line: each control character as Rust would escape it.
pub fn escaped(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return Cow::Borrowed(text);
    }
    let mut line = String::new();
    for character in text.chars() {
        if character.is_control() {
            line.extend(character.escape_debug());
        } else {
            line.push(character);
        }
    }
    Cow::Owned(line)
}

/// For lines whose columns matter: each control character but tabs and line ends as one character that stands for it.
pub fn printable(text: &str) -> String {
    const PICTURES: u32 = 0x2400;
    let shown = |character: char| match character {
        '\t' | '\n' | '\r' => character,
        '\0'..' ' => char::from_u32(PICTURES + u32::from(character)).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    text.chars().map(shown).collect()
}
