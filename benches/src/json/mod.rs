//! JSON to an owned value. Every contender but serde_json builds the same type, with the same conversions.

#[path = "../../../relparse/examples/json/parser.rs"]
mod parser;
#[path = "../../../relparse/examples/json/scalars.rs"]
mod scalars;
mod with_lalrpop;
mod with_peg;
mod with_pest;

use std::hint::black_box;
use std::path::PathBuf;

use crate::measure::{medians, seconds};
use crate::report::{Ratios, time};
use parser::{Json, Value};
use scalars::{Number, Text};

const TEN_TOKENS: &str = "[1, [], true, null]";

pub fn compare(paths: &[PathBuf], ratios: &mut Ratios) -> std::io::Result<()> {
    for path in paths {
        compare_on(
            &path.file_name().unwrap_or_default().to_string_lossy(),
            &std::fs::read_to_string(path)?,
            ratios,
        );
    }
    if paths.is_empty() {
        compare_on(
            "generated JSON",
            &format!(
                "[{}null]",
                format!("{},", include_str!("../../../relparse/examples/samples/catalogue.json"))
                    .repeat(10_000)
            ),
            ratios,
        );
    }
    assert_eq!(Json::new().parse(TEN_TOKENS).unwrap(), with_peg::parse(TEN_TOKENS));
    let often = |parse: fn(&str) -> Value| {
        seconds(|| (0..10_000).for_each(|_| drop(black_box(parse(black_box(TEN_TOKENS)))))) / 1e4
    };
    let times =
        medians(51, [&mut || often(|text| Json::new().parse(text).unwrap()), &mut || often(with_peg::parse)]);
    ratios.add("Ten tokens, `new()` and `parse`", "peg", times, time, Some(1.0 / 3.0));
    Ok(())
}

fn compare_on(name: &str, text: &str, ratios: &mut Ratios) {
    let ours = || Json::new().parse(text).unwrap();
    let serde = || serde_json::from_str::<serde_json::Value>(text).unwrap();
    let value = ours();
    assert!(
        [with_lalrpop::parse, with_pest::parse, with_peg::parse].iter().all(|parse| parse(text) == value)
    );
    assert!(to_serde(value) == serde(), "serde_json disagrees");
    let [ours, theirs @ ..] = medians(
        41,
        [
            &mut || seconds(ours),
            &mut || seconds(|| with_lalrpop::parse(text)),
            &mut || seconds(|| with_pest::parse(text)),
            &mut || seconds(|| with_peg::parse(text)),
            &mut || seconds(serde),
        ],
    );
    for ((peer, goal), theirs) in
        [("lalrpop with logos", Some(1.5)), ("pest", Some(3.0)), ("peg", Some(1.0)), ("serde_json", None)]
            .into_iter()
            .zip(theirs)
    {
        ratios.add(name, peer, [ours, theirs], time, goal);
    }
}

fn to_serde(value: Value) -> serde_json::Value {
    match value {
        Value::Null => serde_json::Value::Null,
        Value::Boolean(boolean) => boolean.into(),
        Value::Number(Number::Integer(number)) => number.into(),
        Value::Number(Number::Unsigned(number)) => number.into(),
        Value::Number(Number::Float(number)) => number.into(),
        Value::String(Text(text)) => text.into(),
        Value::Array(items) => items.into_iter().map(to_serde).collect(),
        Value::Object(members) => {
            members.into_iter().map(|(Text(name), value)| (name, to_serde(value))).collect()
        }
    }
}
