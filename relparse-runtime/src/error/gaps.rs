//! Errors at a token that would do, but for what was skipped before it.

use super::quoting::quoted;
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
    let is_dead_end = narrowed.spacings != spacings;
    if is_dead_end {
        error.0.kind = ErrorKind::Syntax;
    }
    let Some(blame) = blame(gaps, class, &prospect.classes) else { return error };
    let typed = text.shown(span.range());
    let typed = Some(&*typed).filter(|typed| !typed.is_empty());
    // At a dead end, the list of what was expected would have the token itself.
    match (found, typed) {
        (Found::End, _) if is_dead_end => error.0.message = format!("the end of the input {blame}"),
        (Found::Token(_), Some(typed)) if is_dead_end => {
            error.0.message = format!("{} {blame}", quoted(typed))
        }
        _ => error.0.message += &format!(", which {blame}"),
    }
    error
}

/// What to say of the fewest gaps that keep `class` from being `expected`, if it is only they.
fn blame(gaps: &Gaps, class: ClassId, expected: &Set) -> Option<String> {
    if gaps.is_empty() {
        return None;
    }
    let (class, spacing) = gaps.split(class);
    let holding = gaps.holding.at(spacing);
    let allowed = gaps.all().filter(|&other| expected.contains(gaps.spaced(class, other).0));
    let nearest =
        allowed.map(|other| gaps.holding.at(other)).min_by_key(|other| (other ^ holding).count_ones())?;
    let lacking = names(gaps, essential(gaps, nearest & !holding, true));
    let unwanted = names(gaps, essential(gaps, holding & !nearest, false));
    match (lacking.is_empty(), unwanted.is_empty()) {
        (true, true) => None,
        (false, true) => Some(format!("can come here only after {lacking}")),
        (true, false) => Some(format!("cannot come here after {unwanted}")),
        (false, false) => Some(format!("can come here only after {lacking}, and not after {unwanted}")),
    }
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
