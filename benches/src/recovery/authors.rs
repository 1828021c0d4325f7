//! Recovery on Python that people broke, against how they mended it.

use std::io::{Error, Result};
use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use relparse::Tree;

use crate::languages::Python;
use crate::report::{heading, row};

/// What came of one pair.
struct Outcome {
    is_one_edit: bool,
    is_advised: bool,
    is_authors: bool,
}

/// A pair in the file is four lines: the kinds of the broken tokens and of the mended ones, and both texts in base64.
pub fn table(pairs: &Path) -> Result<()> {
    let data = std::fs::read_to_string(pairs)?;
    let lines: Vec<&str> = data.lines().collect();
    let mut outcomes = Vec::new();
    for &[broken_kinds, mended_kinds, broken, mended] in lines.as_chunks().0 {
        let (broken, mended) = (decode(broken)?, decode(mended)?);
        let Ok(meant) = Python::new().tree(&mended) else { continue };
        let recovered = Python::new().tree_recovering(&broken);
        if !recovered.errors.is_empty() {
            outcomes.push(Outcome {
                is_one_edit: is_one_edit(broken_kinds, mended_kinds),
                is_advised: recovered.errors.iter().any(|error| !error.advice().is_empty()),
                is_authors: recovered.value.is_some_and(|tree| kinds(&tree) == kinds(&meant)),
            });
        }
    }
    heading("Recovery: mistakes that people made", &["Snippets", "How many", "The repair is the author's"]);
    share("Those that need one edit", outcomes.iter().filter(|outcome| outcome.is_one_edit));
    share("All", outcomes.iter());
    share("Those that get advice", outcomes.iter().filter(|outcome| outcome.is_advised));
    Ok(())
}

fn share<'a>(name: &str, outcomes: impl Iterator<Item = &'a Outcome> + Clone) {
    let all = outcomes.clone().count();
    let right = outcomes.filter(|outcome| outcome.is_authors).count();
    row(name, [all.to_string(), format!("{:.0}%", 100.0 * right as f64 / all as f64)]);
}

fn decode(line: &str) -> Result<String> {
    String::from_utf8(STANDARD.decode(line).map_err(Error::other)?).map_err(Error::other)
}

fn is_one_edit(broken: &str, mended: &str) -> bool {
    let mut broken: Vec<&str> = broken.split(' ').collect();
    let mut mended: Vec<&str> = mended.split(' ').collect();
    let shared = broken.iter().zip(&mended).take_while(|(one, other)| one == other).count();
    while broken.len().min(mended.len()) > shared && broken.last() == mended.last() {
        broken.pop();
        mended.pop();
    }
    broken.len().max(mended.len()) == shared + 1
}

/// The data does not tell numbers apart, nor strings from bytes, nor soft keywords from names.
fn kinds(tree: &Tree<Python>) -> Vec<&'static str> {
    let kind = |name: &'static str| match name {
        "FLOAT" | "IMAGINARY" => "INTEGER",
        "BYTES" => "STRING",
        "\"match\"" | "\"case\"" | "\"_\"" => "NAME",
        _ => name,
    };
    tree.tokens().map(|token| kind(token.name())).collect()
}
