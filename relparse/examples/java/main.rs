//! Parses Java 8 source files.

#[path = "../files/mod.rs"]
mod files;
#[path = "../files/language.rs"]
mod language;

relparse::grammar! {
    /// Java 8. Its grammar is ambiguous, and the attribute alone chooses the tree.
    #[prefer_first]
    struct Java;

    include "examples/java/java8.grammar";
}

fn main() -> std::process::ExitCode {
    let language = language::Language {
        name: "Java 8",
        extension: "java",
        mode: language::Mode::Recognize,
        recognize: |text| Java::new().recognize(text),
        count: |text| Java::new().count(text),
        tree: |text, show| Java::new().tree(text).map(|tree| language::check_and_show(&tree, text, show)),
        recover: |text, show| {
            language::errors(Java::new().tree_recovering(text), |tree| {
                language::check_and_show(tree, text, show)
            })
        },
        statistics: || Java::new().memo_statistics(),
    };
    language.main()
}
