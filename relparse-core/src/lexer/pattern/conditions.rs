//! Taking anchors, boundaries and look-aheads out of a pattern. Each leaves a marker, which becomes a test.

use regex_syntax::hir::{Capture, Hir, HirKind, Look};

use crate::prelude::*;
use relparse_runtime::tables::{ConditionId, TerminalId};

/// The numbers of the captures that stand for `(?=..)` and `(?!..)`.
pub(super) const MUST_FOLLOW: u32 = 1;
pub(super) const MUST_NOT_FOLLOW: u32 = 2;
/// That of a capture at whose end a pattern has passed its `#[depth_limit]`. It stays, and no marker has it.
pub(in crate::lexer) const TOO_DEEP: u32 = u32::MAX;

/// A condition that is not compiled yet.
#[derive(PartialEq)]
pub(in crate::lexer) enum Question {
    Between(Look),
    /// What must follow, or if negated, must not.
    Ahead(Hir, bool),
    Expected(TerminalId),
}

/// A place in a pattern where a condition is asked. It is written as an empty capture.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::lexer) struct Marker {
    pub(in crate::lexer) condition: ConditionId,
    /// Whether it is `\z`.
    pub(in crate::lexer) is_end: bool,
}

impl Marker {
    pub(in crate::lexer) fn of(capture: &Capture) -> Self {
        Self { condition: ConditionId(capture.index / 2), is_end: capture.index % 2 == 1 }
    }
}

pub(in crate::lexer) fn marker(question: Question, questions: &mut Vec<Question>) -> Hir {
    let known = questions.iter().position(|known| *known == question);
    let is_end = question == Question::Between(Look::End);
    let id = known.map_or_else(|| ConditionId::push(questions, question), ConditionId::new);
    Hir::capture(Capture { index: 2 * id.0 + u32::from(is_end), name: None, sub: Box::new(Hir::empty()) })
}

/// Whether a part of a pattern has nothing that reads before it, and nothing after it.
#[derive(Clone, Copy)]
struct Ends {
    is_first: bool,
    is_last: bool,
    /// Whether `\z` may stand anywhere, as ANTLR's `EOF` may.
    is_like_antlr: bool,
}

/// An error is what is wrong, and how to mend it.
pub(super) fn extract(
    hir: &Hir,
    is_like_antlr: bool,
    questions: &mut Vec<Question>,
) -> Result<Hir, (&'static str, &'static str)> {
    rewrite(hir, Ends { is_first: true, is_last: true, is_like_antlr }, questions)
}

fn rewrite(
    hir: &Hir,
    ends: Ends,
    questions: &mut Vec<Question>,
) -> Result<Hir, (&'static str, &'static str)> {
    Ok(match hir.kind() {
        _ if hir.properties().look_set().is_empty() && hir.properties().explicit_captures_len() == 0 => {
            hir.clone()
        }
        HirKind::Look(look) if ends.is_first || ends.is_last || ends.is_like_antlr && *look == Look::End => {
            marker(Question::Between(*look), questions)
        }
        HirKind::Capture(Capture { index: TOO_DEEP, sub, .. }) => Hir::capture(Capture {
            index: TOO_DEEP,
            name: None,
            sub: Box::new(rewrite(sub, ends, questions)?),
        }),
        HirKind::Capture(Capture { index, sub, .. }) if ends.is_last => {
            let ahead = Question::Ahead(extract(sub, false, questions)?, *index == MUST_NOT_FOLLOW);
            marker(ahead, questions)
        }
        HirKind::Capture(_) => {
            let help = "put it at the end of the pattern or of an alternative; to read up to some text, use a lazy `.*?` before that";
            return Err(("looks ahead in the middle of its pattern", help));
        }
        HirKind::Repetition(repetition) => {
            let ends = if repetition.max == Some(1) {
                ends
            } else {
                Ends { is_first: false, is_last: false, ..ends }
            };
            Hir::repetition(repetition.with(rewrite(&repetition.sub, ends, questions)?))
        }
        HirKind::Alternation(all) => {
            Hir::alternation(all.iter().map(|one| rewrite(one, ends, questions)).collect::<Result<_, _>>()?)
        }
        HirKind::Concat(parts) => {
            let first = parts.iter().position(reads).unwrap_or(parts.len());
            let last = parts.iter().rposition(reads).unwrap_or(0);
            let part = |(position, part)| {
                rewrite(
                    part,
                    Ends {
                        is_first: ends.is_first && position <= first,
                        is_last: ends.is_last && position >= last,
                        ..ends
                    },
                    questions,
                )
            };
            Hir::concat(parts.iter().enumerate().map(part).collect::<Result<_, _>>()?)
        }
        _ => {
            let help = "put it at the start or the end of the pattern, or of an alternative";
            return Err(("has an anchor or word boundary in the middle of its pattern", help));
        }
    })
}

/// Whether an extracted pattern has a look-ahead.
pub(super) fn looks_ahead(hir: &Hir, questions: &[Question]) -> bool {
    match hir.kind() {
        HirKind::Capture(Capture { index: TOO_DEEP, .. }) => false,
        HirKind::Capture(capture) => matches!(questions[Marker::of(capture).condition], Question::Ahead(..)),
        other => other.subs().iter().any(|part| looks_ahead(part, questions)),
    }
}

/// Whether a pattern can pass its `#[depth_limit]`.
pub(in crate::lexer) fn can_be_too_deep(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Capture(Capture { index: TOO_DEEP, .. }))
        || hir.kind().subs().iter().any(can_be_too_deep)
}

fn reads(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Literal(_) | HirKind::Class(_) => true,
        HirKind::Capture(_) => false,
        other => other.subs().iter().any(reads),
    }
}
