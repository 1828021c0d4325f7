//! Error recovery on generated damage, beside tree-sitter, and on mistakes that people made.

pub mod authors;
mod contest;
mod damage;
mod readings;

use crate::java::Java;
use crate::languages::{Lua, Python};
use crate::measure::{medians, seconds};
use crate::report::{figure, heading};
use contest::Contest;

pub fn table([java, lua, python]: [&[String]; 3]) {
    let columns =
        ["Damage", "Errors for each mistake", "Files with one for each", "Untouched functions kept", "Speed"];
    heading("Recovery: ours / tree-sitter's", &columns);
    Contest {
        name: "Java",
        accepts: |text| Java::new().recognize(text).is_ok(),
        tree: |text| Java::new().tree_recovering(text),
        parts: &["method_body", "constructor_body"],
        closers: &["}"],
        peer: tree_sitter_java::LANGUAGE.into(),
        peer_functions: &["method_declaration", "constructor_declaration"],
    }
    .rows(java);
    Contest {
        name: "Lua",
        accepts: |text| Lua::new().recognize(text).is_ok(),
        tree: |text| Lua::new().tree_recovering(text),
        parts: &["funcbody"],
        closers: &["end", "}"],
        peer: tree_sitter_lua::LANGUAGE.into(),
        peer_functions: &["function_declaration", "function_definition"],
    }
    .rows(lua);
    Contest {
        name: "Python",
        accepts: |text| Python::new().recognize(text).is_ok(),
        tree: |text| Python::new().tree_recovering(text),
        parts: &["\"def\""],
        closers: &[")", "]", "}"],
        peer: tree_sitter_python::LANGUAGE.into(),
        peer_functions: &["function_definition"],
    }
    .rows(python);
    right_inputs(java);
}

fn right_inputs(texts: &[String]) {
    let texts = || texts.iter().step_by(10);
    let [recovering, plain] = medians(
        9,
        [&mut || texts().map(|text| seconds(|| Java::new().tree_recovering(text))).sum(), &mut || {
            texts().map(|text| seconds(|| Java::new().tree(text))).sum()
        }],
    );
    println!(
        "\nOn undamaged Java, `tree_recovering` takes {}× the time of `tree`.",
        figure(recovering / plain)
    );
}
