//! The tokens of a text, on their own.

use core::ops::Range;

use super::{Parser, Prefix};
use crate::content::Content;
use crate::engine::Prospect;
use crate::error::{Error, Refusal, explain};
use crate::lexer::{Cursor, Stop};
use crate::tables::{ClassId, SpacingId};

impl<'p> Parser<'p> {
    /// Goes on after a syntax error, though no contextual token is found after that. An error of the lexer is last.
    pub fn tokens(self, text: Content<'p>) -> impl Iterator<Item = Result<(ClassId, Range<usize>), Error>> {
        let mut scanner = self.program.scanner(text);
        let mut prefix = scanner.tables.lexicon.contextual.as_ref().map(|_| Prefix::new(self));
        let mut cursor = Some(Cursor::new(&scanner));
        core::iter::from_fn(move || {
            let expected = prefix.as_ref().map(Prefix::expected);
            match cursor.as_mut()?.next_token(&mut scanner, expected.as_ref()) {
                Ok((class, span)) => {
                    prefix = prefix.take().and_then(|prefix| prefix.step(class).ok());
                    Some(Ok((scanner.tables.lexicon.gaps.split(class).0, span.range())))
                }
                Err(Stop::End) => None,
                Err(stop) => {
                    let at = cursor.take()?.at;
                    let classes = (1..scanner.tables.class_count() as u32).collect();
                    let any = Prospect { classes, ..Prospect::default() };
                    Some(Err(explain(&mut scanner, &Refusal::Text(stop, SpacingId::ANY), at, &any, None)))
                }
            }
        })
    }
}
