//! Items that do not go with the way in which a grammar reads its input.

use crate::diagnostic::Diagnostics;
use crate::grammar::{Grammar, LexicalItem, Matcher, Place};
use crate::prelude::*;

pub(crate) fn check(grammar: &Grammar, diagnostics: &mut Diagnostics) {
    if let Some(bytes) = grammar.bytes.filter(|_| grammar.own_tokens) {
        diagnostics.error(
            bytes,
            "a grammar over your own tokens has no `bytes`",
            "remove it: your lexer reads the input",
        );
    }
    if let Some(scannerless) = grammar.scannerless {
        check_scannerless(grammar, scannerless, diagnostics);
    }
}

fn check_scannerless(grammar: &Grammar, scannerless: Place, diagnostics: &mut Diagnostics) {
    let mut refuse = |place: Place, what: &str, help: &str| {
        diagnostics.error(
            place,
            format!("a scannerless grammar has no {what}"),
            format!("{help}, or remove `scannerless;`"),
        );
    };
    for place in grammar.skips.iter().filter_map(|skip| skip.matcher.place()) {
        refuse(place, "`skip`", "write a rule for the blanks, and put it wherever they can come");
    }
    for gap in &grammar.gaps {
        refuse(gap.name.place, "`gap`, since nothing is skipped", "test the next character with `!` or `&`");
    }
    for (name, _) in &grammar.modes {
        refuse(name.place, "`mode`", "let each rule read its own characters");
    }
    if let Some(indentation) = &grammar.indentation {
        refuse(grammar.tokens[indentation.first_token].name.place, "`indentation`", "remove this");
    }
    if grammar.own_tokens || grammar.attributes.like_antlr {
        let what = if grammar.own_tokens { "`tokens`" } else { "`#[like_antlr]`" };
        refuse(scannerless, what, "remove that");
    }
    for item in grammar.lexical_items() {
        if let Some((name, what)) = item.name.zip(needs_lexer(item)) {
            refuse(name.place, what, "say that in the rules");
        }
    }
}

fn needs_lexer(LexicalItem { attributes, matcher, .. }: LexicalItem) -> Option<&'static str> {
    let features = [
        (attributes.contextual, "`#[contextual]`, since every token is tried only where it can come"),
        (attributes.has_priority, "`#[priority]`"),
        (attributes.scan.is_some(), "`#[scan]`"),
        (!attributes.steps.is_empty(), "modes"),
        (attributes.more || attributes.yields.is_some(), "`#[more]` or `#[yields]`"),
        (attributes.nested.is_some() || matches!(matcher, Matcher::Nested(..)), "`nested`"),
    ];
    features.into_iter().find(|feature| feature.0).map(|feature| feature.1)
}
