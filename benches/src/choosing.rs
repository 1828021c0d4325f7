//! What a settled ambiguity costs, beside the same input without it.

use crate::measure::{medians, memory, seconds};
use crate::report::{figure, heading, row};

relparse::grammar! {
    #[prefer_first]
    struct First;

    include "src/choosing.grammar";
}

relparse::grammar! {
    #[prefer_longest]
    struct Longest;

    include "src/choosing.grammar";
}

const LINES: usize = 50_000;

/// Each case with its text, and a text as long that has one reading.
fn cases() -> [(&'static str, [String; 2]); 4] {
    let lines = |count: usize| "let x = f(a + b, [c]) + d\n".repeat(count);
    let scattered = |line: &str, count: usize| (lines(LINES / count - 1) + line).repeat(count);
    let sum = |operator: &str| format!("let x = a{}\n", format!(" {operator} a").repeat(40));
    let block = format!("{{ {} }}", lines(LINES));
    [
        (
            "Five ambiguous lines",
            ["let x = f(y)(z) (w)\n", "let x = f[y][z] [w]\n"].map(|line| scattered(line, 5)),
        ),
        ("Five lines with 40 bare operators each", ["?", "+"].map(|operator| scattered(&sum(operator), 5))),
        (
            "A long block inside a dangling else",
            [("if", ""), ("do", ";")].map(|(word, end)| format!("if a {word} b {block}{end} else {{}}")),
        ),
        (
            "Every other line ambiguous",
            ["let x = f(y)(z) (w)\n", "let x = f[y][z] [w]\n"].map(|line| scattered(line, LINES / 2)),
        ),
    ]
}

/// The warm time, and the peak memory from an empty memo, for the first text over the second.
fn costs<T>(texts: &[String; 2], parse: impl Fn(&str) -> T, clear_memo: impl Fn()) -> [String; 2] {
    let [with, without] = texts.each_ref().map(|text| || parse(text));
    let [slow, fast] = medians(21, [&mut || seconds(with), &mut || seconds(without)]);
    let [more, less] = [with, without].map(|parse| {
        clear_memo();
        memory(parse).peak
    });
    [slow / fast, more / less].map(|ratio| figure(ratio) + "×")
}

pub fn table() {
    heading("Choosing", &["Input", "Under", "`tree`", "Its memory", "`parse`", "Its memory"]);
    macro_rules! rows {
        ($name:expr, $texts:expr, $under:literal, $parser:expr) => {
            let trees = costs($texts, |text| drop($parser.tree(text).unwrap()), || $parser.clear_memo());
            let values = costs($texts, |text| $parser.parse(text).unwrap(), || $parser.clear_memo());
            row($name, [$under.to_string()].into_iter().chain(trees).chain(values));
        };
    }
    for (name, texts) in &cases() {
        rows!(name, texts, "`#[prefer_first]`", First::new());
        rows!(name, texts, "`#[prefer_longest]`", Longest::new());
    }
}
