//! JSON lines, as a stream and as one text. Both make the value of each line, and drop it at once.

use std::fmt::Write;
use std::hint::black_box;

use fastrand::Rng;

use crate::measure::{medians, memory, seconds};
use crate::report::{figure, heading, row, size, time};

#[derive(relparse::Ast)]
#[expect(dead_code, reason = "only making it is measured")]
enum Value<'input> {
    Word(&'input str),
    Number(f64),
    Array(Vec<Self>),
    Object(Vec<(&'input str, Self)>),
}

relparse::grammar! {
    struct Lines;
    skip r"[ \t\n\r]+";
    token NUMBER: f64 = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?";
    token STRING = r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#;

    pub value: Value<'input>
        = word:("null" | "true" | "false" | STRING) => Word
        | NUMBER => Number
        | "[" value ** "," "]" => Array
        | "{" (STRING ":" value) ** "," "}" => Object;
    pub lines: usize = () => { 0 } | count:lines line:value => { black_box(line); count + 1 };
}

/// A line of a log, with so many events.
fn line(random: &mut Rng, events: usize, text: &mut String) {
    write!(text, r#"{{"id":{},"events":["#, random.u32(..)).unwrap();
    for event in 0..events {
        let name: String = (0..random.usize(4..20)).map(|_| random.alphanumeric()).collect();
        let comma = if event > 0 { "," } else { "" };
        let [load, done] = [random.f32().to_string(), random.bool().to_string()];
        write!(text, r#"{comma}{{"name":"{name}","load":{load},"done":{done}}}"#).unwrap();
    }
    text.push_str("]}\n");
}

fn streamed(text: &str) -> usize {
    let mut stream = Lines::new().stream(text.as_bytes());
    let mut count = 0;
    while let Some(value) = stream.next().unwrap() {
        black_box(value);
        count += 1;
    }
    count
}

/// One parse cannot have the tokens of a gigabyte, so it gets the lines of 100 MB at a time.
fn whole(mut text: &str) -> usize {
    let mut count = 0;
    while !text.is_empty() {
        let length = text[..text.len().min(100_000_000)].rfind('\n').unwrap() + 1;
        count += Lines::new().lines().parse(&text[..length]).unwrap();
        text = &text[length..];
    }
    count
}

pub fn table() {
    let columns = ["Text", "A line", "`stream`", "`parse`", "Over that", "Memory of `stream`", "Of `parse`"];
    heading("JSON lines", &columns);
    let mut random = Rng::with_seed(1);
    for (bytes, events, rounds) in [(1e9, 3, 3), (1e7, 0, 21), (1e7, 3, 21), (1e7, 20_000, 21)] {
        let mut text = String::new();
        while (text.len() as f64) < bytes {
            line(&mut random, events, &mut text);
        }
        let lines = text.lines().count();
        let peaks = [streamed, whole].map(|read| memory(|| assert_eq!(read(&text), lines)).peak);
        let [stream, parse] =
            medians(rounds, [&mut || seconds(|| streamed(&text)), &mut || seconds(|| whole(&text))]);
        let ratio = format!("{}×", figure(stream / parse));
        let length = size((text.len() / lines) as f64);
        row(&size(bytes), [length, time(stream), time(parse), ratio, size(peaks[0]), size(peaks[1])]);
    }
}
