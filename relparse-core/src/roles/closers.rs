//! Finding the tokens that close something, which a syntax error lists before all others.

use crate::analysis::Emptiness;
use crate::plain::{Plain, Use};
use crate::prelude::*;
use relparse_runtime::tables::{Symbol, Terminal, TerminalId};

/// Sets each terminal's `closing`. A closer comes after a rule, in a production that is no operator's. It counts for
/// more if it ends the production, as `end` does and `until` does not, and if it begins no named rule, as an
/// operator or a name may.
pub(crate) fn rank(plain: &Plain, terminals: &mut [Terminal]) {
    let emptiness = Emptiness::new(plain);
    let mut beginners = Interner::default();
    let is_token = |used: &Use| used.rule().is_none();
    for rule in &plain.rules {
        for uses in rule.productions.iter().map(|production| &production.uses) {
            if let (Some(first), Some(_)) = (uses.first(), rule.info.name) {
                beginners.insert(first.symbol);
            }
            for (position, pair) in uses.windows(2).enumerate() {
                let (Symbol::Rule(_), Symbol::Terminal(terminal)) = (pair[0].symbol, pair[1].symbol) else {
                    continue;
                };
                let is_opened = uses[..position].iter().any(is_token);
                let is_last = emptiness.are_nullable(&uses[position + 2..]);
                let is_postfix =
                    uses[0].rule().is_some_and(|first| plain.rules[first].info.base == rule.info.base);
                let rank = u8::from(is_opened) + 2 * u8::from(is_last && (is_opened || !is_postfix));
                let closing = &mut terminals[terminal.index()].closing;
                *closing = rank.max(*closing);
            }
        }
    }
    for (id, terminal) in TerminalId::all(terminals.len()).zip(terminals) {
        terminal.closing += 4 * u8::from(terminal.closing > 0 && !beginners.contains(&Symbol::Terminal(id)));
    }
}
