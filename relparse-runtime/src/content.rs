//! What a grammar reads: text, or after `bytes;`, any bytes.

use alloc::borrow::Cow;
use core::fmt::Write;
use core::ops::Range;

use crate::prelude::*;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// An input, or a part of one. Among bytes, each counts as a character.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Content<'a> {
    /// It is cut only between characters.
    Text(&'a str),
    /// They need not be UTF-8.
    Bytes(&'a [u8]),
}

impl<'a> From<&'a str> for Content<'a> {
    #[inline]
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl<'a> From<&'a String> for Content<'a> {
    fn from(text: &'a String) -> Self {
        Self::Text(text)
    }
}

impl<'a> Content<'a> {
    /// All of it.
    #[inline(always)]
    pub fn as_bytes(self) -> &'a [u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    /// The same if it is UTF-8, and otherwise empty.
    #[inline(always)]
    pub fn as_str(self) -> &'a str {
        match self {
            Self::Text(text) => text,
            Self::Bytes(bytes) => str::from_utf8(bytes).unwrap_or_default(),
        }
    }

    /// In bytes.
    #[inline(always)]
    pub fn len(self) -> usize {
        self.as_bytes().len()
    }

    /// Whether it has no bytes.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// Where it begins in earnest. A text does so after any byte-order mark.
    #[inline]
    pub fn start(self) -> usize {
        if matches!(self, Self::Text(text) if text.starts_with(BYTE_ORDER_MARK)) {
            BYTE_ORDER_MARK.len_utf8()
        } else {
            0
        }
    }

    /// None if `range` is out of bounds, or cuts a character.
    #[inline(always)]
    pub fn get(self, range: Range<usize>) -> Option<Self> {
        match self {
            Self::Text(text) => text.get(range).map(Self::Text),
            Self::Bytes(bytes) => bytes.get(range).map(Self::Bytes),
        }
    }

    /// The same, but then empty.
    #[inline(always)]
    pub fn part(self, range: Range<usize>) -> Self {
        self.get(range).unwrap_or(Self::Text(""))
    }

    /// The character that begins `at` a byte. At the end, it is empty.
    pub(crate) fn character_at(self, at: usize) -> Range<usize> {
        at..(at + 1..=self.len()).find(|&end| self.get(end..end).is_some()).unwrap_or(at)
    }

    /// The characters on the two sides of a place. No byte but those of ASCII is taken for a letter.
    #[inline]
    pub(crate) fn around(self, at: usize) -> [Option<char>; 2] {
        match self {
            Self::Text(text) => {
                let (before, after) = text.split_at_checked(at).unwrap_or_default();
                [before.chars().next_back().filter(|_| at > self.start()), after.chars().next()]
            }
            Self::Bytes(bytes) => [at.wrapping_sub(1), at].map(|at| bytes.get(at).copied().map(masked)),
        }
    }

    /// Text with the same offsets, lines and columns, for what goes by the looks of an input.
    pub fn masked(self) -> Cow<'a, str> {
        match self {
            Self::Text(text) => Cow::Borrowed(text),
            Self::Bytes(bytes) => Cow::Owned(bytes.iter().copied().map(masked).collect()),
        }
    }

    /// As Rust would write it.
    pub fn quoted(self) -> String {
        match str::from_utf8(self.as_bytes()) {
            Ok(text) => format!("{text:?}"),
            Err(_) => {
                let escaped = |byte: &u8| {
                    if byte.is_ascii() { byte.escape_ascii().to_string() } else { format!("\\x{byte:02X}") }
                };
                format!("b\"{}\"", self.as_bytes().iter().map(escaped).collect::<String>())
            }
        }
    }

    /// For a message. A byte that is neither printable nor a blank is written as in `\xFF`.
    pub fn shown(self) -> Cow<'a, str> {
        let Self::Bytes(bytes) = self else { return self.masked() };
        let mut text = String::new();
        for &byte in bytes {
            match byte {
                b' '..=b'~' | b'\t' | b'\n' | b'\r' => text.push(byte.into()),
                _ => _ = write!(text, "\\x{byte:02X}"),
            }
        }
        Cow::Owned(text)
    }
}

/// What is not ASCII becomes the last control character, which means nothing to any reader.
fn masked(byte: u8) -> char {
    byte.min(0x7f).into()
}
