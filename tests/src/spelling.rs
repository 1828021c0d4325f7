//! Random grammars with leaves, counts and exclusions, and over characters.

use proptest::collection::vec;
use proptest::prelude::*;
use relparse_core::grammar::{Quantifier, Rounds};
use relparse_core::{Compilation, Search, Settings, compile};

use crate::model::{Expr, Grammar, Rule};

const PATTERNS: &[&str] = &["ab", "aa", "a+", "b*", "[ab]", "[ab]+", "a?b", "(a|ab)+", "(a|a)*", "(ab)*a?"];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reading {
    /// Each letter is a token.
    Lexer,
    Characters,
}

fn atom(reading: Reading) -> impl Strategy<Value = Expr> + Clone {
    prop_oneof![
        3 => Just(Expr::Letter('a')),
        3 => Just(Expr::Letter('b')),
        1 => Just(Expr::Any),
        5 * u32::from(reading == Reading::Characters) => prop::sample::select(PATTERNS).prop_map(Expr::Pattern),
    ]
}

fn test() -> impl Strategy<Value = Expr> + Clone {
    let operand = prop::sample::select(&[Some('a'), Some('b'), None]);
    (operand, prop::bool::weighted(0.7)).prop_map(|(letter, is_negated)| Expr::Test(letter, is_negated))
}

/// `{1,}` is `+`, whose trees differ from those of `a a*` in their empty rounds.
fn rounds() -> impl Strategy<Value = Rounds> {
    let bounds =
        [(0, Some(0)), (0, Some(1)), (0, Some(3)), (1, Some(2)), (2, Some(2)), (2, Some(4)), (2, None)];
    (prop::sample::select(bounds.to_vec()), prop::bool::weighted(0.2))
        .prop_map(|((least, most), lazy)| Rounds { least, most, lazy: lazy && most != Some(least) })
}

fn compound(part: impl Strategy<Value = Expr> + 'static) -> impl Strategy<Value = Expr> + Clone {
    part.prop_recursive(2, 6, 2, |inner| {
        let quantifier = (0..3, prop::bool::weighted(0.2)).prop_map(|(kind, lazy)| Quantifier {
            optional: kind != 2,
            many: kind != 0,
            lazy,
        });
        prop_oneof![
            2 => vec(vec(inner.clone(), 0..3), 1..3).prop_map(Expr::Group),
            3 => (inner.clone(), quantifier).prop_map(|(item, own)| Expr::Repeat(Box::new(item), None, own)),
            2 => (inner, rounds()).prop_map(|(item, rounds)| Expr::Counted(Box::new(item), rounds)),
        ]
    })
}

fn exclusion(reading: Reading) -> impl Strategy<Value = Expr> + Clone {
    let except = |(kept, excluded)| Expr::Except(Box::new(kept), Box::new(excluded));
    let inner = (compound(atom(reading)), compound(atom(reading))).prop_map(except);
    let kept = compound(prop_oneof![8 => atom(reading), 1 => test(), 1 => inner.clone()]);
    let excluded = compound(prop_oneof![8 => atom(reading), 1 => inner]);
    (kept, excluded).prop_map(except)
}

/// Any such grammar, sound or not. Rules mostly call later ones, so that many are sound.
pub fn any_grammar() -> impl Strategy<Value = (Reading, Grammar)> {
    let reading = prop::sample::select(&[Reading::Lexer, Reading::Characters, Reading::Characters]);
    let share = prop::sample::select(&[0.0, 0.5, 1.0]);
    (reading, 1..=4usize, share).prop_flat_map(|(reading, count, share)| {
        let rule = |number: usize| {
            let callee = prop_oneof![3 => (number + 1).min(count - 1)..count, 1 => 0..count];
            let part = prop_oneof![10 => atom(reading), 7 => callee.prop_map(Expr::Rule), 1 => test(), 2 => exclusion(reading)];
            let body = vec(prop_oneof![2 => part.clone(), 1 => compound(part)], 0..4);
            let attributes = [share, 0.1, if number == 0 { 0.05 } else { 0.5 }].map(prop::bool::weighted);
            (vec(body, 1..4), attributes).prop_map(|(alternatives, [prefer_first, prefer_longest, is_leaf])| Rule {
                alternatives,
                prefer_first,
                prefer_longest,
                is_leaf,
                ..Rule::default()
            })
        };
        (Just(reading), (0..count).map(rule).collect::<Vec<_>>().prop_map(Grammar))
    })
}

/// Through the grammar's text.
pub fn compilation(reading: Reading, grammar: &Grammar, search: Search) -> Compilation {
    let items = match reading {
        Reading::Lexer => r#"token A = "a"; token B = "b";"#,
        Reading::Characters => "scannerless;",
    };
    let text = format!("#[allow(unused, empty_repetition)] struct G; {items} {grammar:?}");
    let source = relparse_syntax::read_text("", &text, Default::default());
    assert_eq!(source.mistakes, []);
    compile(&source.grammar, Settings { search, ..Settings::default() })
}
