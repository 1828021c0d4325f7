//! Typing a line into a Lua file: parsing all of it at each keystroke, beside tree-sitter's incremental parse.

use std::path::PathBuf;

use tree_sitter::{InputEdit, Parser, Point};

use crate::languages::Lua;
use crate::measure::{median, seconds};
use crate::report::{figure, heading, row, size, time};

/// The file is broken after most of its characters.
const LINE: &str = "if count > 0 then total = total + size(items, 'all') end";
const PLACES: usize = 5;

/// Whole files, each in a function of its own, up to about so many `bytes`.
fn document(files: &[(PathBuf, String)], bytes: usize) -> String {
    let mut text = String::new();
    for (number, (_, file)) in files.iter().enumerate() {
        let function = format!("function module{number}(...)\n{file}\nend\n");
        if text.len() + function.len() <= bytes && Lua::new().recognize(&function).is_ok() {
            text += &function;
        }
    }
    text
}

/// The starts of some lines that begin a statement, spread over `text`.
fn places(text: &str) -> Vec<usize> {
    let tree = Lua::new().tree(text).unwrap();
    let statements = tree.root().descendants().filter(|node| node.name() == "stat");
    let starts: Vec<usize> = statements.map(|statement| statement.span().start).collect();
    (0..PLACES).map(|place| starts[(2 * place + 1) * starts.len() / (2 * PLACES)]).collect()
}

fn point(text: &str, offset: usize) -> Point {
    let line_start = text[..offset].rfind('\n').map_or(0, |newline| newline + 1);
    Point::new(text[..offset].matches('\n').count(), offset - line_start)
}

/// The times of each keystroke: for our tree, our completion, and tree-sitter's tree.
fn type_line(text: &str, place: usize, times: &mut [Vec<f64>; 3]) {
    let mut text = format!("{}\n\n{}", &text[..place], &text[place..]);
    let mut sitter = Parser::new();
    sitter.set_language(&tree_sitter_lua::LANGUAGE.into()).unwrap();
    let mut theirs = sitter.parse(&text, None).unwrap();
    for (at, character) in (place + 1..).zip(LINE.chars()) {
        text.insert(at, character);
        let [start, end] = [at, at + 1].map(|offset| point(&text, offset));
        let edit = InputEdit {
            start_byte: at,
            old_end_byte: at,
            new_end_byte: at + 1,
            start_position: start,
            old_end_position: start,
            new_end_position: end,
        };
        times[0].push(seconds(|| Lua::new().tree_recovering(&text).value.unwrap()));
        times[1].push(seconds(|| Lua::new().text_prefix_recovering(&text[..=at]).unwrap()));
        times[2].push(seconds(|| {
            theirs.edit(&edit);
            let new = sitter.parse(&text, Some(&theirs)).unwrap();
            std::mem::replace(&mut theirs, new)
        }));
    }
    assert!(Lua::new().recognize(&text).is_ok());
}

pub fn table(files: &[(PathBuf, String)]) {
    heading(
        "A keystroke",
        &["File", "`tree_recovering`", "tree-sitter", "Ratio", "`text_prefix_recovering`"],
    );
    for bytes in [10_000, 100_000, 1_000_000] {
        let text = document(files, bytes);
        let mut times = [const { Vec::new() }; 3];
        for place in places(&text) {
            type_line(&text, place, &mut times);
        }
        let [tree, prefix, sitter] =
            times.map(|times| (times.iter().copied().fold(0.0, f64::max), median(times)));
        let cell = |(worst, usual): (f64, f64)| format!("{} / {}", time(usual), time(worst));
        let ratio = format!("{}×", figure(sitter.1 / tree.1));
        row(&size(text.len() as f64), [cell(tree), cell(sitter), ratio, cell(prefix)]);
    }
}
