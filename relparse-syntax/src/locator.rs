//! The compiler gives the tokens of an included file no positions, so they are found again in its text.

use std::ops::Range;

use proc_macro2::{TokenStream, TokenTree};

/// A file by its position among those read, and bytes of it.
pub(crate) type Location = (usize, Range<usize>);

/// Groups deeper than this are not looked into. The grammar itself may nest far less.
pub(crate) const DEEPEST: usize = 200;

/// Follows a file's tokens through its text.
pub(crate) struct Locator<'a> {
    file: usize,
    text: &'a str,
    at: usize,
    /// While passing the tokens that a doc comment was turned into: where that comment ends.
    doc_tokens: Option<usize>,
}

impl<'a> Locator<'a> {
    pub(crate) fn new(file: usize, text: &'a str) -> Self {
        Self { file, text, at: 0, doc_tokens: None }
    }

    /// Moves past `tree`, or past the opening of a group, and says where it was.
    pub(crate) fn pass(&mut self, tree: &TokenTree) -> Location {
        if self.doc_tokens.is_none() {
            self.skip_blanks();
        }
        let start = self.at;
        if self.doc_tokens.is_none() {
            self.at += if let TokenTree::Group(_) = tree { 1 } else { tree.to_string().len() };
        }
        (self.file, start..self.doc_tokens.unwrap_or(self.at))
    }

    /// Moves past the end of a group.
    pub(crate) fn close(&mut self) {
        self.at = self.doc_tokens.take().unwrap_or_else(|| {
            self.skip_blanks();
            self.at + 1
        });
    }

    fn skip_blanks(&mut self) {
        while let Some(rest) = self.text.get(self.at..) {
            let blank = rest.len() - rest.trim_start().len();
            let starts = |marks: &[&str]| marks.iter().any(|mark| rest.starts_with(mark));
            match comment(rest) {
                Some(length)
                    if starts(&["///", "//!", "/**", "/*!"]) && !starts(&["////", "/***", "/**/"]) =>
                {
                    return self.doc_tokens = Some(self.at + length);
                }
                Some(length) => self.at += length,
                None if blank > 0 => self.at += blank,
                None => return,
            }
        }
    }

    /// In a text without a flaw, the offset of the first string or other character that Rust refuses.
    pub(crate) fn first_bad_token(&self) -> usize {
        let mut at = 0;
        while let Some(character) = self.text[at..].chars().next() {
            let rest = &self.text[at..];
            let string = || matches!(character, '"' | '\'' | 'r').then(|| quoted(rest))?;
            let token = &rest[..comment(rest).or_else(string).unwrap_or(character.len_utf8())];
            let is_plain = token.len() == 1 && !character.is_control()
                || character.is_alphanumeric() && !token.contains('"');
            if !is_plain && token.parse::<TokenStream>().is_err() {
                return at;
            }
            at += token.len();
        }
        0
    }

    /// The offset of the first thing that keeps the text from being tokens, with what it is.
    pub(crate) fn flaw(&self) -> Option<(usize, &'static str)> {
        let mut open = Vec::new();
        let mut at = 0;
        while let Some(character) = self.text[at..].chars().next() {
            let rest = &self.text[at..];
            let length = match character {
                '/' if rest.starts_with("/*") || rest.starts_with("//") => comment(rest),
                '(' | '[' | '{' if open.len() == DEEPEST => {
                    return Some((at, "brackets nest too deeply here"));
                }
                '(' | '[' | '{' => {
                    open.push((character, at));
                    Some(1)
                }
                ')' | ']' | '}' => match (open.pop(), character) {
                    (Some(('(', _)), ')') | (Some(('[', _)), ']') | (Some(('{', _)), '}') => Some(1),
                    _ => return Some((at, "this closing bracket matches no opening one")),
                },
                '"' | '\'' | 'r' => quoted(rest),
                '\\' | '`' => return Some((at, "this character can only stand inside a string")),
                _ => Some(character.len_utf8()),
            };
            let Some(length) = length else { return Some((at, "this string or comment is never closed")) };
            at += length;
        }
        open.pop().map(|(_, at)| (at, "this bracket is never closed"))
    }
}

/// The length of the comment that `text` begins with, if it is closed.
fn comment(text: &str) -> Option<usize> {
    if text.starts_with("//") {
        return Some(text.find('\n').unwrap_or(text.len()));
    }
    if !text.starts_with("/*") {
        return None;
    }
    let mut depth = 1;
    let mut at = 2;
    while depth > 0 {
        (depth, at) = match text.as_bytes().get(at..at + 2)? {
            b"/*" => (depth + 1, at + 2),
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    Some(at)
}

/// The length of the string or character that `text` begins with, or 1 if it begins with neither.
fn quoted(text: &str) -> Option<usize> {
    let hashes = text[1..].bytes().take_while(|&byte| byte == b'#').count();
    let quote = match text.as_bytes() {
        [b'r', ..] if text[1 + hashes..].starts_with('"') => {
            return text[2 + hashes..]
                .find(&format!("\"{}", "#".repeat(hashes)))
                .map(|body| body + 3 + 2 * hashes);
        }
        [b'"', ..] => '"',
        [b'\'', b'\\', ..] => '\'',
        [b'\'', ..] if text.chars().nth(2) == Some('\'') => '\'',
        _ => return Some(1),
    };
    let mut escaped = false;
    let closes = |character: char| {
        !std::mem::replace(&mut escaped, false) && {
            escaped = character == '\\';
            character == quote
        }
    };
    text[1..].find(closes).map(|body| body + 2)
}
