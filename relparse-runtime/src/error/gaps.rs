//! Errors at a token that would do, but for what was skipped before it.

use super::{Error, ErrorKind, Found, Text, messages};
use crate::engine::Prospect;
use crate::lexer::Token;
use crate::prelude::*;
use crate::tables::{ClassId, GapBits, GapId, Gaps, Set, Tables, TerminalId};

/// A `token` cannot come. It may be the edge token, and its class has its spacing.
pub(crate) fn refused(tables: &Tables, text: Text, token: Token, prospect: &Prospect) -> Error {
    let (class, _) = tables.lexicon.gaps.split(token.0);
    let is_end = class == TerminalId::EDGE.class();
    let found = if is_end { Found::End } else { Found::Token(Some(tables.first_terminal(class))) };
    refused_as(tables, text, token, prospect, &found)
}

/// The same, where the token is to be called what was `found`.
pub(super) fn refused_as(
    tables: &Tables,
    text: Text,
    (class, span): Token,
    prospect: &Prospect,
    found: &Found,
) -> Error {
    let gaps = &tables.lexicon.gaps;
    let (_, spacing) = gaps.split(class);
    let may_skip_more = matches!(found, Found::End) && !gaps.is_empty();
    let spacings = if may_skip_more { gaps.with(gaps.holding.at(spacing)) } else { vec![spacing] };
    let narrowed = prospect.with_spacings(tables, spacings.clone());
    let mut error = messages::syntax(tables, text, span.range(), &narrowed, found);
    if narrowed.spacings != spacings {
        error.0.kind = ErrorKind::Syntax;
    }
    blame_gaps(error, gaps, class, &prospect.classes)
}

/// Adds to a syntax error the fewest gaps that keep `class` from being `expected`, if it is only they.
fn blame_gaps(mut error: Error, gaps: &Gaps, class: ClassId, expected: &Set) -> Error {
    if gaps.is_empty() {
        return error;
    }
    let (class, spacing) = gaps.split(class);
    let holding = gaps.holding.at(spacing);
    let allowed = gaps.all().filter(|&other| expected.contains(gaps.spaced(class, other).0));
    let allowed: Vec<GapBits> = allowed.map(|other| gaps.holding.at(other)).collect();
    let Some(&nearest) = allowed.iter().min_by_key(|&other| (other ^ holding).count_ones()) else {
        return error;
    };
    let lacking = names(gaps, essential(gaps, nearest & !holding, true));
    let unwanted = names(gaps, essential(gaps, holding & !nearest, false));
    error.0.message += &match (lacking.is_empty(), unwanted.is_empty()) {
        (true, true) => String::new(),
        (false, true) => format!(", which can come here only after {lacking}"),
        (true, false) => format!(", which cannot come here after {unwanted}"),
        (false, false) => format!(", which can come here only after {lacking}, and not after {unwanted}"),
    };
    error
}

/// Some gaps, without those that go without saying. A line break is a space too, so of both it is the break that is lacking,
/// and the space that is unwanted.
fn essential(gaps: &Gaps, mut bits: GapBits, are_lacking: bool) -> GapBits {
    let implies = |one: GapId, other: GapId| {
        gaps.with(one.bit()).into_iter().all(|spacing| gaps.holding.at(spacing) & other.bit() != 0)
    };
    for gap in GapId::all(gaps.names.len()).rev() {
        let covers = |other: GapId| if are_lacking { implies(other, gap) } else { implies(gap, other) };
        if GapId::all(gaps.names.len()).any(|other| other != gap && bits & other.bit() != 0 && covers(other))
        {
            bits &= !gap.bit();
        }
    }
    bits
}

fn names(gaps: &Gaps, bits: GapBits) -> String {
    let members = GapId::all(gaps.names.len()).filter(|gap| bits & gap.bit() != 0);
    messages::listed(members.map(|gap| gaps.names[gap].clone()).collect(), "and")
}
