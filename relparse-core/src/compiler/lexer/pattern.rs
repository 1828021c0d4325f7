//! Reading one literal or pattern.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use crate::compiler::diagnostic::Diagnostic;
use crate::compiler::grammar::{Matcher, Place};
use crate::prelude::*;

/// `owner` is what messages call the token or skip. None if it has no text to match.
pub(super) fn read(
    matcher: &Matcher,
    owner: &str,
    ignore_case: bool,
) -> Option<Result<(Hir, Place), Diagnostic>> {
    let (hir, place) = match matcher {
        Matcher::Literal(text, place) if text.is_empty() => {
            return Some(Err(Diagnostic::error(
                *place,
                "a literal cannot be the empty text",
                "write `()` for the empty sequence",
            )));
        }
        Matcher::Literal(text, place) if ignore_case => {
            (Ok(Hir::concat(text.chars().map(any_case).collect())), *place)
        }
        Matcher::Literal(text, place) => (Ok(Hir::literal(text.as_bytes())), *place),
        Matcher::Pattern(pattern, place) => (
            regex_syntax::ParserBuilder::new()
                .case_insensitive(ignore_case)
                .build()
                .parse(pattern)
                .map_err(|error| invalid(pattern, &error, owner, *place)),
            *place,
        ),
        Matcher::Own | Matcher::Broken => return None,
    };
    Some(hir.and_then(|hir| check(&hir, owner, place).map(|()| (hir, place))))
}

/// Unlike `(?i)`, this does not let `ſ` pass for the `s` of a keyword.
fn any_case(letter: char) -> Hir {
    let (lower, upper) = (letter.to_lowercase(), letter.to_uppercase());
    let others = (lower.len() == 1)
        .then_some(lower)
        .into_iter()
        .flatten()
        .chain((upper.len() == 1).then_some(upper).into_iter().flatten());
    Hir::class(Class::Unicode(ClassUnicode::new(
        others.chain([letter]).map(|case| ClassUnicodeRange::new(case, case)),
    )))
}

fn check(hir: &Hir, owner: &str, place: Place) -> Result<(), Diagnostic> {
    let (problem, help) = match hir.properties().minimum_len() {
        _ if !hir.properties().look_set().is_empty() => (
            "has an anchor or word boundary in its pattern, which tokens do not support",
            "leave it out: a match starts where the token before ended, and the longest wins",
        ),
        Some(0) => (
            "can match the empty text",
            "make it match at least one character, with `+` in place of `*` or `?`",
        ),
        _ => return Ok(()),
    };
    Err(Diagnostic::error(place, format!("{owner} {problem}"), help))
}

/// A span cannot point inside a string, so the message carries its own caret.
fn invalid(pattern: &str, error: &regex_syntax::Error, owner: &str, place: Place) -> Diagnostic {
    let (problem, span) = match error {
        regex_syntax::Error::Parse(error) => (error.kind().to_string(), Some(error.span())),
        regex_syntax::Error::Translate(error) => (error.kind().to_string(), Some(error.span())),
        other => (other.to_string(), None),
    };
    let marked = span.map_or(String::new(), |span| {
        let line = pattern.lines().nth(span.start.line - 1).unwrap_or_default();
        let width =
            if span.is_one_line() { span.end.column.saturating_sub(span.start.column).max(1) } else { 1 };
        format!("\n    {line}\n    {}{}", " ".repeat(span.start.column - 1), "^".repeat(width))
    });
    let help = "patterns have the syntax of the `regex` crate; `\\` makes a special character plain";
    Diagnostic::error(place, format!("{owner} has an invalid pattern: {problem}{marked}"), help)
}

/// Whether the pattern has a lazy quantifier, and so means to stop at its first chance.
pub(super) fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}
