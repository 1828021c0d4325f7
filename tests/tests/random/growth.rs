//! The paper's bounds, by counting steps.

use relparse::{Count, Limits, Memoization};
use relparse_runtime::record::Dialect;
use tests::engine::{parser, program};
use tests::model::Grammar;

/// Checks that doubling `size` multiplies the steps, and the forest, by about `2^degree` at most.
fn assert_degree(degree: i32, grammar: &str, size: usize, input: impl Fn(usize) -> String) {
    for strategy in [Memoization::None, Memoization::Trivial, Memoization::Dominators] {
        let [small, large] = [size, 2 * size].map(|size| {
            let program = program(&Grammar::plain(grammar), false);
            let text = input(size);
            parser(&program, strategy).recognize(text.as_str().into()).unwrap();
            let forest = parser(&program, strategy).forest(text.as_str().into()).unwrap();
            assert!(degree == 3 || forest.count() == Ok(Count::from(1)));
            let statistics = program.statistics();
            [
                statistics.work + statistics.memoized,
                statistics.memo_bytes as u64 + 100_000,
                forest.bytes() as u64,
            ]
        });
        for (small, large) in small.into_iter().zip(large) {
            assert!(
                large as f64 <= 1.1 * 2f64.powi(degree) * small as f64,
                "{grammar} with {strategy:?}: {small}, then {large}"
            );
        }
    }
}

#[test]
fn lists_and_nesting_are_linear() {
    assert_degree(1, "0a|a", 2_000, |size| "a".repeat(size));
    assert_degree(1, "a0|", 2_000, |size| "a".repeat(size));
    assert_degree(1, "a1|;b02;", 2_000, |size| "ab".repeat(size));
    assert_degree(1, "(0)|a", 2_000, |size| "(".repeat(size) + "a" + &")".repeat(size));
    assert_degree(1, "10a|b;", 2_000, |size| "b".to_string() + &"a".repeat(size));
}

#[test]
fn unbounded_lookahead_is_linear() {
    assert_degree(1, "1x|2y;(1)|a;(2)|a", 2_000, |size| "(".repeat(size) + "a" + &")".repeat(size) + "y");
    assert_degree(1, "1x|2y;a1|a;a2|a", 2_000, |size| "a".repeat(size) + "y");
    assert_degree(1, "1a;a1|", 2_000, |size| "a".repeat(size));
}

#[test]
fn palindromes_are_quadratic() {
    assert_degree(2, "a0a|b0b|", 400, |size| "a".repeat(size));
}

#[test]
fn full_ambiguity_is_cubic() {
    assert_degree(3, "00|000|a", 40, |size| "a".repeat(size));
    assert_degree(3, "a0b|a0|c", 100, |size| "a".repeat(size) + "c" + &"b".repeat(size / 2));
}

/// Checks that recognizing and choosing both stay on the memoized path, with no work that grows with the input.
fn assert_flat(grammar: &Grammar, text: &str) {
    let program = program(grammar, false);
    let mut parser = parser(&program, Memoization::Dominators);
    parser.options.limits = Limits::new().work(20_000);
    parser.recognize(text.into()).unwrap();
    assert!(!parser.derive(text.into(), Dialect::Tree, &[]).unwrap().needed_forest(), "{grammar:?}");
    let statistics = program.statistics();
    assert!(statistics.phases - statistics.memoized < 200, "{grammar:?}: {statistics:?}");
}

#[test]
fn lists_of_lists_are_linear_at_any_depth() {
    for depth in [2, 3, 5, 8] {
        for signs in ["*", "?", "*?"] {
            let lists = (1..=depth).zip(signs.chars().cycle()).map(|(inner, sign)| format!("{inner}{sign};"));
            let grammar = Grammar::plain(&(lists.collect::<String>() + "p|pq|q"));
            assert_flat(&grammar.clone().preferring(true, false), &"pqp".repeat(3_000));
            assert_flat(&grammar.preferring(false, true), &"pqp".repeat(3_000));
        }
    }
}

#[test]
fn so_are_most_that_recurse_by_hand() {
    let inner = ["p*", "p?", "1p|p", "p|1p", "p1|p", "p|p1", "p*|p*g"];
    for (outer, inner) in
        ["1*", "01|1", "1|01", "10|1"].into_iter().flat_map(|outer| inner.map(|inner| (outer, inner)))
    {
        assert_flat(&Grammar::plain(&format!("{outer};{inner}")).preferring(true, false), &"p".repeat(5_000));
    }
}

#[test]
fn a_warm_memo_computes_nothing() {
    let program = program(&Grammar::plain("0+1|1;(0)|n"), false);
    let work = |text: &str| {
        parser(&program, Memoization::Dominators).count(text.into()).unwrap();
        program.statistics().work
    };
    let warm = work(&("n+(n+n)+".repeat(3) + "n"));
    assert!(warm > 0);
    assert_eq!(work(&("n+(n+n)+".repeat(1_000) + "n")), warm);
}
