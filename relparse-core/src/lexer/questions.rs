//! Compiling the conditions that patterns have.

use regex_syntax::hir::{Class, HirKind, Look};

use super::loops::arrange;
use super::pattern::Question;
use super::subsets::determinize;
use super::threads::Pattern;
use crate::prelude::*;
use relparse_runtime::tables::{Condition, Neighbour, Outcome, SkipId};

/// None if a look-ahead is too large.
pub(super) fn compile(questions: &[Question]) -> Option<Vec<Condition>> {
    let condition = |question: &Question| match question {
        Question::Between(look) => {
            let row = |before| {
                Neighbour::ALL.iter().map(|&after| u8::from(holds(*look, before, after)) << after as u8).sum()
            };
            Some(Condition::Between(Neighbour::ALL.map(row).into()))
        }
        Question::Ahead(hir, is_negated) => {
            let rank = |matches: &[usize]| vec![Outcome::Skip(SkipId(0)); matches.len()];
            Some(Condition::Ahead(
                Box::new(arrange(determinize(&[Pattern::plain(hir)], 1)?, rank)),
                *is_negated,
            ))
        }
        Question::Expected(terminal) => Some(Condition::Expected(*terminal)),
    };
    questions.iter().map(condition).collect()
}

fn is_unicode(look: Look) -> bool {
    regex_syntax::hir::LookSet::singleton(look).contains_word_unicode()
}

fn holds(look: Look, before: Neighbour, after: Neighbour) -> bool {
    use Neighbour::{AsciiWord, Edge, LineFeed, OtherWord, Return};
    let [ends_word, begins_word] =
        [before, after].map(|side| side == AsciiWord || side == OtherWord && is_unicode(look));
    let is_inside_break = (before, after) == (Return, LineFeed);
    match look {
        Look::Start => before == Edge,
        Look::End => after == Edge,
        Look::StartLF => matches!(before, Edge | LineFeed),
        Look::EndLF => matches!(after, Edge | LineFeed),
        Look::StartCRLF => matches!(before, Edge | LineFeed | Return) && !is_inside_break,
        Look::EndCRLF => matches!(after, Edge | LineFeed | Return) && !is_inside_break,
        Look::WordAscii | Look::WordUnicode => ends_word != begins_word,
        Look::WordAsciiNegate | Look::WordUnicodeNegate => ends_word == begins_word,
        Look::WordStartAscii | Look::WordStartUnicode => !ends_word && begins_word,
        Look::WordEndAscii | Look::WordEndUnicode => ends_word && !begins_word,
        Look::WordStartHalfAscii | Look::WordStartHalfUnicode => !ends_word,
        Look::WordEndHalfAscii | Look::WordEndHalfUnicode => !begins_word,
    }
}

/// The ranges of `\w`, or none if no boundary needs them.
pub(super) fn word_ranges(questions: &[Question]) -> Vec<(u32, u32)> {
    let is_needed =
        questions.iter().any(|question| matches!(question, Question::Between(look) if is_unicode(*look)));
    match is_needed.then(|| regex_syntax::parse(r"\w").ok()).flatten().as_ref().map(|word| word.kind()) {
        Some(HirKind::Class(Class::Unicode(class))) => {
            class.iter().map(|range| (range.start().into(), range.end().into())).collect()
        }
        _ => Vec::new(),
    }
}
