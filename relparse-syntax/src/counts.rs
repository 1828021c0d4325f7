//! The braces of `a{2,5}`.

use proc_macro2::Delimiter;
use relparse_core::Diagnostic;
use relparse_core::grammar::Rounds;

use crate::Parsed;
use crate::tokens::{Cursor, Token};

const HELP: &str = "write `a{3}`, `a{2,5}` or `a{2,}`";

/// Whether `token` is braces that hold only numbers and commas. No action or level can be that.
pub(crate) fn is_count(token: &Token) -> bool {
    let is_part = |part: &Token| {
        part.is(',') || part.tree.to_string().starts_with(|first: char| first.is_ascii_digit())
    };
    token.is_group(Delimiter::Brace) && !token.inner.is_empty() && token.inner.iter().all(is_part)
}

/// The `cursor` is after the `braces`. A `?` there makes a range lazy, and is left to make an exact count optional.
pub(crate) fn read(braces: &Token, cursor: &mut Cursor) -> Parsed<Rounds> {
    let mut inner = braces.cursor();
    let least = bound(&mut inner)?;
    let most = match inner.eat(',') {
        false => Some(least),
        true if inner.rest.is_empty() => None,
        true => Some(bound(&mut inner)?),
    };
    inner.finish("`}`", HELP)?;
    if most.is_some_and(|most| most < least) {
        return Err(Diagnostic::error(braces.place, "the fewest rounds are more than the most", HELP));
    }
    Ok(Rounds { least, most, lazy: most != Some(least) && cursor.eat('?') })
}

fn bound(cursor: &mut Cursor) -> Parsed<u32> {
    let digits = cursor.rest.first().map(|token| token.tree.to_string().replace('_', "")).unwrap_or_default();
    if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return Err(cursor.expected("a whole number", HELP));
    }
    let place = cursor.take(1)[0].place;
    digits.parse().ok().filter(|&bound| bound <= Rounds::BUDGET).ok_or_else(|| {
        let message = format!("a repetition can count at most {} rounds", Rounds::BUDGET);
        Diagnostic::error(place, message, "take `a*` or `a+`, and check its length in `=>? { ... }`")
    })
}
