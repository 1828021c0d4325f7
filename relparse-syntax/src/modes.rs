//! The item `mode`.

use proc_macro2::Delimiter;
use relparse_core::Diagnostic;
use relparse_runtime::tables::ModeId;

use crate::attributes::{self, Marks};
use crate::tokens::{Cursor, Token};
use crate::{Parsed, Source};

const MOST_MODES: usize = 1_000;

/// If `tokens` begin with a mode, how many it has. It ends with its braces, and needs no `;`.
pub(crate) fn length(tokens: &[Token]) -> Option<usize> {
    let mut cursor = Cursor { rest: tokens, last: tokens.first()?.place };
    attributes::take(&mut cursor);
    let is_mode = matches!(cursor.take(3), [word, _, block] if word.is_word("mode") && block.is_group(Delimiter::Brace));
    is_mode.then_some(tokens.len() - cursor.rest.len())
}

impl Source {
    /// Blocks with the same name are one mode.
    pub(crate) fn mode(&mut self, cursor: &mut Cursor, marks: Marks) -> Parsed {
        const HELP: &str = "write `mode NAME { ... }`, with tokens and skips in the braces";
        let name = cursor.name("the mode's name", HELP)?;
        let block = cursor
            .take_if(|token| token.is_group(Delimiter::Brace))
            .ok_or_else(|| cursor.expected("`{`", HELP))?;
        let modes = &mut self.grammar.modes;
        let known = ["main"]
            .into_iter()
            .chain(modes.iter().map(|mode| mode.0.text.as_str()))
            .position(|known| known == name.text);
        if known.is_none() && modes.len() == MOST_MODES {
            return Err(Diagnostic::error(
                name.place,
                format!("the grammar has more than {MOST_MODES} modes"),
                "join some",
            ));
        }
        if known.is_none() {
            modes.push((name, marks.attributes));
        }
        self.mode = Some(ModeId::new(known.unwrap_or(modes.len())));
        self.items(&block.inner);
        self.mode = None;
        Ok(())
    }
}
