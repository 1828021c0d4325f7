//! The examples' parsers, fuzzed from their samples with a fixed seed. `FUZZ_CASES` makes a longer run.

#[path = "../../../relparse/examples/json/parser.rs"]
mod parser;
#[path = "../../../relparse/examples/json/scalars.rs"]
mod scalars;

use parser::{Json, Value};
use relparse::{ErrorKind, Memoization};
use scalars::{Number, Text};

relparse::grammar! {
    #[prefer_first]
    struct Java;
    include "../relparse/examples/java/java8.grammar";
}

/// The sample, and then copies with pieces of it cut out, repeated or moved.
fn mutants(sample: &str, cases: usize) -> impl Iterator<Item = String> {
    let cases = std::env::var("FUZZ_CASES").map_or(cases, |cases| cases.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    (0..cases).map(move |case| {
        let mut text: Vec<char> = sample.chars().collect();
        for _ in 0..case % 4 {
            let [from, to] = [(); 2].map(|()| random.usize(..text.len() - 12));
            let piece = text[from..from + random.usize(..12)].to_vec();
            text.splice(to..to + random.usize(..6), piece);
        }
        text.into_iter().collect()
    })
}

fn agrees(ours: &Value, theirs: &serde_json::Value) -> bool {
    match ours {
        Value::Null => theirs.is_null(),
        Value::Boolean(boolean) => theirs == boolean,
        Value::Number(Number::Integer(number)) => theirs == number,
        Value::Number(Number::Unsigned(number)) => theirs == number,
        Value::Number(Number::Float(number)) => theirs.is_f64() && theirs == number,
        Value::String(Text(text)) => theirs == text,
        Value::Array(items) => theirs.as_array().is_some_and(|others| {
            items.len() == others.len() && items.iter().zip(others).all(|(item, other)| agrees(item, other))
        }),
        Value::Object(members) => {
            let last: std::collections::BTreeMap<_, _> =
                members.iter().map(|(Text(name), value)| (name, value)).collect();
            theirs.as_object().is_some_and(|others| {
                others.len() == last.len()
                    && last
                        .iter()
                        .all(|(name, value)| others.get(*name).is_some_and(|other| agrees(value, other)))
            })
        }
    }
}

#[test]
fn json_agrees_with_serde_json() {
    for text in mutants(include_str!("../../../relparse/examples/samples/catalogue.json"), 20_000) {
        match (Json::new().parse(&text), serde_json::from_str(&text)) {
            (Ok(ours), Ok(theirs)) => assert!(agrees(&ours, &theirs), "{text}"),
            (Err(error), Err(_)) => assert!(error.report("input", &text).contains(error.message())),
            (ours, theirs) => panic!("{text}\n{ours:?}\n{theirs:?}"),
        }
    }
}

#[test]
fn java_gives_a_tree_or_a_syntax_error() {
    let sample = include_str!("../../../relparse/examples/samples/Shelf.java");
    assert!(JavaRule::ALL.len() > 200 && Java::new().count(sample).unwrap().to_u64() != Some(1));
    for text in mutants(sample, 600) {
        let [memoized, plain] = [Memoization::Dominators, Memoization::None]
            .map(|strategy| Java::new().with_memoization(strategy).tree(&text));
        match (memoized, plain, Java::new().recognize(&text)) {
            (Ok(tree), Ok(other), Ok(())) => assert_eq!(tree.to_string(), other.to_string()),
            (Err(error), Err(other), Err(third)) => {
                assert!(matches!(error.kind(), ErrorKind::Syntax | ErrorKind::Incomplete));
                assert_eq!([other.to_string(), third.to_string()], [error.to_string(), error.to_string()]);
            }
            _ => panic!("the methods disagree on {text}"),
        }
    }
}
