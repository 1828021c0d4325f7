//! Reading an included file.

use std::path::{Path, PathBuf};

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use relparse_core::compiler::Diagnostic;
use relparse_core::compiler::grammar::Place;

use super::locator::Locator;
use super::tokens::{Places, Token};

/// Where the file that `include` calls `path` is.
pub(super) fn resolve(path: &str) -> PathBuf {
    Path::new(&std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default()).join(path)
}

/// The tokens of the file, all with the span of the `include` at `place`.
pub(super) fn read(path: &str, place: Place, places: &mut Places) -> Result<Vec<Token>, Diagnostic> {
    let file = resolve(path);
    let is_special = file.metadata().is_ok_and(|metadata| !metadata.is_file());
    let text = if is_special {
        Err(std::io::Error::other("it is not a file"))
    } else {
        std::fs::read_to_string(file)
    };
    let text = text.map_err(|error| {
        Diagnostic::error(
            place,
            format!("cannot read `{path}`: {error}"),
            "the path is relative to the folder of Cargo.toml, and the file must be UTF-8",
        )
    })?;
    let text = text.strip_prefix('\u{feff}').unwrap_or(&text).replace("\r\n", "\n");
    let (span, mut locator) = (places.span(place), Locator::new(path, text));
    let problem = match locator.flaw() {
        Some(flaw) => flaw,
        None => match locator.text.parse::<TokenStream>() {
            Ok(stream) => return Ok(places.read(respan(stream, span), &mut Some(locator), 0)),
            Err(_) => (0, "this file is not made of Rust tokens"),
        },
    };
    locator.advance(problem.0);
    Err(Diagnostic::error(
        places.add(span, Some(locator.location())),
        problem.1,
        "an included file holds items, as they would stand inside `grammar!`",
    ))
}

/// With the span of the `include`, names in the file's actions mean what they mean there.
fn respan(stream: TokenStream, span: Span) -> TokenStream {
    let respan_tree = |mut tree: TokenTree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), respan(group.stream(), span)).into();
        }
        tree.set_span(span);
        tree
    };
    stream.into_iter().map(respan_tree).collect()
}
