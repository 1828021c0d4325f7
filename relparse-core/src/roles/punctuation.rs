//! Finding the tokens that open, close, part and end things.

use super::operators::is_sign;
use crate::analysis::Emptiness;
use crate::plain::{Plain, Use};
use crate::prelude::*;
use relparse_runtime::tables::{Lexicon, Role, Symbol, Terminal, TerminalId, mirrored};

/// Where the productions have a terminal. Each field is true if it is so in any.
#[derive(Clone, Copy, Default)]
struct Places {
    mentions: u32,
    begins_declared_rule: bool,
    /// Something must follow it in its production.
    is_inner: bool,
    after_rule: AfterRule,
}

/// The most that a terminal after a rule does, in a production that is no operator's.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum AfterRule {
    #[default]
    Nothing,
    /// `"repeat" block "until" test`
    GoesOn,
    /// `value ";"`
    Ends,
    /// `"do" block "end"`
    Closes,
}

/// Sets each terminal's `role`, `partner`, `mentions` and `closing`.
pub(crate) fn assign(plain: &Plain, lexicon: &Lexicon, terminals: &mut [Terminal]) {
    let places = survey(plain, terminals.len());
    for (terminal, &places) in terminals.iter_mut().zip(&places).skip(1) {
        let is_sure = places.after_rule != AfterRule::Nothing && !places.begins_declared_rule;
        terminal.closing = places.after_rule as u8 + 4 * u8::from(is_sure);
        terminal.mentions = places.mentions;
        terminal.role = role(terminal.literal.as_deref().unwrap_or_default(), places);
    }
    if let Some(indentation) = &lexicon.indentation {
        terminals[indentation.newline.index()].role = Role::Terminator;
        terminals[indentation.indent.index()].role = Role::Content;
        terminals[indentation.dedent.index()].role = Role::Content;
    }
    pair_brackets(terminals);
}

fn survey(plain: &Plain, terminals: usize) -> Vec<Places> {
    let emptiness = Emptiness::new(plain);
    let mut all = vec![Places::default(); terminals];
    for rule in &plain.rules {
        for uses in rule.productions.iter().map(|production| &production.uses) {
            let first_rule = uses.first().and_then(|first| first.rule());
            let is_postfix = first_rule.is_some_and(|first| plain.rules[first].info.base == rule.info.base);
            for (position, used) in uses.iter().enumerate() {
                let Some(places) = token(plain, *used).and_then(|terminal| all.get_mut(terminal.index()))
                else {
                    continue;
                };
                let is_last = emptiness.are_nullable(&uses[position + 1..]);
                places.mentions += 1;
                places.begins_declared_rule |= position == 0 && rule.info.name.is_some();
                places.is_inner |= !is_last;
                places.after_rule =
                    places.after_rule.max(after_rule(plain, &uses[..position], is_last, is_postfix));
            }
        }
    }
    all
}

/// The terminal that `used` is, or spells out.
fn token(plain: &Plain, used: Use) -> Option<TerminalId> {
    match used.symbol {
        Symbol::Terminal(terminal) => Some(terminal),
        Symbol::Rule(rule) => plain.rules[rule].info.token,
    }
}

fn after_rule(plain: &Plain, before: &[Use], is_last: bool, is_postfix: bool) -> AfterRule {
    if before.last().is_none_or(|&last| token(plain, last).is_some()) {
        return AfterRule::Nothing;
    }
    let is_opened = before.iter().any(|&used| token(plain, used).is_some());
    match (is_opened, is_last) {
        (true, true) => AfterRule::Closes,
        (true, false) => AfterRule::GoesOn,
        (false, true) if !is_postfix => AfterRule::Ends,
        (false, _) => AfterRule::Nothing,
    }
}

/// The `text` of a pattern is empty.
fn role(text: &str, places: Places) -> Role {
    let is_mark = !text.is_empty() && !text.contains(char::is_alphanumeric) && !is_sign(text);
    if text.starts_with([')', ']', '}']) {
        Role::Closer
    } else if text.ends_with(['(', '[', '{']) {
        Role::Opener
    } else if text.starts_with([';', '\n', '\r']) || text == "." && !places.is_inner {
        Role::Terminator
    } else if matches!(text, "," | ":") {
        Role::Separator
    } else if matches!(text, "." | "::") {
        Role::Connector
    } else if places.begins_declared_rule {
        Role::Content
    } else if places.after_rule == AfterRule::Closes {
        Role::Closer
    } else if places.after_rule == AfterRule::Ends && text.is_empty() && !places.is_inner {
        Role::Terminator
    } else if is_mark {
        Role::Separator
    } else {
        Role::Content
    }
}

fn pair_brackets(terminals: &mut [Terminal]) {
    for opener in TerminalId::all(terminals.len()) {
        let own = &terminals[opener];
        let Some(text) = own.literal.as_deref().filter(|_| own.role == Role::Opener) else { continue };
        let closing = mirrored(text);
        let is_partner = |other: &Terminal| {
            other.literal.as_ref() == Some(&closing) && other.is_spelled_out == own.is_spelled_out
        };
        let found = terminals.iter().position(is_partner);
        if let Some(closer) = found.map(TerminalId::new) {
            terminals[opener.index()].partner = Some(closer);
            terminals[closer.index()].partner = Some(opener);
        }
    }
}
