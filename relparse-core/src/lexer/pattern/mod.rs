//! Reading literals and patterns.

mod conditions;
mod literal;
mod pieces;
mod syntax;

pub(super) use conditions::{Marker, Question, TOO_DEEP, can_be_too_deep, marker};
pub(super) use literal::literal;

use regex_syntax::hir::{Hir, HirKind};

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::grammar::{Grammar, Matcher, Piece, Place, Token};
use crate::prelude::*;
use literal::byte_literal;
use pieces::Pieces;

/// Reads the patterns of one grammar, which share its pieces and their conditions.
pub(super) struct Reader<'a> {
    grammar: &'a Grammar,
    pieces: Pieces<'a>,
    /// By piece, whether some token or skip has used it.
    pub(super) used: Vec<bool>,
    /// By `ConditionId`.
    pub(super) questions: Vec<Question>,
}

impl<'a> Reader<'a> {
    /// Checks the pieces, used or not.
    pub(super) fn new(grammar: &'a Grammar, diagnostics: &mut Diagnostics) -> Self {
        let pieces = Pieces::new(grammar);
        let used = vec![false; pieces.items.len()];
        let mut reader = Self { grammar, pieces, used: used.clone(), questions: Vec::new() };
        for piece in &grammar.pieces {
            if let Matcher::Pattern(pattern, place) = &piece.matcher
                && let Err(Some(mistake)) =
                    reader.pattern(pattern, &format!("the pattern `{}`", piece.name.text), *place, false)
            {
                diagnostics.add(mistake);
            }
        }
        Self { used, questions: Vec::new(), ..reader }
    }

    /// What `matcher` matches, or for `nested`, its opening. `owner` is what messages call the token or skip. An error is
    /// None if there is no text to match, or if the mistake has been reported.
    pub(super) fn read(
        &mut self,
        matcher: &Matcher,
        owner: &str,
        ignore_case: bool,
        may_be_empty: bool,
    ) -> Result<(Hir, Place), Option<Diagnostic>> {
        let refuse =
            |place: Place, problem: &str, help: &str| Err(Some(Diagnostic::error(place, problem, help)));
        match matcher {
            Matcher::Literal(text, place) if text.is_empty() => {
                refuse(*place, "a literal cannot be the empty text", "write `()` for the empty sequence")
            }
            Matcher::Bytes(_, place) if self.grammar.bytes.is_none() => refuse(
                *place,
                "this literal is bytes, but the grammar reads text",
                "drop the `b`, or write `bytes;` among the items",
            ),
            Matcher::Bytes(bytes, place) if bytes.is_empty() => {
                refuse(*place, "a literal cannot be the empty text", "write `()` for the empty sequence")
            }
            Matcher::Bytes(bytes, place) => Ok((byte_literal(bytes, ignore_case), *place)),
            Matcher::Nested([open, close], place) if open.is_empty() || close.is_empty() || open == close => {
                refuse(
                    *place,
                    "`nested` needs an opening and a closing that differ",
                    "write `nested(\"/*\", \"*/\")`, or a pattern for what does not nest",
                )
            }
            Matcher::Literal(text, place) | Matcher::Nested([text, _], place) => {
                Ok((literal(text, ignore_case), *place))
            }
            Matcher::Pattern(pattern, place) => match self.pattern(pattern, owner, *place, ignore_case)? {
                hir if !may_be_empty && can_be_empty(&hir) => refuse(
                    *place,
                    &format!("{owner} can match the empty text"),
                    "make it match at least one character, with `+` in place of `*` or `?`",
                ),
                hir => Ok((hir, *place)),
            },
            Matcher::Own | Matcher::Leaf | Matcher::Yielded | Matcher::Layout | Matcher::Broken => Err(None),
        }
    }

    /// The same in a scannerless grammar, where `matcher` may be that of a declared `token`.
    pub(super) fn read_without_lexer(
        &mut self,
        matcher: &Matcher,
        token: Option<&Token>,
    ) -> Result<(Hir, Place), Option<Diagnostic>> {
        let owner = token.map_or("this".to_string(), |token| format!("the token `{}`", token.name.text));
        let is_literal = !matches!(matcher, Matcher::Pattern(..));
        let ignore_case = token.is_some_and(|token| token.attributes.ignore_case)
            || is_literal && self.grammar.attributes.ignore_case;
        let (hir, place) = self.read(matcher, &owner, ignore_case, true)?;
        if hir.properties().explicit_captures_len() > 0 {
            let message =
                "without a lexer, a pattern can have no anchor, boundary, look-ahead or `#[depth_limit]`";
            let help = "test the next character in the rule, with `!` or `&`; `!_` is the end of the input";
            return Err(Some(Diagnostic::error(place, message, help)));
        }
        Ok((hir, place))
    }

    /// The same for a gap, whose pattern sees only the skipped text.
    pub(super) fn read_gap(&mut self, gap: &Piece) -> Result<Hir, Option<Diagnostic>> {
        let owner = format!("the gap `{}`", gap.name.text);
        let (hir, place) = self.read(&gap.matcher, &owner, gap.attributes.ignore_case, false)?;
        if conditions::looks_ahead(&hir, &self.questions) {
            let help =
                "a gap sees only skipped text; test the token after it in the rule, as in `&BREAK !\"(\"`";
            return Err(Some(Diagnostic::error(place, format!("{owner} looks ahead"), help)));
        }
        Ok(hir)
    }

    fn pattern(
        &mut self,
        pattern: &str,
        owner: &str,
        place: Place,
        ignore_case: bool,
    ) -> Result<Hir, Option<Diagnostic>> {
        let hir = syntax::read(&self.pieces, &mut self.used, (pattern, place), ignore_case)
            .map_err(|flaw| flaw.map(|flaw| flaw.diagnostic(pattern, owner, place)))?;
        conditions::extract(&hir, self.grammar.attributes.like_antlr, &mut self.questions)
            .map_err(|(problem, help)| Some(Diagnostic::error(place, format!("{owner} {problem}"), help)))
    }
}

/// The `regex` crate's own answer is none at all if some class in the pattern is empty.
pub(super) fn can_be_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) | HirKind::Capture(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || can_be_empty(&repetition.sub),
        HirKind::Concat(parts) => parts.iter().all(can_be_empty),
        HirKind::Alternation(alternatives) => alternatives.iter().any(can_be_empty),
    }
}

/// Whether the pattern has a lazy quantifier, and so means to stop at its first chance.
pub(super) fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}
