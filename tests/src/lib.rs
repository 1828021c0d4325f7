//! Random grammars, an oracle that shares nothing with the engine, and a way to run the engine on them.

pub mod engine;
pub mod model;
pub mod oracle;
pub mod spelling;
pub mod words;

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestRunner};

/// The seed is fixed, unless `TEST_SEED` gives another.
pub fn seed() -> u64 {
    std::env::var("TEST_SEED").map_or(1, |seed| seed.parse().expect("a number"))
}

/// Runs `test` on `cases` values.
pub fn check<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let config = Config {
        cases,
        rng_seed: RngSeed::Fixed(seed()),
        failure_persistence: None,
        max_local_rejects: u32::MAX,
        max_shrink_iters: 300,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&strategy, |value| {
        test(value);
        Ok(())
    });
    outcome.unwrap_or_else(|failure| panic!("{failure}"));
}

/// Every text over `alphabet` with at most `longest` characters, shortest first.
pub fn texts(alphabet: &str, longest: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    for next in 0.. {
        if texts[next].len() == longest {
            break;
        }
        let shorter = texts[next].clone();
        texts.extend(alphabet.chars().map(|letter| format!("{shorter}{letter}")));
    }
    texts
}

/// Every Rust block of the README and the manual is a test.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../docs/tutorial.md")]
    struct Tutorial;
    #[doc = include_str!("../../docs/lexing.md")]
    struct Lexing;
    #[doc = include_str!("../../docs/characters.md")]
    struct Characters;
    #[doc = include_str!("../../docs/trees.md")]
    struct Trees;
    #[doc = include_str!("../../docs/streams.md")]
    struct Streams;
    #[doc = include_str!("../../docs/editors.md")]
    struct Editors;
    #[doc = include_str!("../../docs/ambiguity.md")]
    struct Ambiguity;
    #[doc = include_str!("../../docs/diagnostics.md")]
    struct Diagnostics;
    #[doc = include_str!("../../docs/recovery.md")]
    struct Recovery;
    #[doc = include_str!("../../docs/migrating.md")]
    struct Migrating;
}
