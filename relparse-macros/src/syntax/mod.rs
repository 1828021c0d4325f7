//! Reading the grammar language. A mistake costs at most the item that it is in.

mod alternatives;
mod attributes;
mod bindings;
mod conditions;
mod endings;
mod include;
mod indentation;
mod items;
mod locator;
mod rules;
mod rust;
mod terminals;
mod tokens;

pub(crate) use rust::mentions;

use std::path::PathBuf;

use proc_macro2::{Group, Ident, Span, TokenStream, TokenTree};
use relparse_core::compiler::Diagnostic;
use relparse_core::compiler::grammar::{Grammar, Place};

use conditions::Conditions;
use tokens::Places;

type Parsed<T = ()> = Result<T, Diagnostic>;

/// A grammar, with the Rust that goes with each part of it.
#[derive(Default)]
pub(crate) struct Source {
    pub(crate) grammar: Grammar,
    /// The path of the `relparse` crate.
    pub(crate) library: TokenStream,
    pub(crate) header: Option<Header>,
    /// Whether `#[cfg]` took a struct away. If no other is left, there is no parser.
    pub(crate) is_struct_left_out: bool,
    /// In step with the grammar's rules.
    pub(crate) rules: Vec<RuleCode>,
    /// In step with the grammar's tokens.
    pub(crate) tokens: Vec<TokenCode>,
    /// The functions in `#[scan]`.
    pub(crate) scans: Vec<TokenStream>,
    /// The type of the user's own tokens.
    pub(crate) token_type: Option<TokenStream>,
    /// The name and type of what actions are lent.
    pub(crate) context: Option<(Ident, TokenStream)>,
    /// Levels for the compiler's own lints.
    pub(crate) lints: Vec<TokenStream>,
    pub(crate) conditions: Conditions,
    pub(crate) included: Vec<PathBuf>,
    pub(crate) places: Places,
    pub(crate) mistakes: Vec<Diagnostic>,
}

/// The `struct` item.
pub(crate) struct Header {
    pub(crate) docs: TokenStream,
    pub(crate) visibility: TokenStream,
    pub(crate) name: Ident,
}

#[derive(Default)]
pub(crate) struct RuleCode {
    pub(crate) docs: TokenStream,
    pub(crate) value: Option<TokenStream>,
    /// By alternative.
    pub(crate) actions: Vec<Action>,
}

#[derive(Default)]
pub(crate) struct TokenCode {
    pub(crate) value: Option<TokenStream>,
    /// For one of the user's own tokens: its pattern, and its guard without the `if`.
    pub(crate) pattern: TokenStream,
    pub(crate) guard: Option<TokenStream>,
    /// How to get its value, where `pattern` has matched a reference to it.
    pub(crate) payload: Option<TokenStream>,
}

/// What ends an alternative.
pub(crate) enum Action {
    Pass,
    Block { block: Group, fallible: bool },
    Variant(Ident, Vec<Given>),
}

/// A field in the braces after a variant.
pub(crate) struct Given {
    /// Its name or its index.
    pub(crate) field: String,
    pub(crate) value: TokenStream,
}

/// `input` is the path of the library and any known conditions in parentheses, and then the items.
pub(crate) fn read(input: TokenStream) -> Source {
    let (mut source, mut input) = (Source::default(), input.into_iter());
    if let Some(TokenTree::Group(path)) = input.next() {
        let mut trees = path.stream().into_iter();
        source.library = trees.by_ref().take_while(|tree| tree.to_string() != ";").collect();
        source.conditions = Conditions::new(trees.collect());
    }
    let whole = source.places.add(Span::call_site(), None);
    let tokens = source.places.read(input.collect(), &mut None, 0);
    source.items(&tokens);
    if source.header.is_none() && !source.grammar.incomplete && !source.is_struct_left_out {
        let place = tokens.first().map_or(whole, |token| token.place);
        source.mistake(place, "the grammar has no parser struct", "begin with its name: `struct MyParser;`");
        source.grammar.incomplete = true;
    }
    source
}

impl Source {
    fn mistake(&mut self, place: Place, message: impl Into<String>, help: impl Into<String>) {
        self.mistakes.push(Diagnostic::error(place, message, help));
    }
}
