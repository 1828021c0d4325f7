//! From ABNF, as RFC 5234 and RFC 7405 define it, to a scannerless grammar with the same language.
//!
//! ```text
//! files ─▶ reader ─▶ book: one rule for each name ─▶ leaves ─▶ document, with its terms and values
//! ```

mod book;
mod comments;
mod document;
#[cfg(test)]
mod fuzz;
mod leaves;
mod reader;
mod syntax;
mod terms;
mod values;

use relparse_core::nearest;

use super::{Draft, Import};
use crate::failure::{Failure, Outcome};
use crate::files::File;
use crate::stderr::Notice;
use book::{Book, RuleId};
use syntax::Unit;
use values::Alphabet;

pub fn import(call: &Import) -> Outcome<Draft> {
    let read =
        |path: &std::path::PathBuf| reader::read(File::read(path, call.decoding)?).map_err(Failure::rejected);
    let units: Vec<Unit> = call.paths.iter().map(read).collect::<Outcome<_>>()?;
    let book = Book::new(&units).map_err(Failure::rejected)?;
    let start = call.start.as_ref().map_or(Ok(RuleId::FIRST), |name| named_start(&book, name));
    let alphabet = if call.bytes { Alphabet::Bytes } else { Alphabet::Characters };
    let written = document::write(&book, start.map_err(Failure::wrong_call)?, alphabet);
    written.map(Draft::new).map_err(Failure::rejected)
}

/// `name` may be written as in the result, too.
fn named_start(book: &Book, name: &str) -> Result<RuleId, Notice> {
    book.find(name).or_else(|| book.find(&name.replace('_', "-"))).ok_or_else(|| {
        let near = nearest(name, book.names());
        Notice::error(format!("the grammar has no rule `{name}`"))
            .help(near.map(|near| format!("did you mean `{near}`?")).unwrap_or_default())
    })
}
