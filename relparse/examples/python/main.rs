//! Parses Python 3.11 source files.

#[path = "../files/mod.rs"]
mod files;
#[path = "../files/language.rs"]
mod language;

relparse::grammar! {
    /// Python 3.11.
    struct Python;

    include "examples/python/python3.grammar";
}

fn main() -> std::process::ExitCode {
    let language = language::Language {
        name: "Python 3.11",
        extension: "py",
        mode: language::Mode::Tree,
        recognize: |text| Python::new().recognize(text),
        count: |text| Python::new().count(text),
        tree: |text, show| Python::new().tree(text).map(|tree| language::check_and_show(&tree, text, show)),
        recover: |text, show| {
            language::errors(Python::new().tree_recovering(text), |tree| {
                language::check_and_show(tree, text, show)
            })
        },
        statistics: || Python::new().memo_statistics(),
    };
    language.main()
}
