//! The JavaScript example, on many small files and on one large one.

use std::path::{Path, PathBuf};

use super::{Contender, measure};
use crate::languages::load;
use crate::report::{figure, heading, row, size, time};

relparse::grammar! {
    pub struct JavaScript;
    include "../relparse/examples/javascript/javascript.grammar";
}

const CONTENDERS: [Contender; 3] = [Contender::JavaScript, Contender::SitterJavaScript, Contender::Oxc];
const ROUNDS: usize = 11;

/// Whether oxc finds no error in a script.
pub fn oxc(allocator: &oxc_allocator::Allocator, text: &str) -> bool {
    let parsed = oxc_parser::Parser::new(allocator, text, oxc_span::SourceType::cjs()).parse();
    parsed.diagnostics.is_empty()
}

/// Each of the `paths` is one row. Modules are left out.
pub fn table(paths: &[PathBuf]) -> std::io::Result<()> {
    heading(
        "JavaScript, the first pass",
        &["Files", "Text", "relparse", "tree-sitter", "Ratio", "oxc", "Ratio"],
    );
    for path in paths {
        let mut files = load(std::slice::from_ref(path), &["js"])?;
        files.retain(|(_, text)| CONTENDERS.iter().all(|contender| contender.accepts(text)));
        let (bytes, [ours, theirs @ ..]) = measure(&files, CONTENDERS, usize::MAX, ROUNDS)?;
        let mut cells = vec![size(bytes), time(ours)];
        for theirs in theirs {
            cells.extend([time(theirs), format!("{}×", figure(theirs / ours))]);
        }
        row(&name(path, files.len()), cells);
    }
    Ok(())
}

fn name(path: &Path, files: usize) -> String {
    let name = path.file_name().unwrap_or_default().display();
    if files == 1 { format!("`{name}`") } else { format!("{files} in `{name}`") }
}
