//! What messages and repairs know of a kind of token.

use super::wire::{Wire, wired};
use super::{NameId, TerminalId};
use crate::prelude::*;

/// What a token does for the shape of a text. The compiler works that out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Role {
    /// A name, a keyword, an operator or a value.
    #[default]
    Content,
    /// A bracket such as `(`.
    Opener,
    /// It ends what another token began, as `)` and `end` do.
    Closer,
    /// It stands between things and is no operator, as `,` and `:`.
    Separator,
    /// It makes one thing of two, and is written without spaces, as `.` is.
    Connector,
    /// It ends something that needs no opening, as `;` does.
    Terminator,
}

impl Wire for Role {
    fn write(&self, bytes: &mut Vec<u8>) {
        (*self as u8).write(bytes);
    }

    fn read(bytes: &mut &'static [u8]) -> Self {
        let all =
            [Self::Content, Self::Opener, Self::Closer, Self::Separator, Self::Connector, Self::Terminator];
        all[usize::from(u8::read(bytes))]
    }
}

wired! {
    /// A kind of token.
    pub struct Terminal {
        /// A pattern's name, or a literal in quotes.
        pub name: String,
        /// The text of a literal.
        pub literal: Option<String>,
        /// What messages call it instead.
        pub label: Option<String>,
        /// Whether a rule spells it out, so that no lexer finds it. That rule also reads the terminal itself, which stands
        /// for any of its texts in a prefix, a message or a repair.
        pub is_spelled_out: bool,
        /// The rule with `#[leaf]` that it is, if it is one.
        pub rule: Option<NameId>,
        /// Without a lexer, the first and last of each range of the characters that it is.
        pub characters: Vec<(u32, u32)>,
        /// What it does.
        pub role: Role,
        /// For a bracket, the other of its pair.
        pub partner: Option<TerminalId>,
        /// How many productions of the user's have it.
        pub mentions: u32,
        /// The higher this is, the earlier a message lists it among the tokens that end something. Most have 0.
        pub closing: u8,
        /// For a literal, the pattern that would match it if it were none, as a name's would a keyword.
        pub word_of: Option<TerminalId>,
        /// Whether some literal is a word of this pattern.
        pub is_name: bool,
        /// Whether it can stand between two operands.
        pub is_operator: bool,
        /// Whether it can begin an operand.
        pub begins_operand: bool,
    }
}

impl Terminal {
    /// What it costs in a completion. Where a name would do, a keyword is not made up.
    pub fn cost(&self) -> u32 {
        16 + u32::from(self.literal.is_some())
    }

    /// Whether it ends something, and begins no declared rule.
    pub fn surely_closes(&self) -> bool {
        self.closing >= 4
    }
}

/// What usually closes an opening, or opens a closing: `*/` for `/*`, and `[=[` for `]=]`.
pub fn mirrored(text: &str) -> String {
    const PAIRS: [char; 8] = ['(', ')', '[', ']', '{', '}', '<', '>'];
    let mirror = |own: char| PAIRS.iter().position(|&side| side == own).map_or(own, |side| PAIRS[side ^ 1]);
    text.chars().rev().map(mirror).collect()
}
