//! Where each token is.

use std::ops::Range;

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use relparse_core::Diagnostic;
use relparse_core::grammar::Place;
use relparse_runtime::error::Position;

use crate::locator::{DEEPEST, Location, Locator};
use crate::tokens::Token;

/// A file that was read.
pub struct File {
    pub path: String,
    pub text: String,
}

/// What each [`Place`] means: a span, and within a file, its location.
#[derive(Default)]
pub struct Places {
    places: Vec<(Span, Option<Location>)>,
    pub(crate) files: Vec<File>,
}

impl Places {
    pub(crate) fn add(&mut self, span: Span, location: Option<Location>) -> Place {
        Place::push(&mut self.places, (span, location))
    }

    pub fn span(&self, place: Place) -> Span {
        self.places[place].0
    }

    /// None in the macro's own input.
    pub fn location(&self, place: Place) -> Option<(&File, Range<usize>)> {
        let (file, bytes) = self.places.get(place.index())?.1.clone()?;
        Some((&self.files[file], bytes))
    }

    pub fn is_included(&self, place: Place) -> bool {
        self.location(place).is_some()
    }

    /// As `path:line:column`.
    pub fn position(&self, place: Place) -> Option<String> {
        let (file, bytes) = self.location(place)?;
        let Position { line, column } = Position::new(&file.text, bytes.start);
        Some(format!("{}:{line}:{column}", file.path))
    }

    /// The message, led by its position if no span can show that.
    pub fn locate(&self, Diagnostic { place, message, .. }: &Diagnostic) -> String {
        self.position(*place).map_or_else(|| message.clone(), |position| format!("{position}: {message}"))
    }

    /// Reads `stream`, dissolving the invisible groups that `macro_rules!` puts around its fragments.
    pub(crate) fn read(
        &mut self,
        stream: TokenStream,
        locator: &mut Option<Locator>,
        depth: usize,
    ) -> Vec<Token> {
        let mut tokens = Vec::new();
        for tree in stream {
            let location = locator.as_mut().map(|locator| locator.pass(&tree));
            let mut token = Token { place: self.add(tree.span(), location), tree, inner: Vec::new() };
            if let TokenTree::Group(group) = &token.tree {
                if depth < DEEPEST {
                    token.inner = self.read(group.stream(), locator, depth + 1);
                }
                locator.iter_mut().for_each(Locator::close);
                if group.delimiter() == Delimiter::None {
                    tokens.append(&mut token.inner);
                    continue;
                }
            }
            tokens.push(token);
        }
        tokens
    }
}
