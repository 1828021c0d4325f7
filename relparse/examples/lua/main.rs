//! Parses Lua 5.4 source files.

#[path = "../files/mod.rs"]
mod files;
#[path = "../files/language.rs"]
mod language;
mod parser;
mod syntax;

use parser::Lua;

fn main() -> std::process::ExitCode {
    let language = language::Language {
        name: "Lua 5.4",
        extension: "lua",
        mode: language::Mode::Tree,
        recognize: |text| Lua::new().recognize(text),
        count: |text| Lua::new().count(text),
        tree: |text, show| Lua::new().parse(text).map(|chunk| show(&format_args!("{chunk:#?}"))),
        recover: |text, show| {
            language::errors(Lua::new().parse_recovering(text), |chunk| show(&format_args!("{chunk:#?}")))
        },
        statistics: || Lua::new().memo_statistics(),
    };
    language.main()
}
