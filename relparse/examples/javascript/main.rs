//! Parses ECMAScript 2023 source files. A file that is no script is tried as a module.

#[path = "../files/mod.rs"]
mod files;
#[path = "../files/language.rs"]
mod language;

use relparse::{Error, Recovered, Tree};

relparse::grammar! {
    /// ECMAScript 2023.
    struct JavaScript;

    include "examples/javascript/javascript.grammar";
}

/// If the text is neither, the error is that of the reading which got further.
fn either<T>(as_script: Result<T, Error>, as_module: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let script_error = match as_script {
        Ok(value) => return Ok(value),
        Err(error) => error,
    };
    as_module()
        .map_err(|error| if error.span().start > script_error.span().start { error } else { script_error })
}

fn recover(text: &str) -> Recovered<Tree<'_, JavaScript>> {
    let as_script = JavaScript::new().script().tree_recovering(text);
    if as_script.errors.is_empty() {
        return as_script;
    }
    let as_module = JavaScript::new().module().tree_recovering(text);
    if as_module.errors.len() < as_script.errors.len() { as_module } else { as_script }
}

fn main() -> std::process::ExitCode {
    let language = language::Language {
        name: "ECMAScript 2023",
        extension: "js",
        mode: language::Mode::Tree,
        recognize: |text| {
            either(JavaScript::new().script().recognize(text), || JavaScript::new().module().recognize(text))
        },
        count: |text| {
            either(JavaScript::new().script().count(text), || JavaScript::new().module().count(text))
        },
        tree: |text, show| {
            let tree =
                either(JavaScript::new().script().tree(text), || JavaScript::new().module().tree(text))?;
            language::check_and_show(&tree, text, show);
            Ok(())
        },
        recover: |text, show| {
            language::errors(recover(text), |tree| language::check_and_show(tree, text, show))
        },
        statistics: || JavaScript::new().memo_statistics(),
    };
    language.main()
}
