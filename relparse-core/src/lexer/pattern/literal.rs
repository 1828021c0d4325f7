//! A literal, perhaps in any case.

use regex_syntax::hir::Hir;

use crate::prelude::*;

pub(in crate::lexer) fn literal(text: &str, ignore_case: bool) -> Hir {
    if ignore_case {
        Hir::concat(text.chars().map(any_case).collect())
    } else {
        Hir::literal(text.as_bytes())
    }
}

pub(super) fn byte_literal(bytes: &[u8], ignore_case: bool) -> Hir {
    let parts = bytes
        .utf8_chunks()
        .flat_map(|chunk| [literal(chunk.valid(), ignore_case), Hir::literal(chunk.invalid())]);
    Hir::concat(parts.collect())
}

/// The letter, and what it becomes in lower and upper case, which may be several: `ß` is `SS`. Unlike `(?i)`, this does
/// not let `ſ` pass for the `s` of a keyword.
fn any_case(letter: char) -> Hir {
    let mut cases =
        vec![letter.to_string(), letter.to_lowercase().to_string(), letter.to_uppercase().to_string()];
    // The one letter whose lower case depends on where it stands in a word.
    if letter == 'Σ' {
        cases.push("ς".to_string());
    }
    cases.sort();
    cases.dedup();
    Hir::alternation(cases.into_iter().map(|case| Hir::literal(case.into_bytes())).collect())
}
