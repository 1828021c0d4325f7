//! Preprocessed C by an ambiguous grammar, beside gcc and tree-sitter.

use std::ffi::OsStr;
use std::io::Error;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::measure::{medians, seconds};
use crate::report::{Ratios, heading, row, size, time};

relparse::grammar! {
    #[prefer_first]
    struct C;

    include "src/c/c11.grammar";
}

fn gcc(arguments: &[&dyn AsRef<OsStr>]) -> std::io::Result<()> {
    let output = Command::new("gcc").arg("-w").args(arguments).output()?;
    if output.status.success() { Ok(()) } else { Err(Error::other(String::from_utf8_lossy(&output.stderr))) }
}

/// Without `sources`, it takes tree-sitter's own, which Cargo has fetched.
pub fn compare(sources: &[PathBuf], ratios: &mut Ratios) -> std::io::Result<()> {
    let headers = Path::new(env!("TREE_SITTER_INCLUDE"));
    let folder = Path::new(env!("OUT_DIR"));
    let fallback = [headers.join("../src/lib.c")];
    heading("C", &["File", "Preprocessed", "Tokens", "Functions"]);
    for source in if sources.is_empty() { &fallback } else { sources } {
        let file = folder.join("preprocessed.i");
        let own = source.with_file_name(".");
        gcc(&[&"-E", &"-P", &"-I", &headers, &"-I", &own, source, &"-o", &file])?;
        compare_on(&source.file_name().unwrap_or_default().to_string_lossy(), &file, ratios)?;
    }
    Ok(())
}

fn compare_on(name: &str, file: &Path, ratios: &mut Ratios) -> std::io::Result<()> {
    let text = std::fs::read_to_string(file)?;
    let tree = C::new().tree(&text).map_err(Error::other)?;
    let functions =
        tree.root().descendants().filter(|node| node.rule() == Some(CRule::FunctionDefinition)).count();
    assert_eq!(functions, functions_by_gcc(file)?, "gcc disagrees");
    row(name, [size(text.len() as f64), tree.tokens().count().to_string(), functions.to_string()]);
    let mut sitter = tree_sitter::Parser::new();
    sitter.set_language(&tree_sitter_c::LANGUAGE.into()).unwrap();
    let recognize = || C::new().recognize(&text).unwrap();
    let build = || C::new().tree(&text).unwrap();
    let [cold, cold_recognize] = medians(
        7,
        [
            &mut || {
                C::new().clear_memo();
                seconds(build)
            },
            &mut || seconds(recognize),
        ],
    );
    let [ours, recognized, by_gcc, by_sitter] = medians(
        11,
        [
            &mut || seconds(build),
            &mut || seconds(recognize),
            &mut || seconds(|| gcc(&[&"-fsyntax-only", &file]).unwrap()),
            &mut || seconds(|| sitter.parse(&text, None)),
        ],
    );
    let warm = format!("{name}, `tree`");
    let empty = format!("{name}, `tree` from an empty memo");
    ratios.add(&warm, "`gcc -fsyntax-only`", [ours, by_gcc], time, None);
    ratios.add(&warm, "tree-sitter-c", [ours, by_sitter], time, None);
    ratios.add(&empty, "`gcc -fsyntax-only`", [cold, by_gcc], time, None);
    ratios.add(&warm, "`recognize`", [ours, recognized], time, Some(0.1));
    ratios.add(&empty, "`recognize`, likewise", [cold, cold_recognize], time, Some(0.1));
    Ok(())
}

/// gcc lists each function that it meets, with `F` after the place of a definition.
fn functions_by_gcc(file: &Path) -> std::io::Result<usize> {
    let list = file.with_extension("functions");
    gcc(&[&"-fsyntax-only", &"-aux-info", &list, &file])?;
    Ok(std::fs::read_to_string(list)?.lines().filter(|line| line.contains("F */ ")).count())
}
