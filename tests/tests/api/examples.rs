//! The examples' parsers, fuzzed from their samples with a fixed seed. `FUZZ_CASES` makes a longer run.

#[path = "../../../relparse/examples/json/parser.rs"]
mod parser;
#[path = "../../../relparse/examples/json/scalars.rs"]
mod scalars;

use parser::{Json, Value};
use relparse::{ErrorKind, Memoization, Recovered};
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

#[path = "../../../relparse/examples/lua/parser.rs"]
mod lua;
#[path = "../../../relparse/examples/lua/syntax.rs"]
mod syntax;

relparse::grammar! {
    struct Python;
    include "../relparse/examples/python/python3.grammar";
}

#[test]
fn lua_reads_a_call_across_lines_and_long_brackets_of_any_level() {
    use syntax::{Expression, Statement};
    let parse = |text| lua::Lua::new().parse(text).map(|chunk| chunk.statements);
    let call = parse("#!/usr/bin/lua\nf\n(g) --[=[ ]] ]=] [==[ ]=] ]==]").unwrap();
    assert!(matches!(&call[..], [Statement::Call(Expression::Call(_, arguments, span))]
        if *span == (15..47) && matches!(arguments[..], [Expression::String("[==[ ]=] ]==]", _)])));
    assert!(
        ["a = f\n(g).x = 1", "a = 1..2", "local a <b>", "--[[ open"]
            .into_iter()
            .all(|text| parse(text).is_err())
    );
    for text in mutants(include_str!("../../../relparse/examples/samples/queue.lua"), 600) {
        let parsed = lua::Lua::new().parse(&text);
        let counted = lua::Lua::new().count(&text);
        assert!(
            parsed.is_ok() == counted.is_ok_and(|count| count == 1)
                || parsed.is_err_and(|error| error.kind() == ErrorKind::Action),
            "{text}"
        );
    }
}

/// A forest is built from terms, and a tree from scripts, so the two share little.
#[test]
fn pythons_trees_are_readings_of_its_forests() {
    let sample = include_str!("../../../relparse/examples/samples/shapes.py");
    assert!(Python::new().count(sample).unwrap() > 1);
    for text in mutants(sample, 300) {
        let (tree, forest) = match (Python::new().tree(&text), Python::new().forest(&text)) {
            (Ok(tree), Ok(forest)) => (tree, forest),
            (Err(error), other) => {
                assert_eq!(Some(error), other.err());
                continue;
            }
            _ => panic!("the methods disagree on {text}"),
        };
        let nodes: std::collections::HashSet<_> = {
            #[expect(clippy::mutable_key_type, reason = "a node's hash does not read the tables")]
            let mut seen = std::collections::HashSet::new();
            let mut pending = vec![forest.root()];
            while let Some(node) = pending.pop() {
                if seen.insert(node) {
                    pending.extend(node.readings().flat_map(|reading| reading.children));
                }
            }
            seen.into_iter().map(|node| (node.name(), node.span())).collect()
        };
        assert!(tree.root().descendants().all(|node| nodes.contains(&(node.name(), node.span()))), "{text}");
        assert!(
            (0..text.len())
                .step_by(97)
                .all(|end| text.get(..end).is_none_or(|prefix| Python::new().text_prefix(prefix).is_ok()))
        );
    }
}

relparse::grammar! {
    struct JavaScript;
    include "../relparse/examples/javascript/javascript.grammar";
}

#[test]
fn javascript_inserts_a_semicolon_only_where_the_standard_does() {
    let statements = |text| JavaScript::new().tree(text).map(|tree| tree.root().children().len()).ok();
    for text in [
        "a\n(b)",
        "a\n/b/g",
        "a/2 + b/2",
        "a\n`b`",
        "a++\n+b",
        "let\na",
        "a\n;",
        "async function f() { await\na }",
    ] {
        assert_eq!(statements(text), Some(1), "{text}");
    }
    for text in [
        "a\n++b",
        "a++\n(b)",
        "a => {}\n/b/g",
        "return\na",
        "var a\n[b]",
        "await\na",
        "do ; while (a) b",
        "a /*\n*/ b",
    ] {
        assert_eq!(statements(text), Some(2), "{text}");
    }
    for text in [
        "a b",
        "throw\na",
        "a\n=> b",
        "a\n(b) => c",
        "for (a\nb\nc) ;",
        "if (a)\nelse b",
        "async function () {}",
        "3in a",
    ] {
        assert_eq!(statements(text), None, "{text}");
    }
}

#[test]
fn javascript_gets_the_semicolon_or_the_line_that_was_meant() {
    for (text, advice) in [
        ("x = 1 y = 2", "insert `;`"),
        ("let x = 1 let y = 2", "insert `;`"),
        ("throw\nnew E()", "delete `\\n`"),
    ] {
        let errors = JavaScript::new().tree_recovering(text).errors;
        let edits: Vec<String> =
            errors.iter().flat_map(relparse::Error::repair).map(ToString::to_string).collect();
        assert_eq!(edits, [advice], "{text}");
    }
}

#[test]
fn javascript_has_one_reading_and_its_repairs_are_sentences() {
    let sample = include_str!("../../../relparse/examples/samples/stock.js");
    assert!(
        JavaScript::new().count(sample).unwrap() == 1
            && JavaScript::new().module().count(sample).unwrap() == 1
    );
    for text in mutants(sample, 60) {
        let errors = JavaScript::new().tree_recovering(&text).errors;
        assert_eq!(errors.first(), JavaScript::new().recognize(&text).err().as_ref());
        let text = crate::repairs::mended(&text, &errors);
        assert!(JavaScript::new().tree(&text).is_ok(), "{text}");
    }
}

#[test]
fn damaged_samples_recover_with_the_plain_error_first() {
    fn check<T>(text: &str, recovered: Recovered<T>, plain: Result<(), relparse::Error>) {
        let has_failed = recovered.errors.last().is_some_and(|last| last.kind() == ErrorKind::Action);
        assert!(recovered.value.is_some() != has_failed, "{:?} on {text}", recovered.errors);
        assert!(plain.is_ok() || recovered.errors.first() == plain.err().as_ref(), "{text}");
    }
    for text in mutants(include_str!("../../../relparse/examples/samples/Shelf.java"), 40) {
        check(&text, Java::new().tree_recovering(&text), Java::new().recognize(&text));
    }
    for text in mutants(include_str!("../../../relparse/examples/samples/queue.lua"), 100) {
        check(&text, lua::Lua::new().parse_recovering(&text), lua::Lua::new().recognize(&text));
    }
    for text in mutants(include_str!("../../../relparse/examples/samples/shapes.py"), 40) {
        check(&text, Python::new().tree_recovering(&text), Python::new().recognize(&text));
    }
}
