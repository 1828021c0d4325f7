//! What `(?&NAME)` can stand for: a `pattern`, or else a token or skip of that name.

use crate::grammar::{Grammar, LexicalItem, Matcher};
use crate::prelude::*;

const MOST_USES: usize = 2_000;
/// A `#[depth_limit]` takes one more level, to notice a text that has it.
const MOST_USES_WITH_LIMITS: usize = 16 * MOST_USES;

pub(super) struct Pieces<'a> {
    pub(super) grammar: &'a Grammar,
    /// The `pattern` items come first, in their order.
    pub(super) items: Vec<LexicalItem<'a>>,
    pub(super) positions: HashMap<&'a str, usize>,
    /// Of pieces, in one pattern.
    pub(super) most_uses: usize,
}

impl<'a> Pieces<'a> {
    pub(super) fn new(grammar: &'a Grammar) -> Self {
        let items: Vec<_> = grammar.lexical_items().collect();
        let mut positions = HashMap::new();
        for (position, item) in
            items.iter().enumerate().filter(|(_, item)| !matches!(item.matcher, Matcher::Yielded))
        {
            if let Some(name) = item.name {
                positions.entry(name.text.as_str()).or_insert(position);
            }
        }
        let has_limits = items.iter().any(|item| item.attributes.is_depth_a_limit);
        let most_uses = if has_limits { MOST_USES_WITH_LIMITS } else { MOST_USES };
        Self { grammar, items, positions, most_uses }
    }

    /// The item at `position` as a pattern, if it is one.
    pub(super) fn pattern(&self, position: usize) -> Option<String> {
        let LexicalItem { matcher, attributes, .. } = self.items[position];
        let (pattern, ignores_case) = match matcher {
            _ if attributes.scan.is_some() => return None,
            Matcher::Pattern(pattern, _) => (pattern.clone(), attributes.ignore_case),
            Matcher::Literal(text, _) => {
                (regex_syntax::escape(text), attributes.ignore_case || self.grammar.attributes.ignore_case)
            }
            Matcher::Bytes(bytes, _) => {
                let pattern = bytes.iter().map(|byte| format!("\\x{byte:02X}")).collect();
                (pattern, attributes.ignore_case || self.grammar.attributes.ignore_case)
            }
            _ => return None,
        };
        Some(if ignores_case { format!("(?i){pattern}") } else { pattern })
    }
}
