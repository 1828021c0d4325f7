//! Reading an included file.

use std::path::Path;

use proc_macro2::{Group, Span, TokenStream, TokenTree};
use relparse_core::Diagnostic;
use relparse_core::grammar::Place;

use crate::locator::Locator;
use crate::places::{File, Places};
use crate::tokens::Token;

/// The tokens of the `file` that is called `path`, all with the span of the `include` at `place`.
pub(crate) fn read(
    file: &Path,
    path: &str,
    place: Place,
    places: &mut Places,
) -> Result<Vec<Token>, Diagnostic> {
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
    tokenize(path, &text, places.span(place), places)
}

pub(crate) fn tokenize(
    path: &str,
    text: &str,
    span: Span,
    places: &mut Places,
) -> Result<Vec<Token>, Diagnostic> {
    let text = with_line_feeds(text.strip_prefix('\u{feff}').unwrap_or(text));
    let file = places.files.len();
    let locator = Locator::new(places.files.len(), &text);
    places.files.push(File { path: path.to_string(), text: text.clone() });
    let (at, problem) = match locator.flaw() {
        Some(flaw) => flaw,
        None => match text.parse::<TokenStream>() {
            Ok(stream) => return Ok(places.read(respan(stream, span), &mut Some(locator), 0)),
            Err(_) => (locator.first_bad_token(), "this is no Rust token"),
        },
    };
    let help = "an included file holds items, as they would stand inside `grammar!`";
    Err(Diagnostic::error(places.add(span, Some((file, at..at + 1))), problem, help))
}

/// Rust ends a line only at a line feed. Carriage returns end them too in a file that has as many of those.
fn with_line_feeds(text: &str) -> String {
    let text = text.replace("\r\n", "\n");
    if text.matches('\r').count() >= text.matches('\n').count() { text.replace('\r', "\n") } else { text }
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
