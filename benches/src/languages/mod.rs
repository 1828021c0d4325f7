//! The Lua and Python examples, on the files that those languages come with.

#[path = "../../../relparse/examples/lua/parser.rs"]
mod parser;
#[path = "../../../relparse/examples/lua/syntax.rs"]
mod syntax;

mod agreement;
pub mod lua;
pub mod python;

pub use parser::Lua;
pub use python::Python;

use std::io::Error;
use std::path::PathBuf;

use crate::measure::seconds;

/// The files under `folders` that have one of `extensions` and are UTF-8, with their text. Installed packages are left out.
pub fn load(folders: &[PathBuf], extensions: &[&str]) -> std::io::Result<Vec<(PathBuf, String)>> {
    let walk = |folder| {
        walkdir::WalkDir::new(folder)
            .sort_by_file_name()
            .into_iter()
            .filter_entry(|entry| entry.file_name() != "site-packages")
    };
    let mut files = Vec::new();
    for entry in folders.iter().flat_map(walk) {
        let entry = entry?;
        if entry.file_type().is_file()
            && entry.path().extension().is_some_and(|own| extensions.iter().any(|known| own == *known))
        {
            files.extend(
                String::from_utf8(std::fs::read(entry.path())?).map(|text| (entry.into_path(), text)),
            );
        }
    }
    if files.is_empty() {
        Err(Error::other(format!("no source files are under {folders:?}")))
    } else {
        Ok(files)
    }
}

/// The time for one pass, without dropping the results.
pub fn pass<'a, T>(texts: &'a [String], mut parse: impl FnMut(&'a str) -> T) -> f64 {
    texts.iter().map(|text| seconds(|| parse(text))).sum()
}
